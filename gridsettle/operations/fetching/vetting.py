"""What a downloaded report would change, and what it leaves out."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import chain

from sqlmodel import col, select

from adapters import oasis
from adapters.oasis.layouts import catalogue
from adapters.oasis.queries import NODE, Query
from engine.grains import DAY
from engine.intake.batch import take_in
from engine.intake.feed import Feed
from engine.intake.holdings import Holdings
from engine.intake.pieces import Piece, Shelf, shelve
from engine.local_time import ONE_DAY, Days, LocalTime, period_of
from engine.problems import Place, refuse
from engine.tariff.model import Tariff
from gridsettle.operations.fetching.needs import Need
from gridsettle.operations.site import Site
from gridsettle.store.inputs import StoredShelf, last_import
from gridsettle.store.tables import FileRow, WithdrawalRow


@dataclass(frozen=True)
class Vetted:
    feeds: Sequence[Feed]
    is_news: bool
    replaced: int  # prices that stand now, and that importing it would change


def vet(site: Site, tariff: Tariff, query: Query, name: str, content: bytes) -> Vetted:
    """Refuses what `import` would, so that one bad reply does not take the others with it."""
    feeds = oasis.read(name, content)
    if others := sorted({feed.kind for feed in feeds} - {query.report}):
        raise refuse(f"the server sent {others[0]} when asked for {query.report}", Place(name))
    with site.database.reading() as session:
        order = last_import(session) + 1
    standing = StoredShelf.standing(site.database, site.objects)
    pieces = list(chain(*take_in(tariff, standing, feeds, order).pieces))
    # Every download has a new time in its name, so its bytes say nothing. It is compared with earlier downloads alone,
    # or else prices that CAISO has not revised would undo a correction made by staff.
    is_download = col(FileRow.read_as).contains(query.report, autoescape=True)
    stands = col(FileRow.id).not_in(select(WithdrawalRow.file_id))
    is_news = any(_changes(tariff, pieces, StoredShelf(site.database, site.objects, is_download & stands)))
    return Vetted(feeds, is_news, _changes(tariff, pieces, standing)[1] if is_news else 0)


def gaps(needs: Collection[Need], feeds: Sequence[Feed], local_time: LocalTime) -> Iterator[tuple[list[date], str]]:
    """The nodes that came back with no prices, or too few, and on which days. The needs are all for one report."""
    counts: Counter[tuple[str, int]] = Counter()
    for feed in feeds:
        rows = feed.rows.unique([NODE, "start"])
        counts.update(zip(rows[NODE], local_time.bounds(DAY, rows["start"])[0], strict=True))
    lacking: dict[tuple[str, str, str], list[date]] = defaultdict(list)
    for report, node, day in sorted({(need.report, need.node, need.day) for need in needs}):
        start, end = local_time.span(Days(day, day))
        came, intervals = counts[node, start], (end - start) // (60 * (catalogue().reports[report].minutes or 1))
        if came < intervals:
            lacking[report, node, f"only {came} of {intervals}" if came else "no"].append(day)
    alike: dict[tuple[str, str, tuple[date, ...]], list[str]] = defaultdict(list)
    for (report, node, how_many), its in lacking.items():
        alike[report, how_many, tuple(its)].append(node)
    for (report, how_many, days), nodes in alike.items():
        yield list(days), f"{report} came with {how_many} prices for {', '.join(nodes)} on {_spans(days)}"


def _changes(tariff: Tariff, pieces: Sequence[Piece], shelf: Shelf) -> tuple[int, int]:
    """How many values the pieces would add to the shelf, and how many they would replace."""
    without, with_them = Holdings(tariff, shelf), Holdings(tariff, shelve(pieces, shelf))
    added = replaced = 0
    for name, day in {(piece.table, piece.day or tariff.first_day) for piece in pieces}:
        series = tariff.inputs[name]
        before, after = (each.series(series, period_of(series.type.grain, day)) for each in (without, with_them))
        if before.rows.is_empty():
            added += len(after.rows)
            continue
        old = before.values.gather(before.find(after.rows))
        differs = ~after.values.is_null() & ~(after.values - old).is_zero()
        added += int((differs & old.is_null()).sum())
        replaced += int((differs & ~old.is_null()).sum())
    return added, replaced


def _spans(days: Iterable[date]) -> str:
    spans: list[Days] = []
    for day in days:
        if spans and spans[-1].last + ONE_DAY == day:
            spans[-1] = Days(spans[-1].first, day)
        else:
            spans.append(Days(day, day))
    return ", ".join(map(str, spans))
