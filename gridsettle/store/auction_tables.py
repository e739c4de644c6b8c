"""Tables of auctions and their postings."""

from datetime import date, datetime

from sqlmodel import Field, SQLModel

from gridsettle.store.tables import UtcTime

RESERVES, RIGHTS, DISPATCH = "reserves", "rights", "dispatch"
BY_HAND, OPENING = 0, -1  # in place of a round's number


class AuctionRow(SQLModel, table=True):
    """One clearing, or the opening of a rights auction. Of reserves, a later clearing replaces an earlier one."""

    __tablename__ = "auctions"

    number: int = Field(primary_key=True)
    kind: str
    market: str
    day: date = Field(index=True)  # of reserves, the day that it is for; of rights, the day of the auction
    round: int  # from 1
    closed_at: datetime = Field(sa_type=UtcTime)  # of a stage, the end of the last interval that it cleared
    cleared_at: datetime = Field(sa_type=UtcTime)
    rules_digest: str
    tables: str  # JSON: the digest of each table of results, by its name
    import_number: int | None = Field(foreign_key="imports.number")  # which made the results settlement input
    short: bool


class OasisPostingRow(SQLModel, table=True):
    __tablename__ = "oasis_postings"

    auction_number: int = Field(primary_key=True, foreign_key="auctions.number")
    template: str = Field(primary_key=True)
    digest: str


class PostedRow(SQLModel, table=True):
    """An auction's postings have reached their folder."""

    __tablename__ = "posted"

    auction_number: int = Field(primary_key=True, foreign_key="auctions.number")
    posted_at: datetime = Field(sa_type=UtcTime)
