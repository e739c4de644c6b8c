"""A series' unit in a column that is not known by its heading, where passing over it would read kWh as MWh."""

import polars as pl

from adapters.tables.shapes import UNIT, VALUE, Shape
from adapters.tables.unit_names import stands_for, unit_named
from engine.intake.pieces import Table
from engine.problems import Place, refuse

_SAMPLE = 1000  # rows; a column of units shows itself at once


def with_no_spare_units(table: Table, shape: Shape) -> Table:
    wanted = shape.columns[VALUE].unit if shape.series else None
    if wanted is None or not wanted.powers or UNIT in table.rows:
        return table
    for name in (each for each in table.rows.columns if each not in shape.columns):
        texts = set(table.rows[name].head(_SAMPLE).cast(pl.String).drop_nulls()) - {""}
        units = [unit for text in texts if (unit := unit_named(text)) and stands_for(unit, wanted)]
        if len(units) == len(texts) and (others := {str(unit) for unit in units} - {str(wanted)}):
            cause = f"the column {name} looks meant to be unit, since it holds {min(others)}"
            raise refuse(cause, Place(table.file, table.header_line), "Rename it if so. If not, remove it.")
    return table
