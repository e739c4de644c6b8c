"""Whether a table is in the plain form already, so that it can go to its consumer as it is."""

import re
from dataclasses import replace

import polars as pl

from adapters.tables.headings import Vocabulary
from adapters.tables.numbers import PLAIN
from adapters.tables.shapes import VALUE, Column, Holds, Shape
from adapters.tables.totals import TOTAL
from adapters.tables.unit_names import unit_named
from engine.intake.pieces import Table
from engine.keyed import distinct, ids
from engine.numbers.decimals import parse_numbers

_DATE = "[0-9]{4}-[0-9]{2}-[0-9]{2}"
_TIME = re.compile(rf"{_DATE}[T ](?:[01][0-9]|2[0-3]):[0-9]{{2}}(?::[0-9]{{2}})?(?:Z|[+-][0-9]{{2}}:[0-9]{{2}})")
_FORMS = {
    Holds.NUMBER: PLAIN,
    Holds.TIME: _TIME.pattern,
    Holds.DATE: _DATE,
    Holds.TRUTH: "yes|no|true|false",
}
_ODD_ID = rf"^(?:[0-9]+\.00?|\W.*|.*\W|(?:{TOTAL.pattern}))$"


def is_plain_time(text: str) -> bool:
    return bool(_TIME.fullmatch(text))


def if_plain(table: Table, shape: Shape) -> Table | None:
    """The table, with a series' values parsed, since that is the quickest way to see that they are all numbers."""
    rows = table.rows
    headings = Vocabulary(shape).read(rows.columns)
    if not set(shape.needed) <= set(rows.columns) or not any(each.role for each in headings):
        return None
    if any(
        each.role != each.written and (each.role or not re.fullmatch("[a-z][a-z0-9_]*", each.written))
        for each in headings
    ):
        return None
    for name, column in shape.columns.items():
        if name in rows and not (shape.series and name == VALUE) and not _is_plain(rows[name], column, shape):
            return None
    if shape.once_each and rows.is_duplicated().any():
        return None
    if not shape.series:
        return table
    values = table.numbers() if table.numbers else parse_numbers(rows[VALUE].cast(pl.String))
    return None if values.has_nulls() else replace(table, numbers=lambda: values)


def _is_plain(cells: pl.Series, column: Column, shape: Shape) -> bool:
    texts = distinct(ids(cells)).cast(pl.String)
    if column.choices:
        return set(texts.to_list()) <= set(column.choices)
    if column.holds in _FORMS:
        return texts.str.contains(f"^(?:{_FORMS[column.holds]})$").all()
    if shape.series and column.holds is Holds.TEXT:
        return all(str(unit_named(text)) == text for text in texts.to_list())
    return column.holds is Holds.TEXT or not texts.str.contains(f"{_ODD_ID}|^{re.escape(cells.name)}$").any()
