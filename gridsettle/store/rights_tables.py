"""Tables of the registry of transmission rights, and of the base cases that auctions are held on."""

from datetime import date, datetime

from sqlalchemy import BigInteger
from sqlmodel import Field, SQLModel

from gridsettle.store.auction_tables import AuctionRow
from gridsettle.store.tables import UtcTime


class RightEntryRow(SQLModel, table=True):
    """A change in what is held of one right. A holding is the sum of its entries, and none is ever altered."""

    __tablename__ = "right_entries"

    number: int = Field(primary_key=True, sa_column_kwargs={"autoincrement": False})
    recorded_at: datetime = Field(sa_type=UtcTime)
    event: str
    right_id: str = Field(index=True)
    customer: str
    source: str
    sink: str
    first_day: date
    last_day: date = Field(index=True)
    hours: str
    micro_mw: int = Field(sa_type=BigInteger)
    counterpart: str  # the other right of a transfer, or the bid
    reference: str
    auction_number: int | None = Field(foreign_key=f"{AuctionRow.__tablename__}.number")


class BaseCaseRow(SQLModel, table=True):
    __tablename__ = "base_cases"

    number: int = Field(primary_key=True, sa_column_kwargs={"autoincrement": False})
    added_at: datetime = Field(sa_type=UtcTime)
    name: str
    first_day: date
    last_day: date
    hours: str
    auction: str  # empty for all
    files: str  # JSON: the digest of each, by its name
