"""An auction's result as files, and in words."""

from decimal import Decimal
from pathlib import Path

import polars as pl

from adapters.tables import write_csv
from engine.markets.rights import Result
from engine.wording import show_dollars
from gridsettle.operations.rights.folder import Outcome


def write_outcome(outcome: Outcome, out: Path) -> None:
    """Every table is written, even if it is empty, so that none is left over from an earlier auction."""
    result, market = outcome.result, outcome.result.market
    tables = {
        "afc": market.afc(),
        "awards": result.awards,
        "rejections": outcome.rejections,
        "flowgate_prices": result.flowgate_prices,
        "bus_prices": result.bus_prices,
        "releases": result.releases,
        "release_lines": result.release_lines,
        "retained": result.retained,
        "revenue": result.revenue,
    }
    out.mkdir(parents=True, exist_ok=True)
    if outcome.x_factors is None:
        (out / "x_factors.csv").unlink(missing_ok=True)
    else:
        tables["x_factors"] = outcome.x_factors
    for name, table in tables.items():
        with (out / f"{name}.csv").open("wb") as file:
            write_csv(table, file)
    with (out / "pufs.csv").open("wb") as file:
        for number, capacity in enumerate(market.capacities):
            write_csv(market.pufs(capacity.period), file, header=not number)


def summary(result: Result) -> str:
    bought, sold = (_plain(result.revenue[name].sum()) for name in ("bought_mw", "sold_mw"))
    periods = f" over {len(result.revenue):,} periods" if len(result.revenue) > 1 else ""
    revenue = show_dollars(result.net_revenue)
    return f"Awarded {bought} MW to buyers and {sold} MW to sellers{periods}. Net revenue is {revenue}."


def deficits(result: Result) -> list[str]:
    """Each period's deficit, and what was charged to prevent one."""
    is_path = result.market.settings.pricing == "path"
    cause = "rounding leaves" if is_path else "pricing by bus difference leaves"
    rest = ", which the other periods of its strips cover" * is_path
    short = result.revenue.filter(pl.col("net_revenue") < 0).select("period", "net_revenue").rows()
    notes = [
        f"{cause} a deficit of {show_dollars(-net)}{f' in period {period}' if period else ''}{rest}"
        for period, net in short
    ]
    if charged := sum(Decimal(table["rounding"].sum()) for table in (result.awards, result.releases)):
        notes.append(f"winners are charged {show_dollars(charged)} that rounding to whole steps and cents left short")
    return notes


def verdict(result: Result, bid: str) -> str:
    """Why a bid won or lost. `Result.pricing` has the flowgates behind its price."""
    rows = result.awards.filter(bid=bid)
    if rows["status"][0] == "rejected":
        return f"{bid} was rejected: {result.market.rejections().filter(id=bid, kind='bid')['reason'][0]}."
    first, settings = rows.row(0, named=True), result.market.settings
    named, price = Decimal(rows["bid_price"].sum()), Decimal(rows["price"].sum())
    sells = first["side"] == "sell"
    done = f"{bid} {'sold' if sells else 'bought'} {_plain(first['mw'])} of {_plain(first['bid_mw'])} MW"
    span = f", summed over its {len(rows)} periods" if len(rows) > 1 else ""
    facts = f"{done} from {first['source']} to {first['sink']}."
    facts += f" It {'asked' if sells else 'bid'} {_plain(named)} USD/MW, and the price is {_plain(price)}{span}."
    if charged := Decimal(rows["rounding"].sum() if "rounding" in rows else 0):
        facts += f" Its amount includes {show_dollars(charged)} of what rounding to whole steps and cents left short."
    if bid in result.unfunded:
        return f"{facts} It was left out, since in whole steps the sales would have cost more than the buyers bid."
    if bid in result.held_back:
        return f"{facts} It was held back, since in whole steps the other sales cannot offset its flows."
    if settings.pricing != "path":
        return f"{facts} That is the difference of bus prices; awards follow path prices, which ignore counterflow."
    if abs(named - price) <= Decimal(len(rows)).scaleb(-settings.price_places) / 2:
        return f"{facts} It is at the margin, and got what the flowgates had room for."
    if (named > price) == sells:
        return f"{facts} It lost, since the price is {'lower' if sells else 'higher'}."
    cut = "" if first["status"] == "won" else " Rounding to whole steps left no room for the rest."
    return f"{facts} It won, since the price is {'higher' if sells else 'lower'}.{cut}"


def _plain(number: Decimal | float) -> str:
    return f"{Decimal(number).normalize():,f}"
