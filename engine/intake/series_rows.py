"""Rows of text to checked pieces of an input."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from typing import cast

import polars as pl

from engine.abreast import abreast
from engine.columns import zeros
from engine.grains import DAY, TIMELESS
from engine.intake import grid
from engine.intake.faults import Faults
from engine.intake.holdings import Holdings
from engine.intake.members import member_check
from engine.intake.pieces import Origin, Piece, Table, layout_of
from engine.keyed import ids
from engine.local_time import LocalTime, period_of
from engine.numbers.decimals import parse_numbers
from engine.numbers.exact import Exact
from engine.problems import Problems, Refusal
from engine.tables import selected, with_columns
from engine.tariff.model import Input
from engine.tariff.values import parse_instant
from engine.units import ENERGY, POWER, parse_unit


def columns_of(series: Input) -> tuple[list[str], list[str]]:
    """The columns that a table of this input needs, and those that it may have."""
    timed = series.type.grain != TIMELESS
    return [*series.type.dimensions, *["interval_start"] * timed, "value"], [*["interval_end"] * timed, "unit"]


def table_pieces(series: Input, table: Table, origin: Origin, holdings: Holdings, problems: Problems) -> list[Piece]:
    """The pieces of the sound rows, so that the checks across rows and files can report in the same pass."""
    text, local_time = table.rows, holdings.tariff.local_time
    faults = Faults(table.file, table.lines, table.header_line)
    faults.need_columns(text.columns, columns_of(series)[0], series.name)
    if series.type.grain == TIMELESS and "interval_start" in text:
        faults.in_header(f"{series.name} has one value for all time, so it takes no interval_start")
        faults.raise_any()
    in_times = Faults(table.file, table.lines)
    keys, times = abreast(
        len(text),
        (
            lambda: [_checked_ids(text[name], name, holdings, faults) for name in series.type.dimensions],
            lambda: [] if series.type.grain == TIMELESS else _times(text, in_times),
        ),
    )
    values = checked_numbers(text["value"], faults, table.numbers)
    faults.extend(in_times)
    rows = pl.DataFrame([*keys, table.lines.alias("#line")])
    if series.type.grain == TIMELESS:
        rows = rows.with_columns(t=zeros(len(rows)), seconds=zeros(len(rows)))
    else:
        rows = _timed(series, with_columns(rows, *times), local_time, faults)
    if "unit" in text:
        has_length = (rows["seconds"] != 0).all()
        values = in_base_units(series, values, text["unit"], rows["seconds"] if has_length else None, faults)
    else:
        values = values.scaled(series.type.unit.size)
    if faults.found:
        problems.found.extend(faults.in_order())
        sound = (~rows["#line"].is_in(faults.faulty_lines.implode())).arg_true()
        rows, values = rows[sound], values.gather(sound)
    return list(pieces_by_day(series, rows, values, origin, local_time))


def _times(text: pl.DataFrame, faults: Faults) -> list[pl.Series]:
    """The starts, and the lengths if the table gives ends."""
    starts = _instants(text["interval_start"], faults).alias("t")
    if "interval_end" not in text:
        return [starts]
    return [starts, (_instants(text["interval_end"], faults) - starts).alias("seconds")]


def _timed(series: Input, rows: pl.DataFrame, local_time: LocalTime, faults: Faults) -> pl.DataFrame:
    """The rows with their lengths. One whose ids or times cannot be read has none."""
    every = rows
    rows = rows.with_row_index("#row").drop_nulls() if faults.found else rows
    on_grid = Faults(faults.file, rows["#line"])
    if "seconds" in rows:
        grid.check_lengths(series, rows, local_time, on_grid)
    else:
        rows = with_columns(rows, grid.lengths_from_stamps(series, rows, local_time, on_grid).alias("seconds"))
    faults.extend(on_grid)
    if "#row" in rows:
        unknown = pl.repeat(None, len(every), dtype=pl.Int64, eager=True)
        return every.with_columns(seconds=unknown.scatter(rows["#row"], rows["seconds"]))
    return rows


def _checked_ids(column: pl.Series, dimension: str, holdings: Holdings, faults: Faults) -> pl.Series:
    try:
        check = member_check(dimension, holdings)
    except Refusal:  # the list's own faults are reported with the list, and until they are mended no id is unknown
        check = _not_blank
    members, places = faults.parsed(column.alias(dimension), check)
    return ids(cast(list[str], members), dimension)[places]


def _not_blank(member: str) -> str:
    if not member:
        raise ValueError
    return member


def checked_numbers(texts: pl.Series, faults: Faults, parsed: Callable[[], Exact] | None = None) -> Exact:
    texts = texts.cast(pl.String)
    values = parsed() if parsed else parse_numbers(texts)
    if values.has_nulls():
        values = parse_numbers(texts := texts.str.strip_chars())
        faults.in_rows(
            values.is_null(), lambda row: f"{texts[row][:60]!r} is not a number" if texts[row] else "value is blank"
        )
    return values


def in_base_units(series: Input, values: Exact, units: pl.Series, seconds: pl.Series | None, faults: Faults) -> Exact:
    """Given the readings' lengths, average MW can stand for energy."""
    wanted = series.type.unit

    def size(text: str) -> tuple[Fraction, bool]:
        unit = parse_unit(text) if text else wanted
        averaged = seconds is not None and (unit, wanted) == (POWER, ENERGY)
        if unit != wanted and not averaged:
            raise ValueError(f"the unit is {unit}, but {series.name} is in {wanted}")
        return unit.size, averaged

    found, places = faults.parsed(units, size)
    sizes = [cast(tuple[Fraction, bool], each or (Fraction(1), False)) for each in found]
    values = values * Exact.of([each for each, _ in sizes]).gather(places)
    averaged = pl.Series([each for _, each in sizes], dtype=pl.Boolean)[places]
    return (
        (values * Exact(seconds, 3600)).choose(averaged, values) if seconds is not None and averaged.any() else values
    )


def pieces_by_day(
    series: Input, rows: pl.DataFrame, values: Exact, origin: Origin, local_time: LocalTime
) -> Iterator[Piece]:
    rows, values = grid.cut_to_grain(series, rows, values)
    rows = with_columns(
        selected(rows, (*series.type.dimensions, "t", "seconds", "#spread", "#line")), *values.columns()
    )
    piece = partial(Piece, series.name, layout=layout_of(series), origin=origin)
    if series.type.grain == TIMELESS:
        yield piece(day=None, read=rows.clone)
    elif len(rows):
        period = series.type.grain if series.type.grain.months else DAY
        edges = local_time.bounds(period, pl.Series([rows["t"].min(), rows["t"].max()]))[0]
        parts = [rows]
        if edges[0] != edges[1]:
            dated = rows.with_columns(local_time.bounds(period, rows["t"])[0].alias("#day"))
            parts = dated.partition_by("#day", include_key=False)
        for part in parts:
            yield piece(day=period_of(period, local_time.moment(part["t"][0]).date()).last, read=part.clone)


def _instants(column: pl.Series, faults: Faults) -> pl.Series:
    instants, places = faults.parsed(column, parse_instant)
    return pl.Series(instants, dtype=pl.Int64)[places]
