"""Adjustments as statement lines."""

from collections.abc import Sequence
from datetime import date

import polars as pl
from sqlmodel import Session, col, select

from engine.local_time import Days, LocalTime
from engine.ordering import in_order
from engine.settlement.statements import LINE_COLUMNS, LINE_KEY
from gridsettle.store.cycle_tables import AdjustmentRow, PlacementRow
from gridsettle.store.tables import RunRow

METHOD = "adjustment"


def carried(session: Session, day: date, through_sequence: int) -> list[AdjustmentRow]:
    """Those that the day's runs have taken on, up to one of them."""
    query = select(AdjustmentRow).join(PlacementRow).join(RunRow, col(RunRow.id) == PlacementRow.run_id)
    return list(session.exec(query.where(RunRow.day == day, RunRow.sequence <= through_sequence)))


def waiting(session: Session) -> list[AdjustmentRow]:
    """Those that no run carries yet."""
    unplaced = col(AdjustmentRow.id).not_in(select(PlacementRow.adjustment_id))
    return list(session.exec(select(AdjustmentRow).where(unplaced).order_by(col(AdjustmentRow.id))))


def with_adjustments(
    lines: pl.DataFrame, adjustments: Sequence[AdjustmentRow], day: date, local_time: LocalTime
) -> pl.DataFrame:
    if not adjustments:
        return lines
    return in_order(pl.concat([lines, as_lines(adjustments, day, local_time)]), LINE_KEY)


def as_lines(adjustments: Sequence[AdjustmentRow], day: date, local_time: LocalTime) -> pl.DataFrame:
    if not adjustments:
        return LINE_COLUMNS.to_frame()
    start, end = (edge * 10**6 for edge in local_time.span(Days(day, day)))
    fixed = {"part": "", "interval_start": start, "interval_end": end, "method": METHOD, "unit": "", "price_unit": ""}
    rows = [
        {
            **dict.fromkeys(LINE_COLUMNS),
            **fixed,
            "customer": each.customer,
            "charge_type": each.charge_type,
            "item": str(each.id),
            "marks": f"{each.reason} ({each.reference})" if each.reference else each.reason,
            "cents": each.cents,
        }
        for each in adjustments
    ]
    return pl.DataFrame(rows).cast(LINE_COLUMNS)
