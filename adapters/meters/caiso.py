"""CAISO's meter data CSV."""

import re
from collections.abc import Callable, Mapping
from typing import Any, TypeVar
from zoneinfo import ZoneInfo

import polars as pl

from adapters.meters.channels import Reading, net_feed
from adapters.safe_xml import is_markup, opening
from adapters.tables import read_csv
from adapters.tables.shapes import Column, Holds, Shape
from engine.intake.faults import Faults
from engine.intake.feed import Feed
from engine.tariff.values import parse_instant
from engine.units import PURE

Meaning = TypeVar("Meaning")

_NEEDED = {
    "RES_ID": Column(Holds.ID),
    "MSMT_TYPE": Column(Holds.TEXT),
    "INTERVAL_END_TIME": Column(Holds.TIME),
    "VALUE": Column(Holds.NUMBER, PURE),
    "UOM": Column(Holds.TEXT),
    "INTERVAL_LENGTH": Column(Holds.NUMBER, PURE),
}
_QUALITY = "MSMT_QUALITY"
_SHAPE = Shape("a CAISO meter file", {**_NEEDED, _QUALITY: Column(Holds.TEXT)}, tuple(_NEEDED), ZoneInfo("UTC"))


def recognises(head: bytes) -> bool:
    text = opening(head)
    return not is_markup(text) and bool(re.search(r"(?i)res.?id\b.*msmt.?type|msmt.?type.*res.?id\b", text))


def read(name: str, content: bytes) -> list[Feed]:
    table = read_csv(name, _SHAPE.name, content, _SHAPE)
    rows, faults = table.rows, Faults(name, table.lines, table.header_line)
    faults.need_columns(rows.columns, _SHAPE.needed, _SHAPE.name)

    def column(heading: str, parse: Callable[[str], object]) -> list[Any]:
        values, places = faults.parsed(rows[heading], parse)
        return [values[place] for place in places]

    delivered = column("MSMT_TYPE", _one_of("MSMT_TYPE", {"LOAD": True, "GEN": False}))
    powers = column("UOM", _one_of("UOM", {"M": 0, "MWh": 0, "k": -3, "kWh": -3}))
    ends, lengths = column("INTERVAL_END_TIME", parse_instant), column("INTERVAL_LENGTH", _seconds)
    quality = _one_of(_QUALITY, {"A": False, "E": True, "ACTUAL": False, "ESTIMATED": True, "": False})
    estimated = sum(filter(None, column(_QUALITY, quality))) if _QUALITY in rows else 0
    faults.raise_any()
    accounts, values = (rows[each].cast(pl.String) for each in ("RES_ID", "VALUE"))
    starts = [end - length for end, length in zip(ends, lengths, strict=True)]
    readings = map(Reading, accounts, starts, lengths, delivered, values, powers, table.lines)
    told = [f"{name}: its sender marks {estimated:,} of the readings as estimated; they are taken as given"]
    return [net_feed(name, readings, ("CAISO meter data", *table.notes), (*table.notices, *told * bool(estimated)))]


def _one_of(heading: str, meanings: Mapping[str, Meaning]) -> Callable[[str], Meaning]:
    known = {word.lower(): meaning for word, meaning in meanings.items()}

    def parse(text: str) -> Meaning:
        if text.lower() not in known:
            raise ValueError(f"{heading} cannot be {text!r}. Choose from: {', '.join(filter(None, meanings))}.")
        return known[text.lower()]

    return parse


def _seconds(text: str) -> int:
    if not (found := re.fullmatch(r"([1-9][0-9]{0,3})(?:\.0+)?", text)):
        raise ValueError(f"INTERVAL_LENGTH {text!r} is not a number of minutes")
    return int(found[1]) * 60
