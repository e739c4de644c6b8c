"""The cases of a scenario as they go on: its clock, the case in hand, and a refusal that a step may expect."""

from collections.abc import Callable
from dataclasses import replace
from datetime import UTC, date, datetime
from typing import TypeVar

from engine.intake.holdings import Holdings
from engine.intake.pieces import Piece, Shelf
from engine.problems import Refusal
from engine.protocol.case import Case
from engine.protocol.casework import Casework
from engine.protocol.facts import Finding
from engine.protocol.fields import Bill
from engine.protocol.model import Advance, Open
from engine.protocol.watches import look, message_text
from engine.tariff.model import Tariff
from gridsettle.scenarios.docket import Docket
from gridsettle.scenarios.failure import Failure, mismatch
from gridsettle.scenarios.periods import Clock

Done = TypeVar("Done")


class Proceedings:
    def __init__(self, stated: Callable[[], tuple[Tariff, Shelf]], clock: Callable[[], Clock]) -> None:
        self._stated, self._clock = stated, clock
        self._docket: Docket | None = None
        self._now: datetime | None = None
        self._refusal: Refusal | None = None
        self.bills: dict[str, Bill] = {}
        self.in_hand = ""  # the case that a step opened last
        self.decision: Finding | None = None

    @property
    def now(self) -> datetime:
        return self._now or datetime.fromtimestamp(self._clock().local_time.start(self._clock().day), UTC)

    @property
    def recorded(self) -> tuple[Piece, ...]:
        return self._docket.recorded if self._docket else ()

    @property
    def cases(self) -> list[Case]:
        return list(self._docket.cases.values()) if self._docket else []

    @property
    def docket(self) -> Docket:
        """A copy, under the rules and input as the scenario now states them."""
        self.check_not_refused()
        tariff, shelf = self._stated()
        return (
            replace(self._docket, tariff=tariff, stated=shelf)
            if self._docket
            else Docket(tariff, shelf, self.bills.get)
        )

    def case(self, reference: str | None) -> Case:
        cases = self.docket.cases
        if not (case := cases.get(reference or self.in_hand)):
            raise Failure(f"there is no case {reference}" if reference else "no case has been opened")
        return case

    def attempt(self, work: Callable[[Casework], Done]) -> Done | None:
        """None if it is refused, and then nothing of it is kept."""
        docket = self.docket
        try:
            done = work(Casework(docket, self.now))
        except Refusal as refusal:
            self._refusal = refusal
            return None
        self._docket = docket
        return done

    def watch(self, day: date) -> None:
        """A message counts as a notice to its customer, and a row that cannot be decided as one to the operator."""
        for watch in self._stated()[0].watches.values():
            docket = self.docket
            found = look(watch, Holdings(docket.tariff, docket.shelf), day, self.now)
            docket.notices += tuple(("operator", str(doubt)) for doubt in found.doubts)
            for row in found.sightings:
                if isinstance(watch.action, Advance):
                    Casework(docket, self.now).prompt(watch.action, self.case(row.case))
                elif not isinstance(watch.action, Open):
                    docket.notices += ((row.customer, message_text(watch, row, docket.tariff)),)
                elif all(case.parent != row.reference for case in docket.cases.values()):
                    work = Casework(docket, self.now)
                    self.in_hand = work.start(watch.action, row.customer, row.values, row.reference).id
            self._docket = docket

    def move_clock(self, to: datetime) -> None:
        """Deadlines fire on the way, in order across all the cases, as they do under the scheduler."""
        if to < self.now:
            raise Failure(
                f"the clock is at {self._clock().local_time.show(int(self.now.timestamp()))}, and cannot go back"
            )
        docket = self.docket
        while passed := [
            (due, each.id) for each in docket.cases.values() for due in each.running.values() if due <= to
        ]:
            due, reference = min(passed)
            Casework(docket, due).catch_up(docket.cases[reference])
        self._docket, self._now = docket, to

    def expect_refusal(self) -> Refusal | None:
        refusal, self._refusal = self._refusal, None
        return refusal

    def check_not_refused(self) -> None:
        if self._refusal:
            raise Failure(mismatch("the event is taken", "the event is refused"), str(self._refusal))
