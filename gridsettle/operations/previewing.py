"""What `import --dry-run` shows: how each file was understood, and what importing it would change."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import date

import polars as pl

from engine.grains import TIMELESS
from engine.intake.batch import Batch, Content
from engine.intake.holdings import Holdings
from engine.intake.pieces import Piece, Shelf, Table
from engine.intake.readings import Readings
from engine.intake.rosters import Roster
from engine.keyed import show_key
from engine.local_time import period_of
from engine.numbers.decimals import show_number
from engine.numbers.exact import Exact
from engine.tariff.model import Input
from engine.wording import counted

_SHOWN = 3  # rows of each file, and changes to each input


def preview(contents: Sequence[Content], batch: Batch, shelf: Shelf, settled: set[date]) -> Iterator[str]:
    """`shelf` is the input that stands, and `settled` the days that have a stored run."""
    for content, pieces in zip(contents, batch.pieces, strict=True):
        yield from _understood(content, pieces, batch.holdings)
    before, after = Holdings(batch.holdings.tariff, shelf), batch.holdings
    filed: dict[str, set[date]] = defaultdict(set)
    for piece in (piece for pieces in batch.pieces for piece in pieces):
        filed[piece.table].add(piece.day or after.tariff.first_day)
    changed: set[date] = set()
    for name, days in filed.items():
        if series := after.tariff.inputs.get(name):
            yield from _input_changes(series, sorted(days), before, after, changed)
        elif after.tariff.lists[name].daily:
            pairs = [(before.entries(name, day).roster, after.entries(name, day).roster) for day in sorted(days)]
            yield _list_changes(name, pairs)
        else:
            yield _list_changes(name, [(before.whole_list(name), after.whole_list(name))])
    if again := sorted(changed & settled):
        yield f"Days already settled whose input would change: {', '.join(map(str, again))}"


def _understood(content: Content, pieces: Sequence[Piece], holdings: Holdings) -> Iterator[str]:
    tables = ", ".join(dict.fromkeys(piece.table for piece in pieces))
    held = content.name if isinstance(content, Table) else f"{content.kind} for {tables or 'no input'}"
    yield f"{content.file}: {held}, {counted(len(content.rows), 'row')}"
    yield from (f"  {note}" for note in content.notes)
    if isinstance(content, Table):
        rows = zip(content.lines, content.rows.head(_SHOWN).iter_rows(named=True), strict=False)
        for line, cells in rows:
            yield f"  line {line}: {', '.join(f'{name} {text}' for name, text in cells.items() if text)}"
        return
    show = holdings.tariff.local_time.show
    for row in content.rows.head(_SHOWN).iter_rows(named=True):
        when = f"{show(row['start'])} until {show(row['start'] + row['seconds'])}"
        yield f"  line {row['line']}: {show_key(row, content.keys)}, {when}, {row['value']} {row['unit']}"


def _input_changes(
    series: Input, days: Sequence[date], before: Holdings, after: Holdings, changed: set[date]
) -> Iterator[str]:
    counts: Counter[str] = Counter()
    examples: list[str] = []
    own = series.type
    for day in days:
        old, new = (holdings.series(series, period_of(own.grain, day)) for holdings in (before, after))
        was = old.values.gather(old.find(new.rows)) if len(old.rows) else Exact.of([None] * len(new.rows))
        differs = ~(new.values - was).is_zero() & ~was.is_null() & ~new.values.is_null()
        its = Counter(new=int((was.is_null() & ~new.values.is_null()).sum()), changed=int(differs.sum()))
        its["removed"] = _removed(old, new)
        counts += its
        counts["only partly read"] += int(new.values.is_null().sum())
        changed.update([day] * bool(its.total()))
        for row in differs.arg_true().head(max(0, _SHOWN - len(examples))):
            cells, at = new.rows.row(row, named=True), pl.Series([row])
            first, second = (
                each.gather(at).scaled(1 / own.unit.size).fractions()[0] or 0 for each in (was, new.values)
            )
            when = "" if own.grain == TIMELESS else after.tariff.local_time.show(cells["t"], own.grain)
            who = ", ".join(filter(None, (show_key(cells, own.dimensions), when)))
            examples.append(f"  {who}: {show_number(first)} to {show_number(second)} {own.unit.symbol}".rstrip())
    span = "" if own.grain == TIMELESS else f" for {' to '.join(map(str, dict.fromkeys((days[0], days[-1]))))}"
    yield f"{series.name}{span}: {_summary(counts)}"
    yield from examples


def _removed(old: Readings, new: Readings) -> int:
    return new.find(old.rows).null_count() if len(old.rows) and len(new.rows) else len(old.rows)


def _list_changes(name: str, rosters: Sequence[tuple[Roster, Roster]]) -> str:
    counts: Counter[str] = Counter()
    for old, new in (map(_entries, pair) for pair in rosters):
        counts.update("changed" if key in old else "new" for key, row in new.items() if old.get(key) != row)
    return f"{name}: {_summary(counts)}"


def _entries(roster: Roster) -> dict[tuple[object, ...], tuple[object, ...]]:
    columns = [each.fractions() if isinstance(each, Exact) else each.to_list() for each in roster.attributes.values()]
    rows = zip(roster.rows["id"], roster.rows["from"], roster.rows["to"], *columns, strict=True)
    return {row[:2]: row[2:] for row in rows}


def _summary(counts: Counter[str]) -> str:
    return ", ".join(f"{count:,} {what}" for what, count in counts.items() if count) or "no change"
