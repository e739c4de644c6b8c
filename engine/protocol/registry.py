"""What cases need from the world around them. A workspace's store provides it, and so does a scenario."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime
from typing import Protocol

from engine.intake.pieces import Shelf
from engine.protocol.case import Case
from engine.protocol.fields import Bill
from engine.tariff.model import Tariff


class Registry(Protocol):
    """If any method is refused, whoever made the registry must keep nothing of what was done through it."""

    @property
    def tariff(self) -> Tariff:
        """The rules as they stand now."""

    @property
    def shelf(self) -> Shelf:
        """All input, with what `import_rows` has added."""

    def find_bill(self, reference: str) -> Bill | None: ...

    def add_case(self, protocol: str, customer: str, at: datetime, parent: str) -> Case:
        """A case with a new id and no steps, under the rules as they stand."""

    def add_step(self, case: Case) -> None:
        """Keep the case's last step."""

    def notify(self, case: Case, at: datetime, recipient: str, subject: str, text: str) -> None: ...

    def adjust(self, case: Case, customer: str, cents: int, code: str, reason: str) -> None: ...

    def resettle(self, day: date, reason: str) -> None: ...

    def import_rows(self, file: str, table: str, rows: Sequence[Mapping[str, str]]) -> None:
        """All the rows have the same columns."""
