"""The imports on record, with who sent them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from sqlmodel import col, func, select

from gridsettle.operations.site import Site
from gridsettle.store.tables import FileRow, ImportRow, UploadRow, WithdrawalRow


@dataclass(frozen=True)
class KeptFile:
    name: str
    read_as: str
    sha256: str
    withdrawn_at: datetime | None


@dataclass(frozen=True)
class Upload:
    number: int
    received_at: datetime
    sent_by: str | None  # None unless it came through the portal
    customers: list[str]
    files: list[KeptFile]

    @property
    def state(self) -> str:
        gone = [each.withdrawn_at is not None for each in self.files]
        return "withdrawn" if gone and all(gone) else "partly withdrawn" if any(gone) else "accepted"


def uploads(
    site: Site, customers: Sequence[str] | None, *, offset: int = 0, limit: int = 1, number: int | None = None
) -> tuple[list[Upload], int]:
    """The newest first, and how many there are. Customers get those that hold nobody's data but theirs."""
    own_number = col(ImportRow.number)
    only = [] if number is None else [own_number == number]
    if customers is not None:
        named, is_theirs = select(UploadRow.import_number), col(UploadRow.customer).in_(customers)
        only += [own_number.in_(named.where(is_theirs)), own_number.not_in(named.where(~is_theirs))]
    files: dict[int, list[KeptFile]] = defaultdict(list)
    senders: dict[int, list[UploadRow]] = defaultdict(list)
    with site.database.reading() as session:
        total = session.exec(select(func.count(own_number)).where(*only)).one()
        found = session.exec(
            select(ImportRow).where(*only).order_by(own_number.desc()).offset(offset).limit(limit)
        ).all()
        numbers = [each.number for each in found]
        query = select(FileRow, WithdrawalRow).outerjoin(WithdrawalRow).where(col(FileRow.import_number).in_(numbers))
        for file, gone in session.exec(query.order_by(col(FileRow.id))):
            kept = KeptFile(file.name, file.read_as, file.digest, gone.withdrawn_at if gone else None)
            files[file.import_number].append(kept)
        for row in session.exec(select(UploadRow).where(col(UploadRow.import_number).in_(numbers))):
            senders[row.import_number].append(row)

    def described(row: ImportRow) -> Upload:
        its = senders[row.number]
        owners = sorted(each.customer for each in its if each.customer)
        return Upload(row.number, row.received_at, its[0].user_name if its else None, owners, files[row.number])

    return list(map(described, found)), total
