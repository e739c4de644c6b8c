"""The meter report in brief, since a meter that is a day late is not 288 pieces of news."""

import polars as pl


def folded(report: pl.DataFrame) -> pl.DataFrame:
    """One row for each unbroken run of the same finding. `start` and `last` are the starts of its outer intervals."""
    same = ["customer", "meter", "id", "finding", "check", "unit", "detail"]
    start = pl.col("interval_start")
    run = (start != pl.col("interval_end").shift()).fill_null(True).cum_sum().over(same).alias("run")
    runs = report.group_by(*same, run, maintain_order=True).agg(
        start=start.first(), last=start.last(), intervals=pl.len(), total=pl.sum("value")
    )
    rounded = pl.col("total").round(3, "half_away_from_zero").cast(pl.Decimal(38, 3))
    total = pl.when(pl.col("finding") != "missing").then(rounded).alias("total")
    return runs.select(*same[:3], "start", "last", "intervals", "finding", "check", total, "unit", "detail")
