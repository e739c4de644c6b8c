"""The tables that an auction makes public, and the postings that the rules shape from them."""

from collections.abc import Collection, Iterator, Mapping

import polars as pl

from engine.markets.reconfiguration.terms import Field, PublicPosting, RightsTerms
from engine.markets.reconfiguration.timetable import Sitting
from engine.markets.rights.market import Market
from engine.numbers.decimals import without_zeros

Tables = Mapping[str, pl.DataFrame]
Points = Mapping[str, Collection[str]]  # the scheduling points, by product


def at_opening(sitting: Sitting, tables: Tables, market: Market, points: Points) -> Tables:
    products = tables["products"]
    times = {name: pl.lit(getattr(sitting, name)) for name in ("opens", "closes", "runs")}
    afc = tables["afc"].unpivot(["forward", "reverse"], index=["period", "flowgate"], variable_name="direction")
    return {
        "window": products.select(pl.min("start"), pl.max("stop"), **times),
        "afc": _timed(afc.rename({"value": "mw"}).sort("period", "flowgate", "direction"), products),
        "pufs": pl.concat(_pufs(market, products, points)),
    }


def at_clearing(tables: Tables) -> Tables:
    named = {"flowgate_prices": "flowgate_prices", "point_prices": "bus_prices", "totals": "revenue"}
    return {name: _timed(tables[own], tables["products"]) for name, own in named.items()}


def postings_of(terms: RightsTerms, sitting: Sitting, public: Tables) -> dict[str, list[pl.DataFrame]]:
    """The rows for each template."""
    about = {"auction": pl.lit(sitting.name), "title": pl.lit(sitting.title), "day": pl.lit(str(sitting.day))}
    found: dict[str, list[pl.DataFrame]] = {}
    for posting in terms.postings:
        if posting.of in public:
            rows = public[posting.of].with_columns(**about)
            rows = rows.with_columns(_column(posting, name) for name in posting.columns)
            found.setdefault(posting.template, []).append(rows.select(*posting.columns))
    return found


def _timed(table: pl.DataFrame, products: pl.DataFrame) -> pl.DataFrame:
    spans = products.select("period", "start", "stop")
    return table.join(spans, on="period", maintain_order="left").rename({"period": "product"})


def _pufs(market: Market, products: pl.DataFrame, points: Points) -> Iterator[pl.DataFrame]:
    """Products in a row that share a base case share one set, which can have a million rows."""
    for _, run in products.group_by(pl.col("base_case").rle_id().alias("run"), maintain_order=True):
        first, last = run["period"][0], run["period"][-1]
        own = market.pufs(first).filter(pl.col("point").is_in(list(points[first]))).drop("period")
        label = pl.lit(first if first == last else f"{first} to {last}")
        yield own.join(run.select(pl.min("start"), pl.max("stop"), product=label), how="cross")


def _column(posting: PublicPosting, name: str) -> pl.Expr:
    def text(part: str | Field) -> pl.Expr:
        if isinstance(part, str):
            return pl.lit(part)
        if part.kind == "time":
            return pl.col(part.name).dt.strftime("%Y-%m-%d %H:%M %Z")
        return without_zeros(pl.col(part.name)) if part.kind == "number" else pl.col(part.name)

    parts = posting.columns[name]
    if len(parts) == 1 and isinstance(parts[0], Field):
        return pl.col(parts[0].name).alias(name)
    return pl.concat_str(pl.lit(""), *map(text, parts)).alias(name)
