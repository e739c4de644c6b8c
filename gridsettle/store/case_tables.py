"""Tables of cases. A case's state is that of its last step, so no row ever changes."""

from datetime import datetime

from sqlmodel import Field, SQLModel

from gridsettle.store.tables import UtcTime


class CaseRow(SQLModel, table=True):
    __tablename__ = "cases"

    number: int = Field(primary_key=True)
    protocol: str
    customer: str = Field(index=True)
    opened_at: datetime = Field(sa_type=UtcTime)
    parent: str  # the id of the case that opened it, if one did
    tariff: str
    rules_digest: str


class CaseReferenceRow(SQLModel, table=True):
    """The opener's own name for a case, by which a retry is known."""

    __tablename__ = "case_references"

    customer: str = Field(primary_key=True)
    reference: str = Field(primary_key=True)
    case_number: int = Field(foreign_key="cases.number")
    request: str  # JSON: the protocol, role and fields, as they were given


class StepRow(SQLModel, table=True):
    __tablename__ = "case_steps"

    case_number: int = Field(primary_key=True, foreign_key="cases.number")
    sequence: int = Field(primary_key=True)  # from 1
    happened_at: datetime = Field(sa_type=UtcTime)
    recorded_at: datetime = Field(sa_type=UtcTime)  # later, for a deadline that was noticed late
    name: str  # of the event or deadline
    role: str
    passed_at: datetime | None = Field(sa_type=UtcTime)  # for a deadline: when it was due
    state: str
    entered: bool
    closed: bool
    details: str  # JSON: the fields given, what the conditions came to, and the effects
    running: str  # JSON: when each deadline that now runs is due, soonest first
    next_due: datetime | None = Field(sa_type=UtcTime, index=True)
