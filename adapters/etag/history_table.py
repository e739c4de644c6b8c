"""A table of requests: one row for each block of time, with when it was approved."""

from functools import partial
from zoneinfo import ZoneInfo

import polars as pl

from adapters.tables.headings import plain
from adapters.tables.shapes import END, START, VALUE, Column, Holds, Shape
from adapters.tables.unit_names import unit_named
from engine.intake.faults import Faults
from engine.intake.feed import Feed, Request
from engine.intake.pieces import Table
from engine.problems import Place, refuse
from engine.tariff.schema import TAG_FEED
from engine.tariff.values import parse_instant
from engine.units import POWER
from engine.wording import unused_columns

HISTORY = "tag_history"
_KINDS = {
    "new": Request.NEW,
    **dict.fromkeys(("change", "marketlevel"), Request.CHANGE),
    **dict.fromkeys(("limit", "reliabilitylimit", "curtailment"), Request.LIMIT),
}
_NOT_APPROVED = ("denied", "rejected", "withdrawn", "expired", "pending", "cancelled", "canceled", "invalid")


def history_shape(zone: ZoneInfo) -> Shape:
    times = dict.fromkeys(("approved", START, END), Column(Holds.TIME))
    needed = {"tag": Column(Holds.ID), **times, VALUE: Column(Holds.NUMBER, POWER)}
    return Shape(HISTORY, {**needed, "kind": Column(Holds.TEXT)}, tuple(needed), zone)


def from_table(table: Table, shape: Shape) -> Feed:
    rows, faults = table.rows, Faults(table.file, table.lines, table.header_line)
    faults.need_columns(rows.columns, shape.needed, HISTORY)
    if rows.is_empty():
        raise refuse("there are no requests", Place(table.file))
    _check_spare(rows, shape, faults)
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
    unused = unused_columns(table.file, spare)
    return Feed(
        table.file, TAG_FEED, ("tag",), pl.DataFrame(columns), notes=table.notes, notices=(*table.notices, *unused)
    )


def _check_spare(rows: pl.DataFrame, shape: Shape, faults: Faults) -> None:
    """A column that is passed over must not be the one which says that a row is no approved level in MW."""
    for name in (each for each in rows.columns if each not in shape.columns):
        texts = rows[name].cast(pl.String).fill_null("")
        for text in texts.unique(maintain_order=True):
            word, unit = plain(text), unit_named(text)
            if word in _NOT_APPROVED:
                cause, hint = f"{name} says that this request is {text}", "Give only the requests that were approved."
            elif "kind" not in rows and _KINDS.get(word, Request.NEW) != Request.NEW:
                cause, hint = f"{name} says that this request is a {text}", "Name that column kind."
            elif plain(name) in ("unit", "units", "uom") and text and str(unit) != "MW":
                cause, hint = f"{name} is {text}, but a tag's levels are read in MW", "Give them in MW."
            else:
                continue
            faults.in_rows(texts == text, partial(_same, cause), hint)


def _same(cause: str, _row: int) -> str:
    return cause


def _request(text: str) -> int:
    if text and plain(text) not in _KINDS:
        raise ValueError(f"kind cannot be {text!r}. Choose from: new, change, limit.")
    return int(_KINDS[plain(text) or "new"])
