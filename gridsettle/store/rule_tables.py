"""Tables of rule changes. Who did what, when and why is in each change's case."""

from datetime import datetime

import sqlalchemy
from sqlmodel import Field, Session, SQLModel, col, select

from gridsettle.store.case_tables import CaseRow
from gridsettle.store.tables import UtcTime


class ProposalRow(SQLModel, table=True):
    __tablename__ = "rule_proposals"

    case_number: int = Field(primary_key=True, foreign_key=f"{CaseRow.__tablename__}.number")
    tariff: str
    rules_digest: str  # what is approved and published, whatever becomes of the folder
    base_tariff: str
    base_digest: str  # the rules that it changes
    follows: int  # the number of the last publication when it was made, or 0
    evidence_digest: str  # JSON: the report of its scenarios, and its impact


class PublicationRow(SQLModel, table=True):
    __tablename__ = "rule_publications"

    number: int = Field(primary_key=True)
    case_number: int = Field(foreign_key="rule_proposals.case_number")
    published_at: datetime = Field(sa_type=UtcTime)
    approved: bool


LAST_PUBLISHED = (
    sqlalchemy.select(PublicationRow, col(ProposalRow.tariff), col(ProposalRow.rules_digest))
    .join(ProposalRow)
    .order_by(col(PublicationRow.number).desc())
    .limit(1)
)


def publications(session: Session) -> list[tuple[PublicationRow, ProposalRow]]:
    """In order."""
    return list(
        session.exec(select(PublicationRow, ProposalRow).join(ProposalRow).order_by(col(PublicationRow.number)))
    )


def proposal_digests(session: Session) -> set[str]:
    rows = session.exec(select(ProposalRow))
    return {digest for row in rows for digest in (row.rules_digest, row.base_digest, row.evidence_digest)}
