"""Whether customers may send some readings: they are theirs, within limits, and change nothing that has closed."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from datetime import date
from functools import cache, partial

import polars as pl

from engine.evaluation.evaluator import Evaluator
from engine.evaluation.frame import Frame
from engine.intake.faults import MOST_OF_A_KIND, Faults
from engine.intake.holdings import Holdings
from engine.intake.owners import Owners, owned_columns
from engine.intake.pieces import Piece, Shelf, layout_of
from engine.intake.readings import Readings
from engine.keyed import show_key
from engine.local_time import period_of
from engine.metering.senders import may_send
from engine.numbers.exact import Exact
from engine.problems import Problem, Refusal, at_most, refuse
from engine.settlement.wording import show_value
from engine.tariff.model import Input, Tariff
from gridsettle.operations.submitting.closing import Closes


def own_readings(tariff: Tariff, shelf: Shelf, customers: Collection[str]) -> Shelf:
    """The shelf with every list, and of the inputs that have owners, only these customers' rows."""
    owners = Owners(Holdings(tariff, shelf))

    @cache
    def filed(table: str, day: date | None) -> Sequence[Piece]:
        pieces, series = shelf(table, day), tariff.inputs.get(table)
        if not (series and day and owned_columns(tariff, table)) or any(p.layout != layout_of(series) for p in pieces):
            return pieces
        tables = (piece.read() for piece in pieces)
        own = (rows.filter(owners.of_rows(table, rows, day).is_in(list(customers))) for rows in tables)
        return [replace(piece, read=rows.clone) for piece, rows in zip(pieces, own, strict=True) if len(rows)]

    return filed


def owners_of(piece: Piece, holdings: Holdings, customers: Collection[str], user: str) -> set[str]:
    """Refuses rows that are not these customers', and readings that the meter's rule leaves to someone else."""
    series, day = holdings.tariff.inputs[piece.table], piece.day or date.min
    if not series.sent_by_owner:
        raise refuse(f"only the operator can send {series.name}", piece.origin.place(0))
    names = list(owned_columns(holdings.tariff, series.name))
    keys = piece.read().group_by(names).agg(pl.col("#line").min()).sort("#line")
    owners, faults = Owners(holdings).of_rows(series.name, keys, day), Faults(piece.origin.file, keys["#line"])
    theirs = owners.is_in(list(customers)).fill_null(False)
    faults.in_rows(~theirs, lambda _: f"this {' or '.join(names)} is not yours on {day}")
    faults.raise_any()
    # A message's sender has been checked already. A table has none, so it is its owner or its user.
    if (meter := holdings.tariff.meters.get(series.name)) and not piece.origin.sender:
        allows = partial(may_send, meter, keys, day=day, evaluator=Evaluator(holdings))
        allowed = allows(pl.lit(owners)) | allows(pl.lit(user)) | allows(pl.lit(user.upper()))
        cause = f"only the metering agent that its owners have named may send this {meter.dimension}'s readings"
        faults.in_rows(~allowed, lambda _: cause)
        faults.raise_any()
    return set(owners)


def check_in_time(series: Input, day: date, before: Holdings, after: Holdings, now: int) -> None:
    """Senders often repeat a whole day to change its last hours, so only a value that would change can be late."""
    closes, show = Closes(before), before.tariff.local_time.show
    if not any(each.is_past(now) for each in closes.on(series.name, day)):
        return
    old, new = (each.series(series, period_of(series.type.grain, day)) for each in (before, after))
    starts = pl.concat([old.rows["t"], new.rows["t"]]).unique()
    last = {t: its[-1] for t in starts if (its := closes.of(series.name, day, t))}
    closed = [t for t, close in last.items() if close.is_past(now)]
    late = (_differs(new, old) & new.rows["t"].is_in(closed)).arg_true().to_list()
    _refuse_rows(
        series, new, late, before.tariff, lambda what, t: f"it is too late for {what}: it closed at {show(last[t].at)}"
    )
    if series.replaces is not None and (_differs(old, new) & old.rows["t"].is_in(closed)).any():
        raise refuse(
            f"this would drop rows of {series.name} on {day} that have closed", hint="Send them as they stand."
        )


def check_allowed(series: Input, day: date, before: Holdings, after: Holdings, now: int) -> None:
    """Of the values that would change. What staff have entered may be sent again as it stands."""
    tariff, days = after.tariff, period_of(series.type.grain, day)
    new = after.series(series, days)
    faults = {"its interval has not begun": new.rows["t"] > now} if series.name in tariff.meters else {}
    if series.sent_for:
        frame = Frame(tariff.local_time, days, series.type.grain, new.rows.select(*series.type.dimensions, "t"))
        faults["only the operator can enter it"] = ~Evaluator(after).evaluate(series.sent_for, frame).series.fill_null(
            False
        )
    if series.sent_between:
        low, high = ((new.values - Exact.constant(each, len(new.rows))).signs() for each in series.sent_between)
        limits = " to ".join(show_value(each, series.type, tariff.local_time) for each in series.sent_between)
        faults[f"it must be from {limits}"] = ((low < 0) | (high > 0)).fill_null(False)
    for why, faulty in faults.items():
        if faulty.any():
            places = (faulty & _differs(new, before.series(series, days))).arg_true().to_list()
            _refuse_rows(series, new, places, tariff, lambda what, _, why=why: f"{what} is refused: {why}")


def _refuse_rows(series: Input, new: Readings, places: list[int], tariff: Tariff, cause: Callable[..., str]) -> None:
    """`cause` is given a row in words, and its time."""
    shown = []
    for place in sorted(places, key=lambda each: new.rows["t"][each])[:MOST_OF_A_KIND]:
        row, (origin, lines) = new.rows.row(place, named=True), new.sources_of(place)[-1]
        what = f"{show_key(row, series.type.dimensions)} at {tariff.local_time.show(row['t'])}"
        shown.append(Problem(cause(what, row["t"]), origin.place(lines[0])))
    if shown:
        raise Refusal(*at_most(shown, len(places), f"{series.name} is likewise refused in"))


def _differs(these: Readings, those: Readings) -> pl.Series:
    if those.rows.is_empty():
        return these.rows["t"].is_not_null()
    places = those.find(these.rows)
    other = those.values.gather(places)
    both_partial = these.values.is_null() & other.is_null() & places.is_not_null()
    return ~((these.values - other).is_zero().fill_null(False) | both_partial)
