"""Stored auctions."""

import json
from collections.abc import Mapping
from datetime import date

import polars as pl
from sqlmodel import Session, col, func, select

from gridsettle.store.auction_tables import AuctionRow, OasisPostingRow
from gridsettle.store.objects import Objects


def auctions_of(session: Session, market: str | None = None, day: date | None = None) -> list[AuctionRow]:
    query = select(AuctionRow).order_by(col(AuctionRow.number))
    query = query if market is None else query.where(AuctionRow.market == market)
    return list(session.exec(query if day is None else query.where(AuctionRow.day == day)))


def next_number(session: Session) -> int:
    return (session.exec(select(func.max(AuctionRow.number))).one() or 0) + 1


def put_tables(objects: Objects, tables: Mapping[str, pl.DataFrame]) -> str:
    return json.dumps({name: objects.put_table(table) for name, table in tables.items()})


def stored_tables(objects: Objects, auction: AuctionRow) -> dict[str, pl.DataFrame]:
    return {name: objects.get_table(digest) for name, digest in json.loads(auction.tables).items()}


def auction_digests(session: Session) -> set[str]:
    """Every stored file that an auction names."""
    found = set(session.exec(select(OasisPostingRow.digest)))
    for auction in auctions_of(session):
        found |= {auction.rules_digest, *json.loads(auction.tables).values()}
    return found
