"""An XLSX workbook to sheets of text."""

import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache
from io import BytesIO
from itertools import repeat
from typing import Any

from adapters.allowance import CELL_BYTES, allowed
from adapters.archive import Archive
from adapters.safe_xml import opening
from adapters.tables.limits import MOST_COLUMNS, MOST_WORKBOOK_CELLS, check_size
from engine.problems import Place, Refusal, refuse

_SAVE = "Open it in a spreadsheet and save it again as .xlsx or CSV."
_MOST_ROWS = 1 << 20  # as in Excel


@dataclass(frozen=True)
class Tab:
    title: str
    hidden: bool
    rows: list[list[str]]
    lines: list[int]


def read_workbook(file: str, content: bytes) -> list[Tab]:
    """Formulas are never run: a cell is the result that was saved with it."""
    import openpyxl  # slow to import, and most files never need it

    has_formulas = _vet(file, content)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions that are not read
            values, formulas = (
                openpyxl.load_workbook(BytesIO(content), read_only=True, data_only=only, keep_links=False).worksheets
                if only or has_formulas
                else None
                for only in (True, False)
            )
            return list(_tabs(file, values or [], formulas))
    except Refusal:
        raise
    except Exception as error:  # openpyxl meets damage with almost any exception
        cause = f"the workbook is damaged ({type(error).__name__})"
        raise refuse(cause, Place(file), _SAVE) from None


def exact_text(number: float) -> str:
    """The 15 significant digits that a spreadsheet keeps and shows, so that 0.1 + 0.2 is 0.3."""
    return format(Decimal(f"{number:.15g}"), "f")


def _vet(file: str, content: bytes) -> bool:
    """Hold the workbook to the limits of any zip and any XML. Says whether it has formulas."""
    archive, has_formulas = Archive(file, content), False
    for member in archive.members:
        if member.filename.lower().endswith((".xml", ".rels")):
            part = archive.unpack(member)
            if "<!DOCTYPE" in opening(part) or b"<!DOCTYPE" in part:
                raise refuse("has a DTD, which is not allowed", Place(archive.name_of(member)), _SAVE)
            has_formulas = has_formulas or bool(re.search(rb"[<:]f[ >]", part))
    return has_formulas


def _tabs(file: str, sheets: list[Any], formulas: list[Any] | None) -> Iterator[Tab]:
    size = 0
    for place, sheet in enumerate(sheets):
        tab = Tab(sheet.title, sheet.sheet_state != "visible", [], [])
        twins = _rows(formulas[place]) if formulas else repeat(())
        for line, (cells, twin) in enumerate(zip(_rows(sheet), twins, strict=False), 1):
            check_size(file, size := size + len(cells) + 1, allowed(MOST_WORKBOOK_CELLS, CELL_BYTES), "cells")
            check_size(file, line, _MOST_ROWS, "rows in a sheet")
            texts = [_text(cell) for cell in cells]
            for column, (cell, formula) in enumerate(zip(cells, twin, strict=False)):
                if formula.data_type == "f" and cell.value is None and cell.data_type == "n":
                    texts[column] = "#FORMULA WITH NO SAVED RESULT"
            while texts and not texts[-1]:
                texts.pop()
            if texts:
                check_size(file, len(texts), MOST_COLUMNS, "columns")
                tab.rows.append(texts)
                tab.lines.append(line)
        yield tab


def _rows(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # the size that a sheet states is often wrong, and rows past it would be lost
    yield from sheet.iter_rows()


def _text(cell: Any) -> str:
    match value := cell.value:
        case None:
            return ""
        case bool():
            return "yes" if value else "no"
        case int() | float():
            shown_as = cell.number_format or ""
            return _number(value, re.sub(r'"[^"]*"|\\.', "", shown_as)) + _unit_shown(shown_as)
        case datetime() if value.year > 1900:
            moment = (value + timedelta(milliseconds=500)).replace(microsecond=0)
            is_date = moment.time() == time.min and "h" not in (cell.number_format or "").lower()
            return str(moment.date() if is_date else moment)
        case datetime():  # 24:00 is kept as the first day of the calendar
            return "24:00" if (value.month, value.day, value.hour, value.minute) == (1, 1, 0, 0) else str(value)
        case time():
            return _time_of_day(datetime.combine(date.min, value) - datetime.combine(date.min, time.min))
        case timedelta():
            return _time_of_day(value)
    return str(value).strip()


def _number(value: float, shown_as: str) -> str:
    text = str(value) if isinstance(value, int) else exact_text(value)
    if "%" in shown_as:
        return f"{Decimal(f'{text}e2'):f}%"
    return text.zfill(len(shown_as)) if text.isdigit() and re.fullmatch("0+", shown_as) else text


@lru_cache(maxsize=256)
def _unit_shown(shown_as: str) -> str:
    """As in the format 0.0 "kWh". After a comma, which divides what is shown, it is not the stored number's."""
    found = re.fullmatch(r'[^;"]*[0#l][\\ ]*" ?([kMG]?Wh?) ?"(?:;.*)?', shown_as, re.IGNORECASE)
    return f" {found[1]}" if found and len(found[1]) > 1 else ""


def _time_of_day(since_midnight: timedelta) -> str:
    minutes, seconds = divmod(round(since_midnight.total_seconds()), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
