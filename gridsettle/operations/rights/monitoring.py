"""Reports for the market monitor, and proposed X-factors."""

from collections import Counter, defaultdict
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import polars as pl

from adapters.tables import read_csv
from engine.local_time import Days
from engine.markets.reconfiguration.inventory import to_mw
from engine.markets.reconfiguration.timetable import Sitting
from engine.markets.rights import propose_x_factors
from engine.markets.rights.long_tables import history_of
from engine.numbers.decimals import to_dollars
from engine.problems import refuse
from gridsettle.operations.rights.entries import Event, entry_of, inventory_of, rows_where
from gridsettle.operations.rights.holding import assembly_of
from gridsettle.operations.rights.views import MW, TEXT, standing, table
from gridsettle.operations.site import Site
from gridsettle.store.auction_tables import AuctionRow
from gridsettle.store.auctions import stored_table
from gridsettle.store.rights_tables import RightEntryRow

EVERYWHERE = "(all)"

_PERCENT = pl.Decimal(38, 1)


def concentration(site: Site, days: Days) -> pl.DataFrame:
    """Each customer's share of the registry's MWh in these days: of all of them, and of those into each sink."""
    holdings, terms = standing(site)
    with site.database.reading() as session:
        inventory = inventory_of(session, holdings, terms, days)
    held: dict[tuple[bool, str], Counter[str]] = defaultdict(Counter)
    for right in (right for right in inventory.rights if right not in inventory.existing):
        for position in inventory.positions(right):
            for key in ((False, EVERYWHERE), (True, position.sink)):
                held[key][position.customer] += int(position.tradable.sum())
    rows = []
    for (_, sink), owners in sorted(held.items()):
        shares = {customer: Fraction(100 * units, owners.total()) for customer, units in owners.items() if units}
        index = round(sum(share**2 for share in shares.values()))
        for customer, share in sorted(shares.items(), key=lambda item: (-item[1], item[0])):
            rows.append((sink, customer, to_mw(owners[customer]), _tenths(share), index))
    return table(rows, sink=TEXT, customer=TEXT, mwh=MW, share_percent=_PERCENT, hhi=pl.Int64())


def patterns(site: Site, days: Days) -> pl.DataFrame:
    """What each customer traded for these days, in MWh. What is resold was itself bought or transferred in."""
    holdings, terms = standing(site)
    totals: dict[str, Counter[str]] = defaultdict(Counter)
    with site.database.reading() as session:
        inventory = inventory_of(session, holdings, terms, days)
        rows = rows_where(session, RightEntryRow.last_day >= days.first, RightEntryRow.first_day <= days.last)
        acquired = {row.right_id for row in rows if row.event in (Event.BOUGHT, Event.RECEIVED)}
        for row in rows:
            units = abs(row.micro_mw) * int(inventory.hours.of(entry_of(row).block).sum())
            totals[row.customer][row.event] += units
            totals[row.customer]["resold"] += units * (row.event in _GIVING and row.right_id in acquired)
        for number in sorted({row.auction_number for row in rows if row.auction_number}):
            _add_money(totals, site, session.get_one(AuctionRow, number), holdings.tariff.local_time.span(days))
    found = []
    for customer, own in sorted(totals.items()):
        taken = own[Event.BOUGHT] + own[Event.RECEIVED]
        energy = (to_mw(own[name]) for name in (Event.BOUGHT, Event.SOLD, Event.RECEIVED, Event.TRANSFERRED, "resold"))
        share = _tenths(Fraction(100 * own["resold"], taken)) if taken else None
        found.append((customer, *energy, share, to_dollars(own["buy"]), to_dollars(-own["sell"])))
    mwh = dict.fromkeys(("bought", "sold", "transferred_in", "transferred_out", "resold"), MW)
    return table(
        found, customer=TEXT, **mwh, resold_percent=_PERCENT, paid=pl.Decimal(38, 2), received=pl.Decimal(38, 2)
    )


def x_factors(site: Site, sitting: Sitting, flows: Path) -> pl.DataFrame:
    """Each past flow counts for the products of its kind, peak or off-peak."""
    if sitting.day_ahead:
        raise refuse("X-factors are proposed for the two-step AFC", hint="Name an auction that is not day-ahead.")
    tariff, notices = site.tariff(), list[str]()
    given = read_csv(flows.name, "flows", flows.read_bytes())
    history = history_of(given, notices)
    with site.database.reading() as session:
        assembly, _ = assembly_of(session, site, tariff, sitting)
    if (kinds := history["period"].drop_nulls().unique()).len():
        if unknown := sorted(set(kinds) - {"peak", "off_peak"}):
            raise refuse(f"a past flow's period is {unknown[0]}, but must be peak, off_peak or blank")
        labels = pl.DataFrame({"label": assembly.products.labels}).with_columns(
            period=pl.col("label").str.slice(pl.col("label").str.find(" ") + 1)
        )
        dated = history.join(labels, on="period").select("flowgate", period="label", mw="mw")
        history = pl.concat([history.filter(pl.col("period").is_null()), dated])
    terms = assembly.terms
    return propose_x_factors(
        assembly.before_bids(), history, confidence=terms.x_factor_confidence, places=terms.x_factor_places
    ).rename({"period": "product"})


_GIVING = (Event.SOLD, Event.TRANSFERRED)


def _add_money(totals: dict[str, Counter[str]], site: Site, auction: AuctionRow, span: tuple[int, int]) -> None:
    """In cents, for the products that begin in the span."""
    products = stored_table(site.objects, auction, "products")
    wanted = products.filter(pl.col("start").dt.epoch("s").is_between(*span, closed="left"))["period"]
    awards = stored_table(site.objects, auction, "awards").filter(
        pl.col("period").is_in(wanted.implode()), pl.col("mw") > 0
    )
    for customer, side, usd in awards.group_by("customer", "side").agg(pl.sum("amount")).iter_rows():
        totals[customer][side] += int(usd * 100)


def _tenths(percent: Fraction) -> Decimal:
    return Decimal(f"{round(percent * 10)}e-1")
