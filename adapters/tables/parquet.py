"""A Parquet file to columns of text."""

from io import BytesIO

import polars as pl

from adapters.tables.limits import MOST_CELLS, MOST_COLUMNS, check_size
from adapters.tables.workbook import exact_text
from engine.problems import Place, refuse


def read_parquet(file: str, content: bytes) -> pl.DataFrame:
    try:
        plan = pl.scan_parquet(BytesIO(content))
        width = len(plan.collect_schema())
        check_size(file, width, MOST_COLUMNS, "columns")
        check_size(file, width * plan.select(pl.len()).collect().item(), MOST_CELLS, "cells")
        return pl.DataFrame([_texts(file, column) for column in plan.collect()])
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError, ValueError):
        raise refuse("the Parquet file is damaged or cut short", Place(file), "Get the whole file again.") from None


def _texts(file: str, column: pl.Series) -> pl.Series:
    kind = column.dtype
    if kind.is_nested() or kind == pl.Duration:
        raise refuse(f"the column {column.name} holds {kind.base_type()} values, not text or numbers", Place(file))
    if isinstance(kind, pl.Datetime):
        return column.dt.to_string("%Y-%m-%dT%H:%M:%S%.f" + "%:z" * bool(kind.time_zone))
    if kind == pl.Boolean:
        return column.replace_strict({True: "yes", False: "no"}, default=None, return_dtype=pl.String)
    if kind.is_float():
        # Polars writes the shortest decimal that gives the float back, which for 32 bits is what its author typed.
        texts = column.fill_nan(None).cast(pl.String).str.strip_suffix(".0")
        long = texts.filter((texts.str.len_bytes() > 15) | texts.str.contains("e")).unique().to_list()
        return texts.replace({text: exact_text(float(text)) for text in long}) if long else texts
    return column.cast(pl.String)
