"""Tables of auctions and their postings."""

from datetime import date, datetime

from sqlmodel import Field, SQLModel

from gridsettle.store.tables import UtcTime


class AuctionRow(SQLModel, table=True):
    """One clearing. A later one for the same market and day takes its place."""

    __tablename__ = "auctions"

    number: int = Field(primary_key=True)
    market: str
    day: date = Field(index=True)  # the first that it is for
    round: int  # from 1; 0 if it was run by hand
    closed_at: datetime = Field(sa_type=UtcTime)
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
