"""Fitting readings to the intervals that an input declares."""

from math import gcd, prod
from typing import cast

import polars as pl

from engine.columns import flags, positions, zeros
from engine.grains import DAY, HOUR, part_of_hour
from engine.intake.faults import Faults
from engine.keyed import distinct, show_key
from engine.local_time import LocalTime
from engine.numbers import integers as whole
from engine.numbers.exact import Exact
from engine.tables import with_columns
from engine.tariff.model import Input
from engine.units import POWER

FINEST_STAMP = 300  # seconds; a sparse amount may be stamped at any market interval inside its own
LONGEST = 367 * 86400
_SHORTER = "Shorter readings must fill their interval evenly, or have a column interval_end."


def is_averaged(series: Input) -> bool:
    """Whether shorter readings of a level make an interval's mean. A mean of prices would need weights."""
    return series.type.unit == POWER and bool(series.type.grain.seconds) and not series.sampled


def closing_time(series: Input, lead_seconds: int) -> pl.Expr:
    """The last moment at which a message is in time for the interval that holds `t`."""
    return pl.col("t") - pl.col("t") % (series.type.grain.seconds or 1) - lead_seconds


def lengths_from_stamps(series: Input, rows: pl.DataFrame, local_time: LocalTime, faults: Faults) -> pl.Series:
    """How long each reading is, where a table gives only starts. 0 is an amount or a sample at an instant."""
    grain, t = series.type.grain, rows["t"]
    if series.sampled and (t % grain.seconds != 0).any():
        return zeros(len(t))
    if series.type.flows and series.missing_is_zero:
        lengths, off_grid = zeros(len(t)), t % gcd(grain.seconds, FINEST_STAMP) != 0
    else:
        off_grid = t % grain.seconds != 0 if grain.seconds else t != local_time.bounds(grain, t)[0]
        if grain.seconds and not off_grid.any():
            lengths = whole.filled(grain.seconds, len(t))
        else:
            start, end = local_time.bounds(grain, t)
            lengths = end - start
            if (series.type.flows or is_averaged(series)) and off_grid.any():
                cells = rows.with_columns(start.alias("#start"), end.alias("#end"))
                lengths, off_grid = _finer(series, cells, local_time, faults)
    faults.in_rows(
        off_grid,
        lambda row: f"{local_time.show(t[row])} is off the grid: {series.name} is {_every(series)}",
        _SHORTER if is_averaged(series) or (series.type.flows and not series.missing_is_zero) else "",
    )
    if series.spreads_coarser and len(rows) and not faults.found and not series.missing_is_zero:
        return _coarser(series, rows, lengths, local_time, faults)
    return lengths


def _every(series: Input) -> str:
    grain = series.type.grain
    return f"every {grain}" if grain.adjective == grain.name else grain.adjective


def _finer(series: Input, rows: pl.DataFrame, local_time: LocalTime, faults: Faults) -> tuple[pl.Series, pl.Series]:
    """Finer readings count only if they fill their interval evenly. Any other stamp inside one is off the grid."""
    dimensions = series.type.dimensions
    cell, length, offset = (*dimensions, "#start"), pl.col("#end") - pl.col("#start"), pl.col("t") - pl.col("#start")
    count = pl.col("t").n_unique().over(cell)
    step = length // count
    evenly = (length % count == 0) & ((count == 1) | (HOUR.seconds % step == 0)) & (offset % step == 0).all().over(cell)
    day_start, day_end = local_time.bounds(DAY, rows["t"])
    rows = rows.with_columns((day_start == rows["t"]).alias("#midnight"), (day_end - day_start).alias("#day"))
    daily = pl.col("#midnight").all().over(cell) & (count == (length + HOUR.seconds) // 86400) & (count > 1)
    rows = rows.with_columns(
        evenly=evenly | daily, seconds=pl.when(daily).then("#day").otherwise(step), finer=count > 1
    )
    # A meter keeps one step. Fewer readings in some interval are a gap, and not longer readings that fill it.
    key: list[str | pl.Expr] = [*dimensions, 0 * pl.col("t")]
    rows = rows.with_columns(pl.col("seconds").filter("evenly", "finer").min().over(key).alias("#step"), count=count)
    step = pl.when(pl.col("#step") > HOUR.seconds).then("#day").otherwise("#step")
    in_step = pl.when(pl.col("#step") > HOUR.seconds).then("#midnight").otherwise(offset % step == 0)
    rows = rows.with_columns(
        in_step=in_step.fill_null(False), needed=(length + step // 2) // step, first=offset == offset.min().over(cell)
    )
    faults.in_rows(
        rows["in_step"] & rows["first"] & (rows["count"] < rows["needed"]),
        lambda row: (
            f"{local_time.show(rows['#start'][row], series.type.grain)} has only {rows['count'][row]} of the"
            f" {rows['needed'][row]} readings that would fill it"
        ),
        "Add the rest. If these readings are longer than the others, say so with a column interval_end.",
    )
    lengths = rows.select(pl.when("in_step").then(step).otherwise("seconds")).to_series()
    return lengths, ~rows["evenly"] & ~rows["in_step"] & (rows["t"] != rows["#start"])


def _coarser(series: Input, rows: pl.DataFrame, lengths: pl.Series, local_time: LocalTime, faults: Faults) -> pl.Series:
    """Readings that cover a key's whole day at a longer step are that long."""
    grain, dimensions = series.type.grain, series.type.dimensions
    first, last = cast(int, rows["t"].min()), cast(int, rows["t"].max())
    keys = prod(len(distinct(rows[name])) for name in dimensions)
    if len(rows) == keys * ((last - first) // grain.seconds + 1):  # every key has every interval
        return lengths
    start, end = local_time.bounds(DAY, rows["t"])
    table = rows.select(*dimensions, "t", start.alias("#day"), (end - start).alias("#length"))
    group, t = (*dimensions, "#day"), pl.col("t")
    # The shortest gap, and not the mean, so that hourly readings with an hour left out are still seen to be hourly.
    table = table.with_columns(
        t.unique().sort().diff().min().over(group).alias("#step"), t.n_unique().over(group).alias("#count")
    )
    step, count = pl.col("#step"), pl.col("#count")
    longer = (step > grain.seconds) & (HOUR.seconds % step == 0) & (step % grain.seconds == 0)
    table = table.with_columns(
        (longer & (t % step == 0).all().over(group)).fill_null(False).alias("#regular"),
        (step * count == pl.col("#length")).alias("#whole"),
        pl.struct(group).is_first_distinct().alias("#first"),
    )
    faults.in_rows(
        table["#regular"] & ~table["#whole"] & table["#first"],
        lambda row: (
            f"the readings of {show_key(table.row(row, named=True), dimensions) or series.name} are"
            f" one per {part_of_hour(table['#step'][row])} but do not fill the day, so their length is unclear"
        ),
        f"Add a column interval_end, or give every {grain} reading.",
    )
    return table["#step"].zip_with(table["#regular"] & table["#whole"], lengths)


def check_lengths(series: Input, rows: pl.DataFrame, local_time: LocalTime, faults: Faults) -> None:
    """Check readings whose file says how long they are."""
    own, t, seconds = series.type, rows["t"], rows["seconds"]
    start, end = local_time.bounds(own.grain, t)
    fits = (t == start) & (t + seconds == end)
    if own.flows or is_averaged(series):
        day_start, day_end = local_time.bounds(DAY, t)
        even = (HOUR.seconds % seconds == 0) & (t % seconds == 0) | (t == day_start) & (t + seconds == day_end)
        fits |= (seconds > 0) & (t + seconds <= end) & even
    if own.grain.seconds and (series.spreads_coarser or not own.flows):
        fits |= (t == start) & (seconds % own.grain.seconds == 0) & seconds.is_between(1, LONGEST)
    faults.in_rows(
        ~fits,
        lambda row: (
            f"{local_time.show(t[row])} until {local_time.show(t[row] + seconds[row])} is off the grid:"
            f" {series.name} is {_every(series)}"
        ),
    )
    if (
        is_averaged(series)
        and series.missing_is_zero
        and (shorter := fits & (t + seconds < end) | (t > start) & fits).any()
    ):
        cell, once = (*own.dimensions, "#start"), pl.struct(*own.dimensions, "t").is_first_distinct()
        cells = rows.with_columns(start.alias("#start"))
        covered = cells.select(pl.col("seconds").filter(once).sum().over(cell)).to_series()
        faults.in_rows(
            shorter & (covered < own.grain.seconds) & cells.select(pl.struct(cell).is_first_distinct()).to_series(),
            lambda row: f"{local_time.show(start[row])} is only partly read, and the rest would count as zero",
            "Give readings that fill the interval.",
        )


def cut_to_grain(series: Input, rows: pl.DataFrame, values: Exact) -> tuple[pl.DataFrame, Exact]:
    """A longer reading becomes one for each interval in it: the same level, or an even part of the flow."""
    step = series.type.grain.seconds
    if not step or cast(int, rows["seconds"].max() or 0) <= step:
        return with_columns(rows, flags(False, len(rows)).alias("#spread")), values
    parts = pl.max_horizontal(pl.col("seconds") // step, 1)
    cut = rows.with_columns(
        positions(len(rows)).alias("#row"),
        parts.alias("#parts"),
        ((parts > 1) & series.type.flows).alias("#spread"),
        t=pl.int_ranges("t", pl.col("t") + parts * step, step),
        seconds=pl.min_horizontal("seconds", step),
    ).explode("t")
    values = values.gather(cut["#row"])
    if series.type.flows:
        values = (values / Exact(cut["#parts"])).on_one_denominator()
    return cut.drop("#row", "#parts"), values
