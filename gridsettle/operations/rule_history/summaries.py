"""Every proposal at a glance. A case's own rules are slow to load, and each proposal may have others, so none are."""

import json
from dataclasses import dataclass
from datetime import datetime
from itertools import groupby

from sqlmodel import Session, col, select

from engine.protocol.case import case_id
from gridsettle.store.case_tables import CaseRow, StepRow
from gridsettle.store.rule_tables import ProposalRow


@dataclass(frozen=True)
class Summary:
    id: str
    opened_at: datetime
    state: str
    closed: bool
    fields: dict[str, str]
    proposal: ProposalRow


def summaries(session: Session, number: int | None = None) -> list[Summary]:
    """Oldest first, or just that of the case with this number."""
    query = (
        select(ProposalRow, CaseRow, StepRow)
        .where(ProposalRow.case_number == CaseRow.number, StepRow.case_number == CaseRow.number)
        .where(*([] if number is None else [ProposalRow.case_number == number]))
        .order_by(col(StepRow.case_number), col(StepRow.sequence))
    )
    found = []
    for its, group in groupby(session.exec(query).all(), lambda row: row[0].case_number):
        rows = list(group)
        proposal, case, last = rows[-1]
        fields = {name: text for *_, step in rows for name, text in json.loads(step.details)["fields"].items()}
        found.append(Summary(case_id(its), case.opened_at, last.state, last.closed, fields, proposal))
    return found
