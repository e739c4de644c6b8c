"""Tables of the portal. Unlike settlement records, some of these rows change. The audit log's never do."""

from datetime import datetime

from sqlmodel import Field, SQLModel

from gridsettle.store.case_tables import CaseRow
from gridsettle.store.tables import UtcTime


class UserRow(SQLModel, table=True):
    __tablename__ = "users"

    name: str = Field(primary_key=True)
    password_hash: str
    roles: str  # JSON: a list
    customers: str  # JSON: the ids of those for whom it acts
    disabled: bool
    created_at: datetime = Field(sa_type=UtcTime)


class CredentialRow(SQLModel, table=True):
    """An API token, or the cookie of a browser that has signed in."""

    __tablename__ = "credentials"

    id: int = Field(default=None, primary_key=True)
    digest: str = Field(index=True, unique=True)  # of the secret, which is not kept
    user_name: str = Field(foreign_key="users.name")
    kind: str
    label: str
    created_at: datetime = Field(sa_type=UtcTime)
    expires_at: datetime | None = Field(sa_type=UtcTime)
    revoked_at: datetime | None = Field(default=None, sa_type=UtcTime)


class GuessRow(SQLModel, table=True):
    """A recent try at a password that has not proved right."""

    __tablename__ = "password_guesses"

    id: int = Field(default=None, primary_key=True)
    made_at: datetime = Field(sa_type=UtcTime)
    name_digest: str  # since people type passwords into the wrong box
    address: str


class AuditRow(SQLModel, table=True):
    __tablename__ = "audit_log"

    id: int = Field(default=None, primary_key=True)
    happened_at: datetime = Field(sa_type=UtcTime)
    user_name: str = Field(index=True)
    address: str
    action: str
    outcome: str
    detail: str


class ReplyRow(SQLModel, table=True):
    """The answer to a write that carried an idempotency key."""

    __tablename__ = "replies"

    user_name: str = Field(primary_key=True)
    request_key: str = Field(primary_key=True)
    fingerprint: str  # of the request
    made_at: datetime = Field(sa_type=UtcTime, index=True)
    reply: str | None = None  # JSON; None until the write has ended


class PortalJobRow(SQLModel, table=True):
    __tablename__ = "portal_jobs"

    id: str = Field(primary_key=True)
    user_name: str = Field(index=True)
    title: str
    started_at: datetime = Field(sa_type=UtcTime)
    ended_at: datetime | None = Field(default=None, sa_type=UtcTime)
    outcome: str | None = None  # JSON


class AssignmentRow(SQLModel, table=True):
    """A case's latest row names its arbitrator, or nobody."""

    __tablename__ = "case_assignments"

    id: int = Field(default=None, primary_key=True)
    case_number: int = Field(foreign_key=f"{CaseRow.__tablename__}.number", index=True)
    user_name: str
    made_at: datetime = Field(sa_type=UtcTime)
