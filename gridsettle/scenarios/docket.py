"""The cases of one scenario, and all that they have done. It stands in for a workspace's store."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime

from engine.intake.batch import take_in
from engine.intake.pieces import Piece, Shelf, shelve
from engine.protocol.case import Case, case_id
from engine.protocol.fields import Bill
from engine.tariff.model import Tariff
from gridsettle.scenarios.rows import Row, tables_of

_AFTER_STATED_IMPORTS = 2


@dataclass
class Docket:
    """Its collections are replaced and never changed, so a shallow copy is enough to undo a refused event."""

    tariff: Tariff
    stated: Shelf
    find_bill: Callable[[str], Bill | None]
    cases: Mapping[str, Case] = field(default_factory=dict)
    notices: tuple[tuple[str, str], ...] = ()  # the recipient, and what it is told
    adjustments: tuple[tuple[str, str, int], ...] = ()  # the customer, the code and the cents
    resettlements: tuple[date, ...] = ()
    recorded: tuple[Piece, ...] = ()

    @property
    def shelf(self) -> Shelf:
        return shelve(self.recorded, self.stated)

    def add_case(self, protocol: str, customer: str, at: datetime, parent: str) -> Case:
        case = Case(case_id(len(self.cases) + 1), self.tariff, protocol, customer, at, parent)
        self.add_step(case)
        return case

    def add_step(self, case: Case) -> None:
        self.cases = {**self.cases, case.id: case}

    def notify(self, case: Case, at: datetime, recipient: str, subject: str, text: str) -> None:
        self.notices += ((recipient, f"{subject}. {text}"),)

    def adjust(self, case: Case, customer: str, cents: int, code: str, reason: str) -> None:
        self.adjustments += ((customer, code, cents),)

    def resettle(self, day: date, reason: str) -> None:
        self.resettlements += (day,)

    def import_rows(self, file: str, table: str, rows: Sequence[Mapping[str, str]]) -> None:
        tables = tables_of(table, [Row(file, line, row) for line, row in enumerate(rows, 2)])
        batch = take_in(self.tariff, self.shelf, tables, _AFTER_STATED_IMPORTS + len(self.recorded))
        self.recorded += tuple(batch.pieces[0])
