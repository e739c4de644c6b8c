"""A table of requests: one row for each block of time, with when it was approved."""

from zoneinfo import ZoneInfo

import polars as pl

from adapters.tables.headings import plain
from adapters.tables.shapes import END, START, VALUE, Column, Holds, Shape
from engine.intake.faults import Faults
from engine.intake.feed import Feed, Request
from engine.intake.pieces import Table
from engine.problems import Place, refuse
from engine.tariff.schema import TAG_FEED
from engine.tariff.values import parse_instant
from engine.units import POWER

HISTORY = "tag_history"
_KINDS = {
    "new": Request.NEW,
    **dict.fromkeys(("change", "marketlevel"), Request.CHANGE),
    **dict.fromkeys(("limit", "reliabilitylimit", "curtailment"), Request.LIMIT),
}


def history_shape(zone: ZoneInfo) -> Shape:
    times = dict.fromkeys(("approved", START, END), Column(Holds.TIME))
    needed = {"tag": Column(Holds.ID), **times, VALUE: Column(Holds.NUMBER, POWER)}
    return Shape(HISTORY, {**needed, "kind": Column(Holds.TEXT)}, tuple(needed), zone)


def from_table(table: Table, shape: Shape) -> Feed:
    rows, faults = table.rows, Faults(table.file, table.lines, table.header_line)
    faults.need_columns(rows.columns, shape.needed, HISTORY)
    if rows.is_empty():
        raise refuse("there are no requests", Place(table.file))
    approved, start, end = (
        pl.Series(found, dtype=pl.Int64)[places]
        for found, places in (faults.parsed(rows[name], parse_instant) for name in ("approved", START, END))
    )
    kinds, places = faults.parsed(rows["kind"] if "kind" in rows else pl.Series([""] * len(rows)), _request)
    faults.raise_any()
    columns = {
        "tag": rows["tag"].cast(pl.String),
        "start": start,
        "seconds": end - start,
        "value": rows[VALUE].cast(pl.String),
        "unit": pl.Series(["MW"] * len(rows)),
        "line": table.lines,
        "approved": approved,
        "request": pl.Series(kinds, dtype=pl.Int64)[places],
    }
    spare = [name for name in rows.columns if name not in shape.columns]
    unused = [f"{table.file}: nothing uses the column{'s' * (len(spare) > 1)} {', '.join(spare)}"] * bool(spare)
    return Feed(
        table.file, TAG_FEED, ("tag",), pl.DataFrame(columns), notes=table.notes, notices=(*table.notices, *unused)
    )


def _request(text: str) -> int:
    if text and plain(text) not in _KINDS:
        raise ValueError(f"kind cannot be {text!r}. Choose from: new, change, limit.")
    return int(_KINDS[plain(text) or "new"])
