"""Stored auctions."""

import json
from collections.abc import Mapping
from datetime import date

import polars as pl
from sqlmodel import Session, col, func, select

from gridsettle.store.auction_tables import OPENING, RIGHTS, AuctionRow, OasisPostingRow
from gridsettle.store.objects import Objects
from gridsettle.store.rights_tables import BaseCaseRow


def auctions_of(
    session: Session, kind: str | None = None, market: str | None = None, day: date | None = None
) -> list[AuctionRow]:
    query = select(AuctionRow).order_by(col(AuctionRow.number))
    query = query if kind is None else query.where(AuctionRow.kind == kind)
    query = query if market is None else query.where(AuctionRow.market == market)
    return list(session.exec(query if day is None else query.where(AuctionRow.day == day)))


def cleared_rights(session: Session, name: str, day: date) -> AuctionRow | None:
    return next((row for row in auctions_of(session, RIGHTS, name, day) if row.round != OPENING), None)


def next_number(session: Session) -> int:
    return (session.exec(select(func.max(AuctionRow.number))).one() or 0) + 1


def put_tables(objects: Objects, tables: Mapping[str, pl.DataFrame]) -> str:
    return json.dumps({name: objects.put_table(table) for name, table in tables.items()})


def stored_tables(objects: Objects, auction: AuctionRow) -> dict[str, pl.DataFrame]:
    return {name: objects.get_table(digest) for name, digest in json.loads(auction.tables).items()}


def stored_table(objects: Objects, auction: AuctionRow, name: str) -> pl.DataFrame:
    return objects.get_table(json.loads(auction.tables)[name])


def scanned_table(objects: Objects, auction: AuctionRow, name: str) -> pl.LazyFrame:
    return objects.scan_table(json.loads(auction.tables)[name])


def has_tables(objects: Objects, auction: AuctionRow, tables: Mapping[str, pl.DataFrame]) -> bool:
    stored = stored_tables(objects, auction)
    return all(table.equals(stored[name]) for name, table in tables.items())


def add_postings(session: Session, objects: Objects, auction: AuctionRow, files: Mapping[str, bytes]) -> None:
    """`files` is by template."""
    for template, content in files.items():
        session.add(OasisPostingRow(auction_number=auction.number, template=template, digest=objects.put(content)))


def auction_digests(session: Session) -> set[str]:
    """Every stored file that an auction or a base case names."""
    found = set(session.exec(select(OasisPostingRow.digest)))
    for auction in auctions_of(session):
        found |= {auction.rules_digest, *json.loads(auction.tables).values()}
    for files in session.exec(select(BaseCaseRow.files)):
        found |= set(json.loads(files).values())
    return found
