"""Charge type 64750 written by hand in Polars, as the yardstick for the benchmark. Prints each customer's total.

Usage: python benchmarks/polars_peer.py FOLDER

It knows the columns and decimal places of the files from make_day.py, and checks nothing.
"""

import sys
from pathlib import Path

import polars as pl

ENERGY_PLACES, PRICE_PLACES = 3, 5
UNITS_PER_CENT = 10 ** (ENERGY_PLACES + PRICE_PLACES - 2)


def scan(folder: Path, name: str) -> pl.LazyFrame:
    places = PRICE_PLACES if name.endswith("_price") else ENERGY_PLACES
    types = pl.Schema({"resource": pl.Categorical(), "node": pl.Categorical(), "value": pl.Decimal(18, places)})
    return pl.scan_csv(folder / f"{name}.csv", schema_overrides=types)


def instants(folder: Path) -> pl.LazyFrame:
    """Parsing each distinct time once and joining is much faster than parsing it in every row."""
    epoch = pl.col("interval_start").str.to_datetime("%Y-%m-%dT%H:%M%:z").dt.epoch("s")
    return scan(folder, "rtd_price").select("interval_start").unique().with_columns(start=epoch).collect().lazy()


def series(table: pl.LazyFrame, times: pl.LazyFrame, column: str) -> pl.LazyFrame:
    """A table with its start in epoch seconds, and its value as a whole number of its last decimal place."""
    whole = pl.col("value").to_physical().cast(pl.Int64).alias(column)
    return table.join(times, on="interval_start").select(pl.exclude("interval_start", "value"), whole)


def rounded(numerator: pl.Expr, denominator: pl.Expr) -> pl.Expr:
    """The nearest whole number, a half away from zero. The denominator is positive."""
    return (numerator.sign() * ((2 * numerator.abs() + denominator) // (2 * denominator))).cast(pl.Int64)


def totals(folder: Path) -> pl.DataFrame:
    start, meter, base, price = map(pl.col, ["start", "meter", "base", "price"])
    hour = start - start % 3600
    resources = scan(folder, "resources").filter(participating="no").select("resource", "customer", "node")
    times = instants(folder)
    prices = series(scan(folder, "rtd_price"), times, "price")

    schedules = series(scan(folder, "generation_base_schedule"), times, "base").rename({"start": "hour"})
    generators = (
        series(scan(folder, "generation_meter"), times, "meter")
        .with_columns(hour=hour)
        .join(schedules.join(resources, on="resource"), on=["resource", "hour"])
        .join(prices, on=["node", "start"])
        .select("customer", cents=rounded((base - 12 * meter) * price, pl.lit(12 * UNITS_PER_CENT)))
    )

    area = meter.sum().over("start").cast(pl.Int128)
    loads = (
        series(scan(folder, "load_meter"), times, "meter")
        .join(series(scan(folder, "load_base_schedule"), times, "base"), on="start")
        .join(resources, on="resource")
        .join(prices.group_by("node", hour).agg(price.sum()), on=["node", "start"])
        .select("customer", cents=rounded((area - base) * meter * price, area * 12 * UNITS_PER_CENT))
    )

    by_customer = pl.concat([generators, loads]).group_by("customer").agg(pl.col("cents").sum())
    return by_customer.sort("customer").collect(engine="streaming")


if __name__ == "__main__":
    sys.stdout.write(totals(Path(sys.argv[1])).write_csv())
