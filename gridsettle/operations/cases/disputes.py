"""Disputes of a bill: which protocols those are, and their first form filled in from a statement."""

from dataclasses import dataclass
from datetime import datetime

from engine.protocol.fields import BILL
from engine.protocol.model import Procedure
from engine.tariff.model import Tariff
from gridsettle.operations.accounts.roles import Role
from gridsettle.store.statements import StatementRecord


@dataclass(frozen=True)
class Disputed:
    """As much of a statement as the customer has picked out."""

    statement: StatementRecord
    charge_type: str = ""
    start: datetime | None = None
    line: str = ""  # in words


def dispute_protocols(tariff: Tariff) -> list[str]:
    """Those that can come before an arbitrator."""
    protocols = tariff.protocols.items()
    return [name for name, its in protocols if any(Role.ARBITRATOR in version.rule.roles for version in its.versions)]


def names_a_bill(procedure: Procedure) -> bool:
    opening = procedure.opening
    return any(procedure.fields[name].type.refers_to == BILL for name in (*opening.needs, *opening.takes))


def filled_in(procedure: Procedure, disputed: Disputed) -> dict[str, str]:
    """The opening event's first field of each type gets the statement's fact of that type."""
    statement, opening, fields = disputed.statement, procedure.opening, {}
    facts = {"bill": statement.id, "day": str(statement.day), "charge_type": disputed.charge_type}
    facts["time"] = disputed.start.isoformat(timespec="minutes") if disputed.start else ""
    for name in (*opening.needs, *opening.takes):
        field = procedure.fields[name]
        fields[name] = disputed.line if field.rule.from_line else facts.pop(field.form, "")
    return fields
