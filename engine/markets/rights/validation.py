"""Which bids may enter. An invalid bid is rejected alone, with the first reason found, and a strip as a whole."""

from collections.abc import Collection, Mapping
from fractions import Fraction

import polars as pl

from engine.markets.rights.fixed import exact
from engine.markets.rights.limits import over_limits
from engine.markets.rights.records import BID_NUMBERS, BID_TEXTS, Auction, Settings, in_period
from engine.numbers.exact import Exact

# Beyond these, a float could not tell one step of MW or of price from the next.
MOST_MW = 10**6
MOST_PRICE = 10**7

Rule = tuple[pl.Expr, pl.Expr]  # what is wrong, and how to say it


def validated(auction: Auction, points: Mapping[str, Collection[str]]) -> pl.DataFrame:
    """A row for each bid and period, in that order, whose `reason` is null if the bid is valid.

    `stage` is the period's position in `points`. `steps` is the MW in steps, and `units` the price in its last place.
    """
    settings = auction.settings
    blank_is_null = pl.col(BID_TEXTS[1:]).replace("", None)
    given = auction.bids.select(*BID_TEXTS, *BID_NUMBERS).with_columns(blank_is_null)
    labels = pl.DataFrame({"period": list(points)}, schema={"period": pl.String})
    everywhere = given.filter(pl.col("period").is_null()).drop("period").join(labels, how="cross")
    rows = pl.concat([given.drop_nulls("period"), everywhere.select(given.columns)])
    steps = exact(rows["mw"]).scaled(1 / Fraction(settings.step_mw))
    units = exact(rows["price"]).scaled(Fraction(10**settings.price_places))
    rows = rows.with_columns(steps=_if_whole(steps), units=_if_whole(units))
    rows = rows.join(labels.with_row_index("stage"), on="period", how="left")
    rows = rows.join(_inventory(auction, points), on=["period", "right"], how="left")

    rules = [*_own_rules(settings, points), *_sale_rules(), *_strip_rules()]
    theirs = pl.col("bid").replace_strict(dict(auction.rejected), default=None, return_dtype=pl.String)
    rows = rows.with_columns(reason=theirs if auction.rejected else pl.lit(None, pl.String))
    # Wording every row's reasons would cost more than the auction does, so rules that nothing breaks are left out.
    broken = rows.select(wrong.any().alias(str(number)) for number, (wrong, _) in enumerate(rules)).row(0)
    for (wrong, why), is_broken in zip(rules, broken, strict=True):
        if is_broken:
            rows = rows.with_columns(reason=pl.coalesce("reason", pl.when(wrong).then(why).min().over("bid")))
    rows = rows.sort("bid", "stage", "period")
    if late := over_limits(auction, rows.filter(pl.col("reason").is_null())):
        rows = rows.with_columns(reason=pl.coalesce("reason", pl.col("bid").replace_strict(late, default=None)))
    return rows.select(*given.columns, "stage", "steps", "units", "reason")


def _if_whole(numbers: Exact) -> pl.Series:
    whole = numbers.floor()
    found = whole.numerator.cast(pl.Int64, strict=False)
    return found.scatter((~(numbers - whole).is_zero()).arg_true(), None)


def _inventory(auction: Auction, periods: Collection[str]) -> pl.DataFrame:
    offered = set(auction.bids["right"].drop_nulls())
    rights = [right for right in auction.rights if right.name in offered]
    rows = [
        (period, right.name, right.customer, right.kind, right.source, right.sink)
        for period in periods
        for right in in_period(rights, period)
    ]
    columns = ("period", "right", "holder", "kind", "right_source", "right_sink")
    return pl.DataFrame(rows, schema=dict.fromkeys(columns, pl.String), orient="row")


def _own_rules(settings: Settings, points: Mapping[str, Collection[str]]) -> list[Rule]:
    side, mw, price = pl.col("side"), pl.col("mw").cast(pl.Float64), pl.col("price").cast(pl.Float64)
    rules = [
        (pl.col(name).is_null(), pl.lit(f"it has no {name}"))
        for name in ("customer", "side", "source", "sink", "mw", "price")
    ]
    rules += [
        (~side.is_in(["buy", "sell"]), pl.format("its side is {}, not buy or sell", side)),
        (pl.col("stage").is_null(), pl.format("period {} is not in this auction", "period")),
        *((_unknown(end, points), pl.format("{} is an unknown bus or hub", end)) for end in ("source", "sink")),
        (pl.col("source") == pl.col("sink"), pl.lit("its source and sink are the same")),
        (mw <= 0, pl.lit("its MW must be more than zero")),
        (mw > MOST_MW, pl.lit(f"it is for more than {MOST_MW:,} MW")),
        (price.abs() > MOST_PRICE, pl.lit(f"its price is beyond {MOST_PRICE:,} USD/MW")),
        (pl.col("steps").is_null(), pl.lit(f"its MW is not a multiple of {settings.step_mw}")),
        (pl.col("units").is_null(), pl.lit(f"its price has more than {settings.price_places} decimal places")),
        ((side == "buy") & pl.col("right").is_not_null(), pl.lit("it is a bid to buy, but names a right")),
    ]
    if (cap := settings.price_cap) is not None:
        most = int(min(Fraction(cap), MOST_PRICE) * 10**settings.price_places)
        rules.append((pl.col("units") > most, pl.lit(f"its price is above the cap of {cap} USD/MW")))
    return rules


def _unknown(end: str, points: Mapping[str, Collection[str]]) -> pl.Expr:
    periods: dict[frozenset[str], list[str]] = {}
    for period, known in points.items():
        periods.setdefault(frozenset(known), []).append(period)
    return pl.any_horizontal(
        pl.col("period").is_in(labels) & ~pl.col(end).is_in(list(known)) for known, labels in periods.items()
    )


def _sale_rules() -> list[Rule]:
    elsewhere = (pl.col("source") != pl.col("right_source")) | (pl.col("sink") != pl.col("right_sink"))
    during = pl.when(pl.col("period") != "").then(pl.format(" in period {}", "period")).otherwise(pl.lit(""))
    # A stranger is told the same whether or not the right exists, since holdings are private.
    not_held = pl.col("holder").ne_missing(pl.col("customer"))
    rules = [
        (pl.col("right").is_null(), pl.lit("it is a sale, but names no right")),
        (not_held, pl.format("{} holds no right {}{}", "customer", "right", during)),
        (pl.col("kind") != "IWR", pl.format("{} is an existing right, and must first be translated", "right")),
        (elsewhere, pl.format("{} runs from {} to {}", "right", "right_source", "right_sink")),
    ]
    return [((pl.col("side") == "sell") & wrong, why) for wrong, why in rules]


def _strip_rules() -> list[Rule]:
    def differs(name: str) -> pl.Expr:
        return pl.col(name).ne_missing(pl.col(name).first().over("bid"))

    return [
        (pl.len().over("bid", "period") > 1, pl.lit("its id is used twice for the same period")),
        *(
            (differs(name), pl.lit(f"its periods do not all have the same {name}"))
            for name in ("customer", "side", "source", "sink")
        ),
        (differs("steps"), pl.lit("its periods are not all for the same MW")),
    ]
