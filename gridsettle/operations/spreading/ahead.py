"""Preparing a day's run before its turn, and telling at its turn whether that still holds.

No formula reads a run, so days depend on each other only through the adjustments that wait for any statement.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date

from sqlmodel import func, select

from engine.problems import Refusal
from gridsettle.operations.preparing import Prepared, prepare
from gridsettle.operations.rule_sources import checked_tariff
from gridsettle.operations.site import Site
from gridsettle.results import no_progress
from gridsettle.store import adjustments
from gridsettle.store.bases import Basis, last_request
from gridsettle.store.database import Unavailable
from gridsettle.store.inputs import StoredShelf, last_import
from gridsettle.store.runs import runs_of
from gridsettle.store.tables import WithdrawalRow


@dataclass(frozen=True)
class Footing:
    """The records that a day's run rests on. Rows are only added, so their counts show any change."""

    input: tuple[int, int]  # imports and withdrawals
    runs: int
    adjustments: tuple[int, ...]  # that wait for this day
    request: int


@dataclass(frozen=True)
class Ahead:
    footing: Footing
    outcome: Prepared | Refusal


def work_ahead(site: Site, name: str, files: Mapping[str, str], day: date, kind: str, its_turn: bool) -> Ahead:
    """A worker's part. A store that this worker cannot use is no fault of the day's, and is raised."""
    footing, _ = _footing(site, day)
    try:
        return Ahead(footing, prepare(site, checked_tariff(name, files), day, kind, no_progress, its_turn=its_turn))
    except Unavailable:
        raise
    except Refusal as refusal:
        return Ahead(footing, Refusal(*refusal.problems))


def still_holds(site: Site, day: date, ahead: Ahead, *, numbered: bool) -> bool:
    """Whether preparing the day now, under the same rules, would give the same."""
    now, floating = _footing(site, day)
    if isinstance(ahead.outcome, Refusal):
        return now == ahead.footing
    if floating and (numbered or ahead.outcome.new):
        return False
    if replace(now, input=ahead.footing.input) != ahead.footing:
        return False
    return now.input == ahead.footing.input or _same_input(site, ahead.outcome.looked_at)


def _footing(site: Site, day: date) -> tuple[Footing, bool]:
    """With whether an adjustment waits for the next statement of any day."""
    with site.database.reading() as session:
        moves = last_import(session), session.exec(select(func.count()).select_from(WithdrawalRow)).one()
        waiting = adjustments.waiting(session)
        own = tuple(each.id for each in waiting if each.day == day)
        footing = Footing(moves, len(runs_of(session, day)), own, last_request(session))
    return footing, any(each.day is None for each in waiting)


def _same_input(site: Site, looked_at: Basis) -> bool:
    """Input for other days keeps arriving during a long resettlement, and must not undo its work."""
    shelf = StoredShelf.standing(site.database, site.objects)
    for filing in looked_at:
        shelf(*filing)
    return shelf.looked_at == looked_at
