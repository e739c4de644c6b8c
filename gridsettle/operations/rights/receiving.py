"""Bids that no auction will see. Their customers are told as they come in."""

from collections.abc import Sequence
from datetime import date, datetime

import polars as pl
from sqlmodel import Session

from engine.intake.pieces import Piece
from engine.markets.reconfiguration.terms import sitting_of
from engine.problems import Refusal
from engine.tariff.model import Tariff
from gridsettle.operations.auctions.announcing import listed
from gridsettle.operations.notices import OPERATOR, notify
from gridsettle.operations.site import Site
from gridsettle.store.auctions import cleared_rights


def turn_away(session: Session, site: Site, tariff: Tariff, pieces: Sequence[Piece]) -> list[str]:
    """The same, as notices for whoever imports them."""
    versions = [version.rule.lists for market in tariff.rights_markets.values() for version in market.versions]
    names, notices, now = {name for lists in versions for name in (lists.bids, lists.retained)}, [], site.clock()
    for piece in pieces:
        if piece.table not in names or not piece.day:
            continue
        own = tariff.lists[piece.table].id
        for (auction,), rows in piece.read().group_by("auction", maintain_order=True):
            if reason := _why_not(session, tariff, str(auction), piece.day, now):
                notices.append(f"{piece.origin.file}:{rows['#line'][0]}: {_counted(len(rows))} rejected: {reason}")
                for (customer,), its in rows.group_by("customer", maintain_order=True):
                    lines = listed(f"{own} {{id}}", its.select(id=pl.col(own)))
                    text = "\n".join([f"These are rejected, since {reason}", *lines])
                    notify(
                        session, now, str(customer) or OPERATOR, f"Rejected: {tariff.lists[piece.table].title}", text
                    )
    return notices


def _why_not(session: Session, tariff: Tariff, auction: str, day: date, now: datetime) -> str:
    try:
        sitting = sitting_of(tariff, auction, day)
    except Refusal as refusal:
        return f"{refusal.problems[0].cause}. {refusal.problems[0].hint}".strip()
    if now >= sitting.closes:
        return f"{sitting} closed at {sitting.closes:%Y-%m-%d %H:%M %Z}."
    return f"{sitting} has been cleared." if cleared_rights(session, auction, day) else ""


def _counted(rows: int) -> str:
    return "1 row is" if rows == 1 else f"{rows:,} rows are"
