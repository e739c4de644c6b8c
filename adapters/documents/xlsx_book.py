"""Writing workbooks in which text is always text, and no row is lost to Excel's limits."""

from collections.abc import Iterable, Sequence
from datetime import date, datetime, time
from decimal import Decimal
from io import BytesIO
from math import ceil
from typing import Any

import polars as pl
from xlsxwriter import Workbook

from adapters.documents.wording import printable, with_times_as_text
from adapters.documents.xlsx_rows import MOST_DIGITS, with_rows

MOST_ROWS = 1_048_576  # of a sheet
FEW_ROWS = 100  # which are written cell by cell
MONEY = "#,##0.00_);[Red](#,##0.00)"
_WIDEST = 70
Cell = str | Decimal | date | None

_LOOKS: dict[str, dict[str, object]] = {
    "text": {"num_format": "@"},
    "wrapped": {"text_wrap": True},
    "money": {"num_format": MONEY},
    "number": {},
    "date": {"num_format": "yyyy-mm-dd", "align": "left"},
}
_EMPHASES: dict[str, dict[str, object]] = {
    "": {},
    "label": {"bold": True},
    "title": {"bold": True, "font_size": 16, "font_color": "#1D3A5F"},
    "heading": {"bold": True, "font_color": "#FFFFFF", "bg_color": "#1D3A5F"},
    "figures heading": {"bold": True, "font_color": "#FFFFFF", "bg_color": "#1D3A5F", "align": "right"},
    "total": {"bold": True, "top": 1, "bg_color": "#EDF2F8"},
}


class Book:
    def __init__(self, title: str, author: str, made: date) -> None:
        self._out = BytesIO()
        self._book = Workbook(self._out, {"constant_memory": True, "use_zip64": True})
        # The document's own date, and not the clock's, so that it always gives the same bytes.
        created = datetime.combine(made, time())
        self._book.set_properties({"title": printable(title), "author": printable(author), "created": created})
        self._long: dict[int, pl.DataFrame] = {}  # by the number of the sheet
        self._formats = {
            (look, emphasis): self._book.add_format({"valign": "top", **own, **more})
            for look, own in _LOOKS.items()
            for emphasis, more in _EMPHASES.items()
        }

    def cover(self, name: str, title: str, facts: Iterable[tuple[str, Cell]]) -> None:
        """A sheet of labels and values, without those that are blank."""
        sheet = self._sheet(name)
        sheet.hide_gridlines(2)
        sheet.set_column(0, 0, 28)
        sheet.set_column(1, 1, 100)
        self._write(sheet, 0, 0, title, "text", "title")
        for row, (label, value) in enumerate((fact for fact in facts if fact[1] != ""), 2):
            self._write(sheet, row, 0, label, "wrapped", "label")
            if isinstance(value, Decimal):
                sheet.write_number(row, 1, value, self._book.add_format({"num_format": MONEY, "align": "left"}))
            else:
                self._write(sheet, row, 1, value, "date" if isinstance(value, date) else "wrapped")

    def table(self, name: str, table: pl.DataFrame, total: Sequence[Cell] = ()) -> None:
        """Decimals of two places are money. Rows past a sheet's limit go on in "Name 2", "Name 3" and so on."""
        table, room = with_times_as_text(table), MOST_ROWS - 1 - bool(total)
        looks, widths = zip(*map(_look, table), strict=True)
        for number in range(max(1, ceil(len(table) / room))):
            sheet, rows = self._sheet(f"{name} {number + 1}" if number else name), table.slice(number * room, room)
            for place, (heading, look) in enumerate(zip(table.columns, looks, strict=True)):
                sheet.set_column(place, place, widths[place])
                self._write(sheet, 0, place, heading, "text", "figures " * (look in ("money", "number")) + "heading")
            sheet.freeze_panes(1, 0)
            sheet.repeat_rows(0)
            if not total:
                sheet.autofilter(0, 0, len(rows), table.width - 1)
            self._fill(sheet, rows, looks)
        for place, cell in enumerate(total):
            self._write(sheet, len(rows) + 1, place, cell, looks[place], "total")

    def to_bytes(self) -> bytes:
        self._book.close()
        return with_rows(self._out.getvalue(), self._long) if self._long else self._out.getvalue()

    def _fill(self, sheet: Any, rows: pl.DataFrame, looks: Sequence[str]) -> None:
        if len(rows) > FEW_ROWS and "date" not in looks:
            self._long[len(self._book.worksheets())] = rows
            for place, look in enumerate(looks):
                sheet.write_blank(len(rows), place, None, self._formats[look, ""])
            return
        for row, cells in enumerate(rows.iter_rows(), 1):
            for place, cell in enumerate(cells):
                self._write(sheet, row, place, cell, looks[place])

    def _sheet(self, name: str) -> Any:
        sheet = self._book.add_worksheet(name)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.ignore_errors({"number_stored_as_text": "A1:Z1048576"})  # charge codes and ids
        return sheet

    def _write(self, sheet: Any, row: int, column: int, cell: Cell, look: str, emphasis: str = "") -> None:
        style = self._formats[look, emphasis]
        if cell is None or cell == "":
            if emphasis:
                sheet.write_blank(row, column, None, style)
        elif isinstance(cell, date):
            sheet.write_datetime(row, column, cell, style)
        elif isinstance(cell, Decimal) and (look != "money" or len(cell.as_tuple().digits) <= MOST_DIGITS):
            sheet.write_number(row, column, cell, style)
        elif (text := printable(str(cell))).startswith("<r>") and text.endswith("</r>"):
            # xlsxwriter would take such a string for its own markup, and write it unescaped.
            sheet.write_rich_string(row, column, text[0], text[1], text[2:], style)
        else:
            sheet.write_string(row, column, text, style)


def _look(column: pl.Series) -> tuple[str, int]:
    """How a column's cells are formatted, and how wide it is."""
    least = len(column.name) + 4
    if isinstance(column.dtype, pl.Decimal):
        return "money" if column.dtype.scale == 2 else "number", max(least, 17)
    if column.dtype == pl.Date:
        return "date", max(least, 12)
    longest = column.cast(pl.String).str.len_chars().max()
    wanted = max(least, longest + 3 if isinstance(longest, int) else 0)
    return "wrapped" if wanted > _WIDEST else "text", min(wanted, _WIDEST)


def money_table(texts: Sequence[str], amounts: Sequence[str], rows: Iterable[Sequence[Cell]]) -> pl.DataFrame:
    """A table whose columns of text come before its columns of dollars."""
    schema = {**dict.fromkeys(texts, pl.String()), **dict.fromkeys(amounts, pl.Decimal(38, 2))}
    return pl.DataFrame(list(rows), pl.Schema(schema), orient="row")
