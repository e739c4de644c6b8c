"""The stored files that the records name."""

from sqlmodel import Session, select

from gridsettle.store.auctions import auction_digests
from gridsettle.store.case_tables import CaseRow
from gridsettle.store.rule_tables import proposal_digests
from gridsettle.store.tables import FileRow, PieceRow, RunRow


def named_digests(session: Session) -> set[str]:
    columns = (FileRow.digest, PieceRow.digest, CaseRow.rules_digest, RunRow.rules_digest, RunRow.lines_digest)
    plain = {digest for column in columns for digest in session.exec(select(column))}
    return plain | auction_digests(session) | proposal_digests(session)
