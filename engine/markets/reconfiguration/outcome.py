"""What a cleared auction leaves behind: tables to keep, changes to the registry, and input for settlement."""

from collections.abc import Iterator, Mapping
from datetime import date

import numpy as np
import polars as pl

from engine.local_time import LocalTime
from engine.markets.network.factors import Factors
from engine.markets.reconfiguration.assembly import Assembled, Assembly
from engine.markets.reconfiguration.inventory import Entry, to_units
from engine.markets.reconfiguration.submissions import block_of
from engine.markets.reconfiguration.subscriptions import FLEXIBLE
from engine.markets.reconfiguration.terms import RightsTerms
from engine.markets.reconfiguration.timetable import Sitting
from engine.markets.rights.capacity import Capacity
from engine.markets.rights.market import Market
from engine.markets.rights.records import Settings
from engine.markets.rights.result import Result
from engine.tariff.model import Tariff

Tables = dict[str, pl.DataFrame]

_OF_RESULT = ("awards", "flowgate_prices", "bus_prices", "releases", "release_lines", "retained", "revenue")
_KEPT_OUT = ("held_back", "unfunded")


def opening_tables(assembly: Assembly, market: Market) -> Tables:
    products, local_time = assembly.products, assembly.products.hours.local_time
    start, stop = (_moments(edge, local_time) for edge in products.spans)
    numbers = [assembly.grid.numbers[label] for label in products.labels]
    sold = {"period": products.labels, "start": start, "stop": stop, "hours": products.lengths, "base_case": numbers}
    return {"products": pl.DataFrame(sold), "afc": market.afc()}


def result_tables(assembly: Assembly, assembled: Assembled, result: Result) -> Tables:
    """Prices are kept for each product's scheduling points alone. Any other would show that a right ends there."""
    tables = {name: getattr(result, name) for name in _OF_RESULT}
    for name in ("releases", "release_lines", "retained"):
        tables[name] = tables[name].with_columns(pl.col("right").str.strip_suffix(FLEXIBLE))
    tables["bus_prices"] = pl.concat(
        tables["bus_prices"].filter(pl.col("point").is_in(list(assembly.grid.points[each.period])), period=each.period)
        for each in result.market.capacities
    )
    known = pl.col("period").is_in(assembly.products.labels)
    tables["awards"] = tables["awards"].with_columns(pl.when(known).then("period"))
    more = {"rejections": _rejections(assembled, result), "binding": _binding(result)}
    more |= {name: pl.DataFrame({"bid": sorted(getattr(result, name))}, {"bid": pl.String}) for name in _KEPT_OUT}
    return opening_tables(assembly, result.market) | tables | more


def recalled(tables: Mapping[str, pl.DataFrame], settings: Settings, bid: str) -> Result:
    """As much of the result as says why one bid won or lost."""
    awards, capacities, priced = tables["awards"].filter(bid=bid), [], []
    ends = sorted({*awards["source"].drop_nulls(), *awards["sink"].drop_nulls()})
    for period in awards.filter(pl.col("status") != "rejected")["period"]:
        own = (
            tables["binding"].filter(pl.col("period") == period, pl.col("point").is_in(ends)).sort("point", "flowgate")
        )
        gates = tuple(own["flowgate"].unique().sort())
        factors = Factors(tuple(ends), gates, own["puf"].to_numpy().reshape(len(ends), len(gates)))
        capacities.append(Capacity(period, factors, np.zeros((2, len(gates))), np.zeros((2, len(gates)))))
        prices = tables["flowgate_prices"].filter(pl.col("period") == period, pl.col("flowgate").is_in(gates))
        priced.append(prices.sort("direction", "flowgate"))
    reasons = tables["rejections"].filter(kind="bid").sort("at_clearing", descending=True).unique("id", keep="first")
    market = Market(settings, tuple(capacities), reasons.rename({"id": "bid"}))
    prices = pl.concat([tables["flowgate_prices"].clear(), *priced])
    parts = {name: tables[name] for name in _OF_RESULT} | {"awards": awards, "flowgate_prices": prices}
    held_back, unfunded = (frozenset(tables[name]["bid"] if name in tables else ()) for name in _KEPT_OUT)
    return Result(market, held_back=held_back, unfunded=unfunded, **parts)


def trades(sitting: Sitting, assembled: Assembled, result: Result) -> Iterator[tuple[str, Entry]]:
    """Each winning bid's id and entry. A purchase makes a new right, which has no id yet."""
    won = result.awards.filter(pl.col("mw") > 0).unique("bid").select("bid", won="mw")
    for row in assembled.bids.join(won, on="bid").sort("bid").iter_rows(named=True):
        block = block_of(row, sitting.sells)
        units = to_units(row["won"]) * (-1 if row["side"] == "sell" else 1)
        yield row["bid"], Entry(row["right"], row["customer"], row["source"], row["sink"], block, units)


def unsold(assembly: Assembly, assembled: Assembled, result: Result) -> Iterator[tuple[str, Entry]]:
    """Each offer of an existing right that was not sold in full. AFC was worked out without it, so it stays an IWR."""
    offers = result.awards.filter(pl.col("status").is_in(["lost", "partial"]), side="sell").unique("bid")
    left = offers.select("bid", left=pl.col("bid_mw") - pl.col("mw"))
    for row in assembled.bids.join(left, on="bid").sort("bid").iter_rows(named=True):
        if row["right"] in assembly.inventory.existing:
            block, units = block_of(row, assembly.sitting.sells), to_units(row["left"])
            yield row["bid"], Entry(row["right"], row["customer"], row["source"], row["sink"], block, units)


def settlement_input(
    tariff: Tariff, terms: RightsTerms, auction: str, day: date, awards: pl.DataFrame, releases: pl.DataFrame
) -> Tables:
    """By the name of each input that has any rows. All are for the auction's own day.

    Rules that name no input for the charges for rounding get them as negative payments for releases.
    """
    won, results, rounding = awards.filter(pl.col("mw") > 0), terms.results, pl.col("rounding")
    bid, right, paid = pl.col("bid"), pl.col("right"), rounding - pl.col("amount")
    charged_in, charge = (results.rounding, rounding) if results.rounding else (results.released, -rounding)
    parts = [
        (results.bought, won.filter(side="buy"), bid, pl.col("mw")),
        (results.sold, won.filter(side="sell"), bid, pl.col("mw")),
        (results.price, won, bid, pl.col("price")),
        (results.released, releases.filter(paid != 0), right, paid),
        (charged_in, won.filter(rounding != 0), "rounding of bid " + bid, charge),
        (charged_in, releases.filter(rounding != 0), "rounding of release " + right, charge),
    ]
    start = pl.lit(tariff.timekeeper.start_of(day).isoformat())
    found: dict[str, list[pl.DataFrame]] = {}
    for name, rows, own, value in parts:
        customer, award = tariff.inputs[name].type.dimensions
        key = pl.concat_str(pl.lit(auction), own, "period", separator=" ", ignore_nulls=True).str.strip_chars()
        if len(rows):
            keys = pl.col("customer").alias(customer), key.alias(award)
            found.setdefault(name, []).append(rows.select(*keys, interval_start=start, value=value))
    return {name: pl.concat(tables) for name, tables in found.items()}


def _moments(instants: np.ndarray, local_time: LocalTime) -> pl.Series:
    return local_time.moments(pl.Series(instants))


def _rejections(assembled: Assembled, result: Result) -> pl.DataFrame:
    """`at_clearing` tells the reason of a bid that stood from that of a faulty row with the same id."""
    retained = [
        (right, "retained right", customer, *at) for (right, customer), at in assembled.retentions.places.items()
    ]
    places = assembled.bids.select(id="bid", kind=pl.lit("bid"), customer="customer", file="file", line="line")
    places = pl.concat([places, pl.DataFrame(retained, places.schema, orient="row")])
    own = result.market.rejections().with_columns(
        pl.when(kind="bid").then("id").otherwise(pl.col("id").str.strip_suffix(FLEXIBLE))
    )
    own = own.join(places, on=["id", "kind", "customer"], how="left").with_columns(at_clearing=True)
    return pl.concat([own, assembled.rejections.with_columns(at_clearing=False)]).sort(pl.all())


def _binding(result: Result) -> pl.DataFrame:
    """The unrounded PUFs of the flowgates that have a price, at the points that were bid."""
    schema = {**dict.fromkeys(("period", "point", "flowgate"), pl.String()), "puf": pl.Float64()}
    parts, priced = [pl.DataFrame(schema=schema)], result.flowgate_prices.filter(pl.col("price") > 0)
    used = {*result.awards["source"].unique(), *result.awards["sink"].unique()}
    for capacity in result.market.capacities:
        factors, wanted = capacity.factors, set(priced.filter(period=capacity.period)["flowgate"])
        points = [place for place, name in enumerate(factors.points) if name in used]
        gates = [place for place, name in enumerate(factors.flowgates) if name in wanted]
        point, gate = (each.ravel() for each in np.meshgrid(np.array(points, int), np.array(gates, int), indexing="ij"))
        names = pl.Series(factors.points, dtype=pl.String)[point], pl.Series(factors.flowgates)[gate]
        columns = pl.repeat(capacity.period, len(point), eager=True), *names, pl.Series(factors.values[point, gate])
        parts.append(pl.DataFrame(dict(zip(schema, columns, strict=True)), schema))
    return pl.concat(parts)
