"""One scenario as it unfolds: what it has stated, and what came of settling that."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from pytest_bdd.parser import Step

from engine.intake.holdings import Holdings
from engine.intake.pieces import Piece, Shelf, shelve
from engine.problems import Refusal
from engine.settlement.lines import Lines
from engine.settlement.run import Settlement
from engine.settlement.whole_day import settle_day
from engine.tariff.model import Tariff
from engine.tariff.usage import listening
from gridsettle.auction import Auction
from gridsettle.scenarios.cast import list_tables, read_cast
from gridsettle.scenarios.failure import Failure, mismatch, written_at
from gridsettle.scenarios.feature_files import encoding_of
from gridsettle.scenarios.inputs import input_tables, message_tables, take_all_in
from gridsettle.scenarios.periods import Clock
from gridsettle.scenarios.proceedings import Proceedings
from gridsettle.scenarios.rows import Row, check_columns, rows_of
from gridsettle.scenarios.tariffs import BLANK, BLANK_FOLDER, Rules, for_scenario, load_rules, with_parameter

if TYPE_CHECKING:
    from gridsettle.scenarios.cleared_rights import ClearedRights


@dataclass
class Premises:
    """What the Given steps say. It is read only when needed, so their order does not matter."""

    tariff: str | None = None  # None for the blank one
    day: date | None = None
    lenient: bool = True
    includes: list[str] = field(default_factory=list)
    rules: list[str] = field(default_factory=list)
    parameters: list[Row] = field(default_factory=list)
    lists: list[tuple[str, list[Row]]] = field(default_factory=list)
    inputs: list[Row] = field(default_factory=list)
    messages: list[list[Row]] = field(default_factory=list)
    rights_tables: dict[str, list[Row]] = field(default_factory=dict)


@dataclass(frozen=True)
class Settled:
    codes: Sequence[str]
    lines: Sequence[Lines]
    only: Sequence[str] | None  # the codes, unless the whole day was settled


class Story:
    step: Step  # the one that is running

    def __init__(self, root: Path, file: str, *, explaining: bool) -> None:
        self.root, self.file, self._explaining = root, file, explaining
        self.explanations: list[str] = []
        self._premises = Premises()
        self._run: Settlement | None = None
        self._outcome: Settled | Refusal | None = None
        self._refusal_expected = False
        self._stated: tuple[Tariff, Shelf] | None = None
        self.auction: Auction | None = None
        self.rights: ClearedRights | None = None
        self.results: list[Piece] = []  # of auctions and stages, as input
        self.dispatch_notes: list[str] | None = None
        self.proceedings = Proceedings(self.stated, lambda: self.clock)

    @property
    def written(self) -> list[str]:
        """The lines of the feature file."""
        return (self.root / self.file).read_text(encoding_of(self.root / self.file)).split("\n")

    def amend(self) -> Premises:
        """The premises, for a Given step to change. What was worked out from them no longer stands."""
        self.check_not_refused()
        self._run = self._outcome = self._stated = None
        return self._premises

    def proceed(self) -> Proceedings:
        """The cases, for a When step to move. They may change a list, so what was settled no longer stands."""
        self.check_not_refused()
        self._run = self._outcome = None
        return self.proceedings

    def table(self, needed: Sequence[str], optional: Sequence[str]) -> list[Row]:
        rows = rows_of(self.step, self.file)
        check_columns(rows, needed, optional)
        return rows

    @property
    def day(self) -> date:
        if self._premises.day is None:
            raise Failure('the scenario needs a step like: Given the tariff "NAME" on 2024-06-03')
        return self._premises.day

    def load(self) -> Rules:
        """Raises a Refusal if the scenario's own rules are faulty."""
        _ = self.day
        premises = self._premises
        return load_rules(self.root, premises.tariff, tuple(premises.includes), tuple(premises.rules))

    @property
    def rules(self) -> Rules:
        try:
            return self.load()
        except Refusal as refusal:
            raise Failure("the rules are refused:", str(refusal)) from None

    @property
    def clock(self) -> Clock:
        return Clock(self.rules.tariff.local_time, self.day, self.rules.fiscal_year_starts)

    @property
    def run(self) -> Settlement:
        self.check_not_refused()
        self._run = self._run or self._new_run("")
        return self._run

    def settle(self, codes: Sequence[str] | None, kind: str) -> None:
        self.amend()
        self._refusal_expected = False
        try:
            self._run = self._new_run(kind)
            self._outcome = Settled(codes or list(self._run.tariff.charge_types), settle_day(self._run, codes), codes)
        except Refusal as refusal:
            self._outcome = refusal

    def refuse(self, refusal: Refusal) -> None:
        """The scenario fails unless its next step expects this."""
        self._outcome, self._refusal_expected = refusal, False

    @property
    def settled(self) -> Settled:
        if isinstance(self._outcome, Refusal):
            raise _unsettled(self._outcome)
        if self._outcome is None:
            raise Failure("nothing is settled yet. After the last Given, add a step like: When the day is settled")
        return self._outcome

    def expect_refusal(self) -> Refusal | None:
        if not isinstance(self._outcome, Refusal):
            _ = self.settled
            return None
        self._refusal_expected = True
        return self._outcome

    def check_not_refused(self) -> None:
        self.proceedings.check_not_refused()
        if isinstance(self._outcome, Refusal) and not self._refusal_expected:
            raise _unsettled(self._outcome)

    def check(self, met: bool, expected: str, actual: str, explanation: Callable[[], str], line: int = 0) -> None:
        if not met:
            raise Failure(mismatch(expected, actual), explanation(), line=line)
        if self._explaining:
            with listening():  # what an explanation looks at does not count toward coverage
                self.explanations.append(explanation())

    def _new_run(self, kind: str) -> Settlement:
        return Settlement(Holdings(self.stated()[0], self.shelf), self.day, kind, now=self.proceedings.now)

    @property
    def shelf(self) -> Shelf:
        """What is stated, with all that cases, auctions and stages have added."""
        stated = self.stated()[1]
        return shelve([*self.proceedings.recorded, *self.results], stated)

    def stated(self) -> tuple[Tariff, Shelf]:
        self._stated = self._stated or self._take_in()
        return self._stated

    def _take_in(self) -> tuple[Tariff, Shelf]:
        premises, tariff, clock = self._premises, self.rules.tariff, self.clock
        for row in premises.parameters:
            with written_at(row.line):
                tariff = with_parameter(tariff, row["parameter"], row["for"], row["value"])
        folder = f"features/{premises.tariff}/cast"
        cast = (
            read_cast(self.root / folder, folder, tariff) if premises.tariff else read_cast(BLANK_FOLDER, BLANK, tariff)
        )
        lists, imports = list_tables(cast, premises.lists, tariff, clock), input_tables(premises.inputs, tariff, clock)
        imports += [tables for rows in premises.messages for tables in message_tables(rows, tariff, clock)]
        tariff = for_scenario(tariff, lenient=premises.lenient)
        return tariff, take_all_in(tariff, lists, imports)


def _unsettled(refusal: Refusal) -> Failure:
    return Failure(mismatch("the run is settled", "the run is refused"), str(refusal))
