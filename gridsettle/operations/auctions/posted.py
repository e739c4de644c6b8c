"""The OASIS postings that have been made. They are public, and come from the store, never from their folder."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from functools import lru_cache
from itertools import chain
from threading import Lock

import polars as pl
import polars.selectors as cs
from sqlmodel import col, select

from adapters.oasis.postings import read_posting
from engine.problems import Refusal
from engine.tariff.model import Tariff
from gridsettle.operations.auctions.records import rules_of
from gridsettle.operations.dispatch.records import is_provisional, standing_of
from gridsettle.operations.site import Site
from gridsettle.store.auction_tables import OPENING, RIGHTS, AuctionRow, OasisPostingRow, PostedRow
from gridsettle.store.objects import Objects

_POSTED = select(AuctionRow, OasisPostingRow).join(OasisPostingRow).join(PostedRow)
_DAYS = select(col(AuctionRow.day)).join(OasisPostingRow).join(PostedRow)
_LAST_HEADER, _COUNT = b"\r\nCOLUMN_HEADERS=", b"\r\nDATA_ROWS="
_READING = Lock()  # so that many readers of one large posting parse it once


@dataclass(frozen=True)
class Posted:
    number: int  # of its auction, which is its POSTING_REF
    day: date
    market: str
    title: str
    template: str
    state: str  # current, provisional or replaced
    posted_at: datetime
    digest: str

    @property
    def file_name(self) -> str:
        return f"{self.market}-{self.number}-{self.template}.csv"


def nearest_days(site: Site, day: date = date.max) -> tuple[date | None, date | None]:
    """The days with postings just before this one, and just after."""
    own = col(AuctionRow.day)
    with site.database.reading() as session:
        earlier = session.exec(_DAYS.where(own < day).order_by(own.desc()).limit(1)).first()
        return earlier, session.exec(_DAYS.where(own > day).order_by(own).limit(1)).first()


def postings_on(site: Site, day: date) -> list[Posted]:
    """In the order in which they were made."""
    order = col(AuctionRow.number), col(OasisPostingRow.template)
    with site.database.reading() as session:
        found = session.exec(_POSTED.where(AuctionRow.day == day).order_by(*order)).all()
    if not found:
        return []
    try:
        tariff = site.tariff()
    except Refusal:  # a slip in the rules is not the public's concern
        tariff = rules_of(site, found[-1][0])
    states, zone = _states(tariff, list({row.number: row for row, _ in found}.values())), tariff.local_time.zone
    return [
        Posted(
            *(row.number, day, row.market, _title(tariff, row), posting.template),
            *(states.get(row.number, "replaced"), row.cleared_at.astimezone(zone), posting.digest),
        )
        for row, posting in found
    ]


def posting_of(site: Site, number: int, template: str) -> Posted | None:
    with site.database.reading() as session:
        row = session.get(AuctionRow, number)
    return (
        next((its for its in postings_on(site, row.day) if (its.number, its.template) == (number, template)), None)
        if row
        else None
    )


def rows_of(site: Site, posted: Posted) -> pl.DataFrame:
    with _READING:
        rows = _read(site.objects, posted.digest)
    return rows.with_columns(cs.datetime().dt.convert_time_zone(str(posted.posted_at.tzinfo)))


def joined(site: Site, postings: Sequence[Posted]) -> Iterator[bytes]:
    """Postings of one template as one reply, under the header of the last. One file is held at a time."""
    count, head = 0, b""
    for each in postings:
        head = _parts(_content(site.objects, each.digest))[0]
        count += int(head.partition(_COUNT)[2].partition(b"\r\n")[0])
    before, _, rest = head.partition(_COUNT)
    head = before + _COUNT + str(count).encode() + b"\r\n" + rest.partition(b"\r\n")[2]
    return chain([head], (_parts(_content(site.objects, each.digest))[1] for each in postings))


def _content(objects: Objects, digest: str) -> bytes:
    try:
        return objects.get(digest)
    except Refusal as damage:  # which names a stored file, and so is for the log alone
        raise OSError(str(damage)) from None


def _parts(content: bytes) -> tuple[bytes, bytes]:
    end = content.index(b"\r\n", content.index(_LAST_HEADER) + 2) + 2
    return content[:end], content[end:]


@lru_cache(maxsize=3)
def _read(objects: Objects, digest: str) -> pl.DataFrame:
    return read_posting("the posting", _content(objects, digest)).rows


def _states(tariff: Tariff, rows: list[AuctionRow]) -> dict[int, str]:
    """Of those that stand. A stage's clearings add up, and the opening of a rights auction stands beside its result."""
    groups: dict[tuple[bool, str, bool], list[AuctionRow]] = {}
    for row in rows:
        groups.setdefault((row.kind == RIGHTS, row.market, row.round == OPENING), []).append(row)
    states = {}
    for (of_rights, market, _), own in groups.items():
        is_stage = not of_rights and market in tariff.stages
        for row in standing_of(tariff, own) if is_stage else own[-1:]:
            states[row.number] = "provisional" if is_stage and is_provisional(tariff, row) else "current"
    return states


def _title(tariff: Tariff, row: AuctionRow) -> str:
    if row.kind != RIGHTS:
        rule = tariff.stages.get(row.market) or tariff.markets.get(row.market)
        return rule.title if rule else row.market
    versions = (version.rule.auctions for market in tariff.rights_markets.values() for version in market.versions)
    title = next((its[row.market].title for its in versions if row.market in its), row.market)
    return f"{title}: {'opening' if row.round == OPENING else 'results'}"
