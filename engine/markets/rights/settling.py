"""The solver's floats as fixed decimals, and the amounts that follow exactly from those."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

import numpy as np
import polars as pl

from engine.markets.network.factors import Floats
from engine.markets.rights.capacity import Capacity
from engine.markets.rights.clearing import Clearing
from engine.markets.rights.fixed import CENT_PLACES, MW_PLACES, exact, fixed, floats, places_of
from engine.markets.rights.lots import Lots
from engine.markets.rights.market import Market
from engine.markets.rights.result import Result
from engine.markets.rights.shortfall import covered, uncharged
from engine.numbers.decimals import to_decimals
from engine.numbers.exact import Exact

_MW = pl.Decimal(38, MW_PLACES)
_OWNER = ("right", "period", "customer")


def result_of(market: Market, valid: pl.DataFrame, lots: Lots, clearing: Clearing) -> tuple[Result, frozenset[str]]:
    """The result, and the offers that it cannot pay for. It stands only if there are none."""
    settings, capacities, shadow = market.settings, market.capacities, clearing.shadow_prices
    places = settings.price_places
    bus_prices = pl.concat(
        pl.DataFrame({"point": each.factors.points, "period": each.period}, schema=_texts("point", "period"))
        if each.factors.points
        else pl.DataFrame(schema=_texts("point", "period"))
        for each in capacities
    ).with_columns(
        price=fixed(np.concatenate([_at_points(*pair) for pair in zip(capacities, shadow, strict=True)]), places)
    )
    if settings.pricing == "path":
        prices = fixed(_path_prices(valid, lots, shadow), places)
    else:
        start = np.cumsum([0, *(len(each.factors.points) for each in capacities)])[valid["stage"].to_numpy()]
        source, sink = (bus_prices["price"][start + valid[end].to_numpy()] for end in ("source_at", "sink_at"))
        prices = sink - source
    awards = _awards(market, valid, clearing, prices)
    flowgates = _flowgate_prices(capacities, clearing.loads, shadow, places)
    releases, lines, retained = _releases(capacities, flowgates)
    money = (covered if settings.pricing == "path" else uncharged)(awards, releases)
    revenue = _revenue(capacities, money.awards, money.releases)
    held_back, left_out = (frozenset(valid["bid"].filter(flags)) for flags in (clearing.held_back, clearing.left_out))
    tables = money.awards, flowgates, bus_prices, money.releases, lines, retained, revenue
    return Result(market, *tables, held_back, left_out), money.unfunded


def _texts(*names: str) -> dict[str, pl.DataType]:
    return dict.fromkeys(names, pl.String())


def _at_points(capacity: Capacity, shadow: Floats) -> Floats:
    """What it costs to bring 1 MW from the reference bus."""
    prices: Floats = capacity.factors.values @ (shadow[1] - shadow[0])
    return prices


def _path_prices(valid: pl.DataFrame, lots: Lots, shadow: Sequence[Floats]) -> Floats:
    """What a buyer pays, or a seller is paid, in each row's own period."""
    program, prices = lots.program, np.zeros(len(valid))
    stage, lot = valid["stage"].to_numpy(), lots.lot_of_bid[lots.bid_of_row]
    for number, own in enumerate(shadow):
        alone = np.zeros(len(program.limit))
        alone[program.starts[number] : program.starts[number + 1]] = own.ravel()
        prices[stage == number] = program.costs(alone)[lot[stage == number]]
    return np.where(program.sells[lot], -prices, prices)


def _awards(market: Market, valid: pl.DataFrame, clearing: Clearing, prices: pl.Series) -> pl.DataFrame:
    step = market.settings.step_mw
    steps = pl.Series(clearing.steps)
    mw = Exact(steps).scaled(Fraction(step))
    sign = Exact(pl.Series(np.where((valid["side"] == "sell").to_numpy(), -1, 1)))
    status = pl.when(steps == 0).then(pl.lit("lost")).when(steps < pl.col("steps")).then(pl.lit("partial"))
    terms = "bid", "period", "customer", "side", "right", "source", "sink"
    asked = pl.col("mw").alias("bid_mw"), pl.col("price").alias("bid_price")
    awards = valid.select(
        *terms,
        *asked,
        mw=to_decimals(mw, places_of(step)),
        price=prices,
        amount=to_decimals(mw * exact(prices) * sign, CENT_PLACES),
        status=status.otherwise(pl.lit("won")),
    )
    if len(valid) == len(market.bids):
        return awards
    nothing = {name: pl.lit(value, awards.schema[name]) for name, value in (("mw", 0), ("price", None), ("amount", 0))}
    rejected = market.bids.drop_nulls("reason").select(*terms, *asked, **nothing, status=pl.lit("rejected"))
    return pl.concat([awards, rejected.sort(pl.all())]).sort("bid", maintain_order=True)


def _flowgate_prices(
    capacities: Sequence[Capacity], loads: Floats, shadow: Sequence[Floats], places: int
) -> pl.DataFrame:
    rows = pl.concat(
        pl.DataFrame({"flowgate": each.factors.flowgates, "period": each.period, "direction": direction})
        for each in capacities
        for direction in ("forward", "reverse")
    )
    afc, for_sale = (np.hstack([getattr(each, name).ravel() for each in capacities]) for name in ("afc", "for_sale"))
    return rows.with_columns(
        afc=fixed(afc, MW_PLACES),
        released_mw=fixed(for_sale - afc, MW_PLACES),
        awarded_mw=fixed(loads, MW_PLACES),
        price=fixed(np.concatenate([own.ravel() for own in shadow]), places),
    )


def _releases(
    capacities: Sequence[Capacity], flowgates: pl.DataFrame
) -> tuple[pl.DataFrame, pl.DataFrame, pl.DataFrame]:
    """Each release's payment, the priced flowgates that make it up, and the right that is retained."""
    owners: list[tuple[str, str, str]] = []
    ranges: list[tuple[str | Decimal | None, ...]] = []
    owner, row, mw = [np.zeros(0, dtype=np.int64)], [np.zeros(0, dtype=np.int64)], [np.zeros(0)]
    is_priced, start = floats(flowgates["price"]) > 0, 0
    for capacity in capacities:
        for release in capacity.releases:
            paid = np.flatnonzero(is_priced[start : start + release.mw.size] & (release.mw.ravel() > 0))
            owner.append(np.full(len(paid), len(owners)))
            row.append(start + paid)
            mw.append(release.mw.ravel()[paid])
            owners.append((release.right, capacity.period, release.customer))
            kept = release.retained
            ranges += [(*owners[-1], each.point, each.min_mw, each.max_mw, kept.cap_mw) for each in kept.ranges]
        start += capacity.afc.size
    releases = pl.DataFrame(owners, schema=_texts(*_OWNER), orient="row")
    whose, gates = pl.Series(np.concatenate(owner), dtype=pl.UInt32), flowgates[np.concatenate(row)]
    lines = releases[whose].with_columns(
        gates["flowgate"], gates["direction"], mw=fixed(np.concatenate(mw), MW_PLACES), price=gates["price"]
    )
    value = (exact(lines["mw"]) * exact(lines["price"])).sum_by(whose, len(owners))
    schema = {**_texts(*_OWNER, "point"), "min_mw": _MW, "max_mw": _MW, "cap_mw": _MW}
    retained = pl.DataFrame(ranges, schema=schema, orient="row").sort("period", "right", "point")
    return releases.with_columns(amount=to_decimals(-value, CENT_PLACES)), lines, retained


def _revenue(capacities: Sequence[Capacity], awards: pl.DataFrame, releases: pl.DataFrame) -> pl.DataFrame:
    def total(column: str, side: str) -> pl.Expr:
        return pl.col(column).filter(pl.col("side") == side).sum()

    traded = awards.filter(pl.col("mw") > 0).group_by("period")
    totals = traded.agg(
        bought_mw=total("mw", "buy"),
        sold_mw=total("mw", "sell"),
        purchases=total("amount", "buy"),
        sales=total("amount", "sell"),
    )
    periods = pl.DataFrame({"period": [each.period for each in capacities]})
    for part in (totals, releases.group_by("period").agg(releases=pl.sum("amount"))):
        periods = periods.join(part, on="period", how="left", maintain_order="left")
    periods = periods.with_columns(pl.exclude("period").fill_null(strategy="zero"))
    return periods.with_columns(net_revenue=pl.col("purchases") + pl.col("sales") + pl.col("releases"))
