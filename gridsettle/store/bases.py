"""The input that a run's lines are known to be right for."""

import json
from collections.abc import Mapping, Sequence
from datetime import date

from sqlmodel import Session, col, func, select

from gridsettle.store.cycle_tables import BasisRow, RequestRow
from gridsettle.store.tables import PieceRow, PinRow, RunRow

Filing = tuple[str, date | None]  # a list or input, and its day
Basis = Mapping[Filing, Sequence[int]]  # the ids of the pieces that stood; none if the run looked and found nothing


def last_request(session: Session) -> int:
    return session.exec(select(func.max(RequestRow.id))).one() or 0


def add_basis(session: Session, run: RunRow, basis: Basis, request: int) -> None:
    filings = [[table, day and day.isoformat(), list(ids)] for (table, day), ids in basis.items()]
    session.add(BasisRow(run_id=run.id, pieces=json.dumps(filings, separators=(",", ":")), last_request=request))


def bases_of(session: Session, runs: Sequence[RunRow], tables: Sequence[str]) -> dict[int, tuple[Basis, int]]:
    """Each run's latest basis, and the last request that it answers."""
    ids = [run.id for run in runs]
    latest = select(func.max(BasisRow.id)).where(col(BasisRow.run_id).in_(ids)).group_by(col(BasisRow.run_id))
    rows = {row.run_id: row for row in session.exec(select(BasisRow).where(col(BasisRow.id).in_(latest)))}
    bases: dict[int, tuple[Basis, int]] = {}
    for run in runs:
        if row := rows.get(run.id):
            basis = {(table, day and date.fromisoformat(day)): ids for table, day, ids in json.loads(row.pieces)}
            bases[run.id] = basis, row.last_request
        else:
            bases[run.id] = _from_pins(session, run, tables), 0
    return bases


def _from_pins(session: Session, run: RunRow, tables: Sequence[str]) -> Basis:
    """A run stored without a basis is taken to have looked at every table on each day that it pinned."""
    pinned = session.exec(select(PieceRow).join(PinRow).where(PinRow.run_id == run.id)).all()
    days = {None, run.day, *(piece.day for piece in pinned)}
    basis: dict[Filing, list[int]] = {(table, day): [] for table in tables for day in days}
    for piece in pinned:
        basis.setdefault((piece.table_name, piece.day), []).append(piece.id)
    return basis
