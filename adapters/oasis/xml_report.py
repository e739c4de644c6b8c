"""A report in XML, and the error replies that OASIS sends in place of one."""

import re

import polars as pl

from adapters.oasis.layouts import catalogue
from adapters.oasis.table import Table
from adapters.oasis.xml_rows import Rows
from adapters.safe_xml import Element, is_markup, line_of, local_name, opening, stream, text_of
from adapters.xml_runs import runs
from engine.problems import Place, Problems, refuse

ROOT = "OASISReport"
_DATA = "REPORT_DATA"


def is_throttle_page(text: str) -> bool:
    return is_markup(text) and "<html" in text.lower() and "acceptable use policy" in text.lower()


def has_report_root(text: str) -> bool:
    return is_markup(text) and re.search(rf"<(?:[\w.-]+:)?{ROOT}\b", text) is not None


def read_xml(name: str, content: bytes) -> Table:
    _check_root(name, content)
    rows, problems = Rows(), Problems()
    header: dict[str, str] = {}
    for run in runs(stream(name, content, [_DATA, "REPORT_HEADER", "REPORT_ITEM", "ERROR", ROOT]), _DATA):
        element = run[0]
        kind = local_name(element)
        if kind == _DATA:
            rows.take(run, header)
        elif kind == "REPORT_HEADER":
            header = {local_name(child): text_of(child) for child in element}
        elif kind in ("REPORT_ITEM", ROOT):
            header = {}
            for line in _stray_values(element):
                rows.add(line, "a value is outside any REPORT_DATA", {})
            element.clear()
        else:
            _note_error(name, element, problems)
    table = Table(name, {field: names[0] for field, names in catalogue().xml.items()}, rows.table(), problems)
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
