"""A Parquet file to columns of text."""

import subprocess
import sys
from contextlib import suppress
from io import BytesIO

import polars as pl

from adapters.allowance import CELL_BYTES, allowed
from adapters.tables import parquet_unpacking
from adapters.tables.limits import MOST_CELLS, MOST_COLUMNS, check_size
from adapters.tables.workbook import exact_text
from engine.problems import Place, refuse


def read_parquet(file: str, content: bytes) -> pl.DataFrame:
    most = allowed(MOST_CELLS, CELL_BYTES)
    command = [sys.executable, "-P", parquet_unpacking.__file__, str(MOST_COLUMNS), str(most)]
    child = subprocess.run(command, input=content, capture_output=True, check=False)
    if child.returncode == parquet_unpacking.TOO_LARGE:
        columns, cells = map(int, child.stdout.split())
        check_size(file, columns, MOST_COLUMNS, "columns")
        check_size(file, cells, most, "cells")
    with suppress(pl.exceptions.PolarsError, pl.exceptions.PanicException):
        if not child.returncode:
            return pl.DataFrame([_texts(file, column) for column in pl.read_ipc(BytesIO(child.stdout))])
    raise refuse("the Parquet file is damaged or cut short", Place(file), "Get the whole file again.")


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
