"""Every charge type of the generated day, written by hand in Polars. It writes gridsettle's lines as Parquet.

Usage: python benchmarks/polars_day.py FOLDER OUT.parquet

It knows the columns and decimal places of the files from make_day.py, and checks nothing. Energy and power are whole
thousandths, and prices whole hundred-thousandths.
"""

import sys
from decimal import Decimal
from pathlib import Path

import polars as pl
from polars_peer import UNITS_PER_CENT, instants, rounded, scan, series

HOUR, DAY = 3600, 86400
FALLBACK = "lap_price from its fallback"
RESIDUALS = ["64600", "64700", "64750"]
POOLS = {
    **{f"{code}-residual": ("measured", HOUR) for code in RESIDUALS},
    **dict.fromkeys(["64740", "64770", "67740", "69850", "66200", "7070"], ("measured", HOUR)),
    "4564": ("metered", HOUR),
    "6045": ("load_deviation", HOUR),
    "7077": ("measured", DAY),
    "6046": ("metered", DAY),
    "6194": ("none", DAY),
    "8989": ("none", DAY),
}
# Enums sort as integers, which is several times faster than sorting text.
WORDS = pl.Enum(
    sorted(
        {*RESIDUALS, *POOLS, *(method for method, _ in POOLS.values())}
        | {"", "generator", "load", "direct", "MWh", "USD/MWh", FALLBACK}
    )
)
start, meter, base, price, weight, cents = map(pl.col, ["start", "meter", "base", "price", "weight", "cents"])


def within(seconds: int) -> pl.Expr:
    return start - start % seconds


def word(text: str) -> pl.Expr:
    return pl.lit(text, WORDS)


def shown(billionths: pl.Expr) -> pl.Expr:
    return billionths.cast(pl.Decimal(38, 0)) * pl.lit(Decimal("1e-9"), pl.Decimal(38, 9))


class Day:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.times = instants(folder)
        self.midnight = self.times.collect()["start"].min()
        resources, tags = scan(folder, "resources").collect(), scan(folder, "tags").collect()
        legs = pl.concat(
            tags.filter(pl.col("kind").is_in([leg, "wheel"])).select(
                "tag",
                "customer",
                item=pl.col("tag") + f"/{leg}",
                node=pl.col(f"{leg}_node").cast(pl.Categorical),
                sign=sign,
            )
            for leg, sign in (("export", 1), ("import", -1))
        )
        resources = resources.filter(participating="no").select(
            "resource", "customer", "node", item=pl.col("resource").cast(pl.String)
        )
        self.ids = {
            "customer": pl.Enum(scan(folder, "customers").collect()["customer"].sort()),
            "item": pl.Enum(sorted({"", *resources["item"], *legs["item"]})),
        }
        self.resources, self.legs = resources.cast(self.ids).lazy(), legs.cast(self.ids).lazy()
        self.prices = self.read("rtd_price", "price").collect().lazy()
        self.loads = self.read("load_meter", "meter").join(self.resources, on="resource").collect().lazy()

    def read(self, name: str, column: str, start_as: str = "start") -> pl.LazyFrame:
        return series(scan(self.folder, name), self.times, column).rename({"start": start_as})

    def direct(self) -> pl.DataFrame:
        schedules = self.read("generation_base_schedule", "base", "hour").join(self.resources, on="resource")
        generators = (
            self.read("generation_meter", "meter")
            .with_columns(hour=within(HOUR))
            .join(schedules, on=["resource", "hour"])
            .join(self.prices, on=["node", "start"])
        )
        area = meter.sum().over("start").cast(pl.Int128)
        loads = self.loads.join(self.read("load_base_schedule", "base"), on="start").join(
            self.prices.group_by("node", within(HOUR)).agg(price.sum()), on=["node", "start"]
        )
        loads = loads.with_columns(area=area, excess=(area - base) * meter)
        parts = [
            priced(generators, "64750", "generator", 300, base - 12 * meter, pl.lit(12)),
            priced(loads, "64750", "load", HOUR, pl.col("excess"), pl.col("area"), prices=12, marks=FALLBACK),
            self.interchange("64600", "tag_fmm", 900, "tag_base", HOUR, self.read("fmm_price", "price")),
            self.interchange("64700", "tag_final", 300, "tag_fmm", 900, self.prices),
        ]
        return pl.concat(parts).collect(engine="streaming")

    def interchange(self, code: str, now: str, step: int, then: str, held: int, prices: pl.LazyFrame) -> pl.LazyFrame:
        changes = (
            self.read(now, "meter")
            .with_columns(since=within(held))
            .join(self.read(then, "base", "since"), on=["tag", "since"])
            .join(self.legs, on="tag")
            .join(prices, on=["node", "start"])
        )
        return priced(changes, code, "", step, (meter - base) * pl.col("sign"), pl.lit(HOUR // step))

    def weights(self) -> pl.LazyFrame:
        """In twelfths of a thousandth."""
        metered = self.loads.select("customer", "start", weight=12 * meter)
        exports = self.read("tag_final", "weight").join(self.legs.filter(sign=1), on="tag")
        projects = scan(self.folder, "project_share").select(
            pl.col("customer").cast(self.ids["customer"]),
            start=pl.lit(self.midnight, pl.Int64),
            weight=12 * pl.col("value").to_physical().cast(pl.Int64),
        )
        measured = pl.concat([metered, exports.select("customer", "start", "weight")])
        methods = {"metered": metered, "load_deviation": metered, "measured": measured, "none": projects}
        return pl.concat(
            methods[method]
            .group_by("customer", start - (start - self.midnight) % seconds)
            .agg(weight.sum())
            .with_columns(method=word(method), seconds=pl.lit(seconds, pl.Int32))
            for method, seconds in set(POOLS.values())
        )

    def shares(self, direct: pl.DataFrame) -> pl.DataFrame:
        bill = self.read("operator_charge", "cents").select(
            pl.col("charge_code").cast(pl.String).cast(WORDS).alias("charge_type"), "start", cents // 10
        )
        booked = direct.lazy().group_by("charge_type", within(HOUR)).agg(-cents.sum())
        methods = pl.LazyFrame(
            [(code.removesuffix("-residual"), code, *rest) for code, rest in POOLS.items()],
            schema={"charge_type": WORDS, "code": WORDS, "method": WORDS, "seconds": pl.Int32},
            orient="row",
        )
        pool, size = ("code", "start"), cents.abs().cast(pl.Int128)
        total, floor = weight.sum().over(pool), pl.col("floor")
        return (
            pl.concat([bill, booked])
            .group_by("charge_type", "start")
            .agg(cents.sum())
            .filter(cents != 0)
            .join(methods, on="charge_type")
            .join(self.weights().filter(weight > 0), on=["method", "seconds", "start"])
            .with_columns(floor=size * weight // total, remainder=size * weight % total)
            .sort("remainder", "customer", descending=[True, False])
            .with_columns(extra=pl.int_range(pl.len()).over(pool) < size - floor.sum().over(pool))
            .select(
                "customer",
                charge_type="code",
                part=word(""),
                item=pl.lit("", self.ids["item"]),
                start="start",
                seconds="seconds",
                method="method",
                quantity=rounded(weight * 10**6, pl.lit(12)),
                unit=pl.when(pl.col("method") == "none").then(word("")).otherwise(word("MWh")),
                price=pl.lit(None, pl.Int64),
                price_unit=word(""),
                marks=pl.when(pl.col("code") == "64750-residual").then(word(FALLBACK)).otherwise(word("")),
                cents=((floor + pl.col("extra")) * cents.sign()).cast(pl.Int64),
            )
            .collect()
        )


def priced(
    rows: pl.LazyFrame,
    code: str,
    part: str,
    seconds: int,
    above: pl.Expr,
    below: pl.Expr,
    prices: int = 1,
    marks: str = "",
) -> pl.LazyFrame:
    """Lines for `above / below` thousandths of a MWh, where the column `price` is the sum of so many `prices`."""
    return rows.filter(above != 0).select(
        "customer",
        charge_type=word(code),
        part=word(part),
        item="item",
        start="start",
        seconds=pl.lit(seconds, pl.Int32),
        method=word("direct"),
        quantity=rounded(above * 10**6, below),
        unit=word("MWh"),
        price=price * 10**4 if prices == 1 else rounded(price * 10**4, pl.lit(prices)),
        price_unit=word("USD/MWh"),
        marks=word(marks),
        cents=rounded(above * price, below * prices * UNITS_PER_CENT),
    )


def lines(folder: Path) -> pl.DataFrame:
    day = Day(folder)
    direct = day.direct()
    moment = pl.Datetime("us", "UTC")
    return (
        pl.concat([direct, day.shares(direct)])
        .sort("customer", "charge_type", "start", "part", "item")
        .select(
            *("customer", "charge_type", "part", "item"),
            (start * 10**6).cast(moment).alias("interval_start"),
            ((start + pl.col("seconds")) * 10**6).cast(moment).alias("interval_end"),
            *("method", shown(pl.col("quantity")), "unit", shown(price), "price_unit", "marks", "cents"),
        )
    )


if __name__ == "__main__":
    lines(Path(sys.argv[1])).write_parquet(sys.argv[2])
