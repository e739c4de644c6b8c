"""The `NAME=value` lines above a posting's rows."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

import polars as pl

from adapters.oasis.postings.cells import TIME_EXAMPLE, parse_times
from adapters.safe_xml import opening
from engine.problems import Place, Problems, refuse

SUCCESS, DATA = "200", "DATA"
DUNS = r"[0-9]{9}"

_LINE = re.compile(r"\s*([A-Za-z_]+)\s*=(.*)", re.DOTALL)
_OPENING = re.compile(r'^[ \t"]*(REQUEST_STATUS|TEMPLATE|COLUMN_HEADERS)[ \t]*=', re.IGNORECASE | re.MULTILINE)
_REQUIRED = ("VERSION", "TEMPLATE", "PRIMARY_PROVIDER_DUNS", "DATA_ROWS")


@dataclass(frozen=True)
class Provider:
    """The transmission provider whose OASIS it is."""

    code: str
    duns: str


@dataclass(frozen=True)
class Header:
    values: Mapping[str, str]
    places: Mapping[str, Place]
    columns: Sequence[str]
    stamp: datetime | None


def is_posting(head: bytes) -> bool:
    """Whether a file starts with header lines. A table whose cell quotes one starts otherwise."""
    text = opening(head).lstrip().replace("\r", "\n")
    return bool(_LINE.match(text.lstrip('"')) and _OPENING.search(text))


def read_header(name: str, lines: Sequence[str]) -> Header:
    """From the first lines of a file. COLUMN_HEADERS is the last that is read."""
    values: dict[str, str] = {}
    places: dict[str, Place] = {}
    place = Place(name, 1)
    for number, text in enumerate(lines, 1):
        if not (line := text.rstrip(", \t\r")):  # a spreadsheet pads every line with commas
            continue
        place = Place(name, number)
        if not (found := _LINE.match(_unquoted(line))):
            break
        key = found[1].upper()
        if key in values:
            raise refuse(f"{key} is given twice", place, f"The other is on line {places[key].line}.")
        values[key], places[key] = found[2].strip() if key == "COLUMN_HEADERS" else _unquoted(found[2].strip()), place
        if key == "COLUMN_HEADERS":
            break
    if not values:
        hint = "A posting starts with lines like REQUEST_STATUS=200 or VERSION=1.4."
        raise refuse("is not an OASIS posting", place, f"{hint} To read CAISO's prices, use gridsettle import.")
    if values.get("REQUEST_STATUS", SUCCESS) != SUCCESS:
        message = values.get("ERROR_MESSAGE") or "no message"
        cause = f"is not a posting but an error reply, with status {values['REQUEST_STATUS'] or 'blank'}: {message}"
        raise refuse(cause, places["REQUEST_STATUS"])
    if "COLUMN_HEADERS" not in values:
        raise refuse("the header ends with no COLUMN_HEADERS line", place, "Each header line is NAME=value.")
    return _checked(values, places)


def _checked(values: Mapping[str, str], places: Mapping[str, Place]) -> Header:
    problems, last = Problems(), places["COLUMN_HEADERS"]
    for key in (*_REQUIRED, *(["TIME_STAMP"] if "REQUEST_STATUS" in values else [])):
        if not values.get(key):
            problems.add(f"the header gives no {key}", places.get(key, last))
    stamp = parse_times(pl.Series([values.get("TIME_STAMP")], dtype=pl.String)).item()
    for key, is_right, wanted in (
        ("TIME_STAMP", stamp, f"a time like {TIME_EXAMPLE}"),
        ("OUTPUT_FORMAT", values.get("OUTPUT_FORMAT", "").upper() == DATA, DATA),
        ("PRIMARY_PROVIDER_DUNS", re.fullmatch(DUNS, values.get("PRIMARY_PROVIDER_DUNS", "")), "nine digits"),
        ("DATA_ROWS", re.fullmatch("[0-9]{1,18}", values.get("DATA_ROWS", "")), "a count"),
    ):
        if values.get(key) and not is_right:
            problems.add(f"{key} is '{values[key][:60]}', which is not {wanted}", places[key])
    columns = [_unquoted(cell.strip()).strip().upper() for cell in values["COLUMN_HEADERS"].split(",")]
    if odd := [column for column in columns if not re.fullmatch(r"\w+", column)]:
        problems.add(f"COLUMN_HEADERS has '{odd[0][:60]}', which is not a name", last, "Separate the names by commas.")
    elif repeated := [column for column, count in Counter(columns).items() if count > 1]:
        problems.add(f"the column {repeated[0]} is given twice", last)
    problems.raise_any()
    return Header(values, places, columns, stamp)


def _unquoted(text: str) -> str:
    return text[1:-1].replace('""', '"') if re.fullmatch(r'"(?:[^"]|"")*"', text) else text
