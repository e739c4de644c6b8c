"""The operating day of each row of a statement that gives only intervals."""

from datetime import date

import polars as pl

from engine.local_time import Days, period_of
from engine.tariff.model import Tariff

_KEY = ("charge_type", "last_day", "opens_day")


def with_operating_days(rows: pl.DataFrame, tariff: Tariff, days: Days) -> pl.DataFrame:
    """`rows` are a `TheirStatement`'s. Those with no `operating_day` get the one on which we would book them."""
    moments = tariff.local_time.moments
    last = moments(rows.select((pl.col("end") - 1).fill_null(pl.col("start"))).to_series())
    rows = rows.with_columns(last_day=last.dt.date(), opens_day=last == last.dt.truncate("1d"))
    keys = rows.filter(pl.col("operating_day").is_null()).select(_KEY).unique()
    booked = pl.Series([_booked(tariff, days, *key) for key in keys.rows()], dtype=pl.Date)
    rows = rows.join(keys.with_columns(booked=booked), on=_KEY, how="left", maintain_order="left")
    return rows.with_columns(pl.col("operating_day").fill_null(pl.col("booked"))).drop("booked", *_KEY[1:])


def _booked(tariff: Tariff, days: Days, code: str, day: date, opens_day: bool) -> date:
    """A month's line is booked on its last day. With no end given, it looks like the month's first hour."""
    charge = tariff.charge_types.get(code)
    version = charge and (charge.version_on(day) or charge.version_on(days.last))
    periods = [period_of(part.grain, day) for part in version.rule] if version else []
    soonest = min((each.last for each in periods), default=day)
    possible = sorted({soonest, *(each.last for each in periods if opens_day and each.first == day)})
    return next((each for each in possible if days.first <= each <= days.last), soonest)
