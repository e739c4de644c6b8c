"""The database's tables. Rows are only ever added. A change here needs a migration."""

from datetime import UTC, date, datetime

from sqlalchemy import BigInteger, DateTime, Dialect, Index, TypeDecorator, UniqueConstraint
from sqlmodel import Field, SQLModel


class UtcTime(TypeDecorator[datetime]):
    """SQLite drops a time's zone, so it is stored as UTC and given its zone back."""

    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.replace(tzinfo=UTC)


class ImportRow(SQLModel, table=True):
    __tablename__ = "imports"

    number: int = Field(primary_key=True)
    received_at: datetime = Field(sa_type=UtcTime)


class UploadRow(SQLModel, table=True):
    """Who sent an import through the portal. It has a row for each customer whose data it holds."""

    __tablename__ = "uploads"

    import_number: int = Field(primary_key=True, foreign_key="imports.number")
    customer: str = Field(primary_key=True, index=True)  # blank for what staff send as the operator
    user_name: str


class FileRow(SQLModel, table=True):
    __tablename__ = "files"
    __table_args__ = (Index("ix_files_sender_message_id", "sender", "message_id"),)

    id: int = Field(default=None, primary_key=True)
    import_number: int = Field(foreign_key="imports.number")
    name: str
    digest: str = Field(index=True)  # of its bytes, which are kept
    read_as: str  # the list or input of a plain table, or the kind of message or report
    sender: str
    message_id: str
    fingerprint: str  # of a message's readings, to tell a retry from a reused id


class WithdrawalRow(SQLModel, table=True):
    __tablename__ = "withdrawals"

    file_id: int = Field(primary_key=True, foreign_key="files.id")
    withdrawn_at: datetime = Field(sa_type=UtcTime)


class PieceRow(SQLModel, table=True):
    __tablename__ = "pieces"
    __table_args__ = (Index("ix_pieces_table_day", "table_name", "day"),)

    id: int = Field(default=None, primary_key=True)
    file_id: int = Field(foreign_key="files.id")
    table_name: str
    day: date | None
    layout: str
    member: str  # the file's name, or that of a member of an archive
    issued: int | None = Field(sa_type=BigInteger)
    digest: str


class RunRow(SQLModel, table=True):
    __tablename__ = "runs"
    __table_args__ = (UniqueConstraint("day", "sequence", name="uq_runs_day_sequence"),)

    id: int = Field(default=None, primary_key=True)
    day: date
    sequence: int  # from 1 within the day
    kind: str
    name: str  # the kind, with a number if runs of that kind are numbered
    settled_at: datetime = Field(sa_type=UtcTime)
    tariff: str
    rules_digest: str
    lines_digest: str
    settled_by: str  # the version of gridsettle


class PinRow(SQLModel, table=True):
    __tablename__ = "pins"

    run_id: int = Field(primary_key=True, foreign_key="runs.id")
    piece_id: int = Field(primary_key=True, foreign_key="pieces.id")


class TotalRow(SQLModel, table=True):
    __tablename__ = "totals"

    run_id: int = Field(primary_key=True, foreign_key="runs.id")
    customer: str = Field(primary_key=True)
    charge_type: str = Field(primary_key=True)
    cents: int = Field(sa_type=BigInteger)
