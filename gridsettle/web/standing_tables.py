"""A customer's standing rows, as a table on a page."""

from datetime import date

import polars as pl

from engine.markets.dispatch.timing import instants
from engine.metering.rulings import PLACES
from engine.numbers.decimals import parse_numbers, to_decimals
from gridsettle.operations.submitting.list_rows import Standing
from gridsettle.operations.submitting.standing import Holder, quantity_of
from gridsettle.web.links import link
from gridsettle.web.row_forms import START, THROUGH, RowForm
from gridsettle.web.tables import ROWS, Table, page_asked
from gridsettle.web.visit import Row, Visit


def standing_table(
    visit: Visit, holder: Holder, name: str, day: date, form: RowForm, address: str
) -> tuple[Table, list[Standing]]:
    """An input can have a great many rows, so only one page of them is made."""
    declared, local_time = holder.tariff.lists.get(name), holder.tariff.local_time
    rows, total = holder.rows(name, day) if declared else holder.rows(name, day, (page_asked(visit) - 1) * ROWS, ROWS)
    fields, columns = [each for each in form.fields if each.name != THROUGH], []
    for field in fields:
        texts = pl.Series([row.cells[field.name] for row in rows], dtype=pl.String)
        if field.name == (declared.event_time if declared else START):
            texts = local_time.moments(instants(texts))
        elif field.is_number and not ((numbers := parse_numbers(texts)).is_null() & (texts != "")).any():
            texts = to_decimals(numbers, PLACES)
        if not (rows and field.blank and all(not row.cells[field.name] for row in rows)):
            columns.append(texts.alias(field.name))
    closes = local_time.moments(pl.Series([row.close and row.close.at for row in rows], dtype=pl.Int64))
    frame = pl.DataFrame(columns)
    if closes.is_not_null().any():
        states = pl.Series(["open" if holder.is_open(row) else "closed" for row in rows])
        if (quantity := quantity_of(declared)) and frame[quantity].dtype.is_decimal():
            states = states.set(frame[quantity] == 0, "withdrawn")
        frame = frame.with_columns(closes.alias("Closes"), states.alias("State"))
    can_change = {row.cells[declared.id] for row in rows if declared and holder.is_open(row)}

    def change(row: Row) -> str | None:
        id_ = row[fields[0].name]
        return f"{address}&{link('', change=id_)[1:]}#rows" if id_ in can_change else None

    table = Table(
        visit,
        frame,
        f"Standing for {day}",
        "Nothing stands for this day.",
        headings={each.name: each.label for each in fields},
        links={fields[0].name: change},
        badges=["State"],
        total=None if declared else total,
    )
    return table, rows
