"""A report in XML, and the error replies that OASIS sends in place of one."""

import re

import polars as pl

from adapters.oasis.layouts import catalogue
from adapters.oasis.table import Table
from adapters.safe_xml import Element, is_markup, line_of, local_name, opening, stream, text_of
from engine.problems import Place, Problems, refuse

ROOT = "OASISReport"
_BATCH = 50_000  # rows held as Python objects at one time


def is_throttle_page(text: str) -> bool:
    return is_markup(text) and "<html" in text.lower() and "acceptable use policy" in text.lower()


def has_report_root(text: str) -> bool:
    return is_markup(text) and re.search(rf"<(?:[\w.-]+:)?{ROOT}\b", text) is not None


def read_xml(name: str, content: bytes) -> Table:
    _check_root(name, content)
    layout = catalogue().xml
    schema = {"line": pl.UInt32, "fault": pl.String, **dict.fromkeys(layout, pl.String)}
    batches: list[pl.DataFrame] = []
    rows: list[list[int | str]] = []
    header: dict[str, str] = {}
    problems = Problems()
    for element in stream(name, content, ["REPORT_DATA", "REPORT_HEADER", "REPORT_ITEM", "ERROR", ROOT]):
        kind = local_name(element)
        if kind == "REPORT_DATA":
            rows.append(_row(element, header))
            element.clear()
        elif kind == "REPORT_HEADER":
            header = {local_name(child): text_of(child) for child in element}
        elif kind in ("REPORT_ITEM", ROOT):
            header = {}
            rows.extend(
                [line, "a value is outside any REPORT_DATA", *[""] * len(layout)] for line in _stray_values(element)
            )
            element.clear()
        else:
            _note_error(name, element, problems)
        if len(rows) >= _BATCH or kind == ROOT:
            batches.append(pl.DataFrame(rows, schema=schema, orient="row"))
            rows = []
    table = Table(name, {field: names[0] for field, names in layout.items()}, pl.concat(batches), problems)
    table.reject(pl.col("fault") != "", "{fault}")
    table.reject(pl.col("report") == "", "no REPORT_HEADER before this REPORT_DATA names its REPORT")
    known = list(catalogue().reports)
    hint = f"The reports read are {', '.join(known)}."
    table.reject(~pl.col("report").is_in(known), "{report} is not a price report that can be read", hint)
    return table


def _check_root(name: str, content: bytes) -> None:
    head = opening(content)
    if is_throttle_page(head):
        cause = "is not a report but the page that OASIS sends when it is asked too often"
        raise refuse(cause, Place(name, 1), "Download it again, leaving 5 seconds between queries.")
    if "<html" in head.lower() and not has_report_root(head):
        raise refuse("is a web page, not an OASIS report", Place(name, 1), "Download it again.")
    root = next(stream(name, content, event="start"))
    if local_name(root) != ROOT:
        raise refuse(f"is not an OASIS report: its root is {local_name(root)}, not {ROOT}", Place(name, line_of(root)))


def _row(data: Element, header: dict[str, str]) -> list[int | str]:
    layout = catalogue().xml
    cells: dict[str, str] = {}
    line, fault = line_of(data), ""
    for child in data:
        name = local_name(child)
        if name in cells:
            fault = f"REPORT_DATA has {name} twice"
        # Markup inside a cell would hide the text after it, so the cell counts as blank.
        cells[name] = "" if len(child) else text_of(child)
        if name in layout["value"]:
            line = line_of(child)
    row: list[int | str] = [line, fault]
    cells = header | cells
    for names in layout.values():
        for name in names:
            if name in cells:
                break
        row.append(cells.get(name, ""))
    return row


def _stray_values(part: Element) -> list[int]:
    """The lines of values that no row took. Rows already read are empty by now."""
    return [line_of(value) for value in part.iter(*(f"{{*}}{name}" for name in catalogue().xml["value"]))]


def error_of(error: Element) -> tuple[str, str]:
    """The code and description in an ERROR element."""
    return (error.findtext("{*}ERR_CODE") or "").strip(), (error.findtext("{*}ERR_DESC") or "no description").strip()


def _note_error(name: str, error: Element, problems: Problems) -> None:
    code, description = error_of(error)
    cause = f"is not a report but OASIS error {code or 'with no code'}: {description}"
    problems.add(cause, Place(name, line_of(error)), catalogue().errors.get(code, ""))
