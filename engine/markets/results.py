"""An auction's results as input, so that settlement reads them as it would a file."""

from datetime import date

import polars as pl

from engine.intake.arrivals import arrivals
from engine.intake.batch import Intake
from engine.intake.pieces import Origin, Piece, Shelf, Table
from engine.tariff.model import Tariff


def result_pieces(
    tariff: Tariff, shelf: Shelf, name: str, rows: pl.DataFrame, day: date, origin: Origin
) -> list[Piece]:
    if rows.is_empty():
        return arrivals(tariff.inputs[name], {day}, origin, shelf)
    lines = pl.int_range(2, len(rows) + 2, dtype=pl.UInt32, eager=True)
    intake = Intake(tariff, shelf, (), origin.order, checks_lists=False)  # a stage has many results, and none is a list
    intake.add(Table(origin.file, name, rows.cast(pl.String), lines))
    return intake.finish().pieces[0]
