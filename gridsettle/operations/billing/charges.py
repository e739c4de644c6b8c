"""Statements by charge type, which is what tells the operator's own fees from the rest."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from sqlmodel import Session, col, select

from gridsettle.store.statements import StatementRecord
from gridsettle.store.tables import RunRow, TotalRow


def charges_of(session: Session, statements: Iterable[StatementRecord]) -> dict[StatementRecord, Counter[str]]:
    """The cents that each statement bills under each code."""
    by_run: dict[int, dict[str, StatementRecord]] = defaultdict(dict)
    for statement in statements:
        by_run[statement.run_id][statement.customer] = statement
    charges: dict[StatementRecord, Counter[str]] = defaultdict(Counter)
    for run_id, wanted in by_run.items():
        run = session.get_one(RunRow, run_id)
        totals = select(TotalRow.run_id, TotalRow.customer, TotalRow.charge_type, TotalRow.cents).join(RunRow)
        both = totals.where(RunRow.day == run.day, col(RunRow.sequence).in_((run.sequence, run.sequence - 1)))
        for its_run, customer, code, cents in session.exec(both.where(col(TotalRow.customer).in_(wanted))):
            charges[wanted[customer]][code] += cents if its_run == run_id else -cents
    return charges
