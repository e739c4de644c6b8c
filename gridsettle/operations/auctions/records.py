"""Finding and listing stored auctions."""

import json
from datetime import date

import polars as pl

from engine.markets.rules import Market
from engine.problems import did_you_mean, refuse
from engine.tariff.model import Tariff
from gridsettle.auction import Auction
from gridsettle.operations.arguments import to_day
from gridsettle.operations.rule_sources import checked_tariff
from gridsettle.operations.site import Site
from gridsettle.store.auction_tables import BY_HAND, DISPATCH, OPENING, RESERVES, AuctionRow
from gridsettle.store.auctions import auctions_of, stored_tables


def market_named(tariff: Tariff, name: str | None) -> Market:
    if name is None and len(tariff.markets) == 1:
        return next(iter(tariff.markets.values()))
    if name is None and tariff.markets:
        raise refuse(f"{tariff.name} has several markets", hint=f"Name one of {', '.join(tariff.markets)}.")
    if name is None or name not in tariff.markets:
        raise refuse(f"{tariff.name} has no market {name or ''}".strip(), hint=did_you_mean(name or "", tariff.markets))
    return tariff.markets[name]


def find(site: Site, auction: int | date | str, market: str | None) -> AuctionRow:
    text = str(auction)
    with site.database.reading() as session:
        if text.isascii() and text.isdigit() and len(text) < 10:
            found, what = [each for each in [session.get(AuctionRow, int(text))] if each], text
        else:
            found, what = auctions_of(session, RESERVES, market, to_day(text)), f"for {text}"
    if not found:
        raise refuse(f"there is no auction {what}", hint="`gridsettle auction list` lists them.")
    if len(markets := sorted({each.market for each in found})) > 1:
        raise refuse(f"there are several auctions {what}", hint=f"Name a market: {', '.join(markets)}.")
    return found[-1]


def rules_of(site: Site, row: AuctionRow) -> Tariff:
    return checked_tariff(site.settings.tariff, json.loads(site.objects.get(row.rules_digest)))


def recall(site: Site, row: AuctionRow, notices: tuple[str, ...] = ()) -> Auction:
    if row.kind == DISPATCH:
        raise refuse(
            f"auction {row.number} is a dispatch", hint=f"See: gridsettle dispatch show {row.market} {row.day}"
        )
    if row.kind != RESERVES:
        hint = f"See: gridsettle rights results {row.market} {row.day}"
        raise refuse(f"auction {row.number} is of transmission rights", hint=hint)
    tariff = rules_of(site, row)
    return Auction(row.market, stored_tables(site.objects, row), tariff.local_time, row.number, row.day, notices)


def list_auctions(site: Site) -> pl.DataFrame:
    with site.database.reading() as session:
        auctions = auctions_of(session)
    latest = {(each.market, each.day): each.number for each in auctions}
    rows = [
        (
            each.number,
            each.market,
            each.day,
            {BY_HAND: "by hand", OPENING: "opening"}.get(each.round, str(each.round)),
            each.cleared_at,
            each.short,
            latest[each.market, each.day] == each.number,
        )
        for each in auctions
    ]
    names = {"auction": pl.Int64(), "market": pl.String(), "day": pl.Date(), "round": pl.String()}
    schema = {**names, "cleared_at": pl.Datetime("us", "UTC"), "short": pl.Boolean(), "latest": pl.Boolean()}
    return pl.DataFrame(rows, schema, orient="row")
