"""Working out what settling a day would record. It writes no record, so it may be done twice, or on another machine."""

from dataclasses import dataclass
from datetime import date, datetime

import polars as pl

from engine.problems import did_you_mean, refuse
from engine.settlement.statements import totals_with
from engine.tariff.model import Tariff
from gridsettle.operations.reckoning import reckon, same_lines
from gridsettle.operations.site import Site
from gridsettle.results import Progress
from gridsettle.store import adjustments
from gridsettle.store.bases import Basis
from gridsettle.store.runs import count_lines, put_lines, put_rules, runs_of, stored_lines
from gridsettle.store.tables import RunRow


@dataclass(frozen=True)
class NewRun:
    name: str
    rules_digest: str
    lines_digest: str
    totals: pl.DataFrame
    taken: frozenset[int]  # the waiting adjustments that it bills


@dataclass(frozen=True)
class Prepared:
    day: date
    kind: str
    earlier: int  # how many runs the day had
    lines: int
    looked_at: Basis
    last_request: int
    warnings: tuple[str, ...]
    new: NewRun | None  # None if nothing has changed


def prepare(
    site: Site,
    tariff: Tariff,
    day: date,
    kind: str,
    progress: Progress,
    *,
    cut_off: datetime | None = None,
    by_hand: bool = True,
    its_turn: bool = True,
) -> Prepared:
    """Until it is `its_turn`, a day leaves to earlier ones the adjustments that wait for any statement."""
    numbered = tariff.runs[kind].numbered
    while True:  # again if another command stores a run of this day first
        with site.database.reading() as session:
            earlier = runs_of(session, day)
        same = [run for run in earlier if run.kind == kind]
        if numbered or not same:
            _check_turn(tariff, day, kind, earlier)
        now = reckon(site, tariff, day, kind, progress, cut_off)
        if len(now.earlier) == len(earlier):
            break

    def prepared(lines: int, new: NewRun | None) -> Prepared:
        return Prepared(day, kind, len(earlier), lines, now.shelf.looked_at, now.last_request, now.warnings, new)

    floating = now.for_any_day if its_turn else []
    # Staff may ask for a numbered run just to bill adjustments, which could otherwise wait for ever.
    adjusts = numbered and by_hand and floating
    if earlier and (numbered or same) and not adjusts:
        if same_lines(now.lines, stored_lines(site.objects, earlier[-1])):
            return prepared(count_lines(site.objects, (same or earlier)[-1]), None)
        if not numbered:
            cause = f"the {kind} run of {day} is settled, and input or rules have changed since"
            raise refuse(cause, hint=_next_run(tariff, day, earlier[-1]))
    progress(f"Storing {day}", 0, 1)
    added = adjustments.as_lines(floating, day, tariff.local_time)
    lines, totals = now.listing.plus(added), totals_with(now.totals, added)
    if totals["cents"].cast(pl.Int64, strict=False).has_nulls():
        raise refuse("a customer's total is beyond 90 quadrillion dollars", hint="Check the inputs and their units.")
    name = f"{kind}-{len(same) + 1}" if numbered else kind
    digests = put_rules(site.objects, tariff.files), put_lines(site.objects, lines)
    taken = frozenset(each.id for each in (*now.for_this_day, *floating))
    return prepared(len(lines), NewRun(name, *digests, totals, taken))


def known_kind(tariff: Tariff, kind: str | None) -> str:
    if not tariff.runs:
        raise refuse(f"{tariff.name} names no kind of run", hint="Add a section `runs`, or include one.")
    if kind is not None and kind not in tariff.runs:
        raise refuse(f"{tariff.name} has no kind of run {kind}", hint=did_you_mean(kind, tariff.runs))
    return kind or next(iter(tariff.runs))


def _check_turn(tariff: Tariff, day: date, kind: str, earlier: list[RunRow]) -> None:
    kinds = list(tariff.runs)
    done = {run.kind for run in earlier}
    if done & set(kinds[kinds.index(kind) + 1 :]):
        cause = f"{day} has had its {earlier[-1].name} run, so it is past the {kind} run"
        raise refuse(cause, hint=_next_run(tariff, day, earlier[-1]))
    if tariff.runs[kind].numbered and kinds.index(kind) and (before := kinds[kinds.index(kind) - 1]) not in done:
        raise refuse(
            f"{day} has no {before} run for a {kind} to follow", hint=f"Run: gridsettle settle {day} --run {before}"
        )


def _next_run(tariff: Tariff, day: date, last: RunRow) -> str:
    kinds = list(tariff.runs)
    later = kinds[kinds.index(last.kind) + (not tariff.runs[last.kind].numbered) :] if last.kind in kinds else kinds
    return (
        f"To bill the difference, run: gridsettle settle {day} --run {later[0]}"
        if later
        else "The tariff has no later run."
    )
