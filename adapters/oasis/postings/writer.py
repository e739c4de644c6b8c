"""A table to the bytes of a posting."""

import io
import re
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import polars as pl

from adapters.oasis.postings.catalogue import Template, catalogue, templates
from adapters.oasis.postings.cells import spell_numbers, spell_texts, spell_times
from adapters.oasis.postings.header import DATA, DUNS, SUCCESS, Provider
from engine.problems import Problems, did_you_mean, refuse

_WANTED = {"text": "text", "number": "decimals or whole numbers", "time": "times with a zone"}


def write_posting(template: str, rows: pl.DataFrame, provider: Provider, stamp: datetime, zone: ZoneInfo) -> bytes:
    """A reply with all the template's columns, blank where `rows` has none. Times are on the clock of `zone`."""
    if template not in templates():
        raise refuse(f"there is no OASIS template {template!r}", hint=did_you_mean(template, templates()))
    layout, problems = templates()[template], Problems()
    cells: dict[str, pl.Series] = {}
    with problems.gathering():
        header = _header(template, len(rows), provider, stamp, zone)
    for column in rows:
        with problems.gathering():
            cells[column.name] = _spelt(column, template, layout, zone)
    problems.raise_any()
    blank = pl.repeat(None, len(rows), dtype=pl.String, eager=True)
    out = io.BytesIO()
    out.write("".join(f"{name}={value}\r\n" for name, value in header.items()).encode())
    table = pl.DataFrame({name: cells.get(name, blank) for name in layout.columns})
    table.write_csv(out, include_header=False, line_terminator="\r\n")
    return out.getvalue()


def _header(template: str, count: int, provider: Provider, stamp: datetime, zone: ZoneInfo) -> dict[str, object]:
    problems = Problems()
    if not re.fullmatch(r"[A-Za-z0-9_.-]*", provider.code):
        problems.add(f"the provider's code {provider.code!r} may hold only letters, digits and _ . -")
    if not re.fullmatch(DUNS, provider.duns):
        problems.add(f"the provider's DUNS number {provider.duns!r} is not nine digits")
    if stamp.utcoffset() is None:
        problems.add(f"the time stamp {stamp.isoformat()} has no offset from UTC")
    problems.raise_any()
    time = _times(pl.Series("TIME_STAMP", [stamp.astimezone(UTC)]), zone).item()
    return {
        "REQUEST_STATUS": SUCCESS,
        "ERROR_MESSAGE": "",
        "TIME_STAMP": time,
        "VERSION": catalogue().version,
        "TEMPLATE": template,
        "OUTPUT_FORMAT": DATA,
        "PRIMARY_PROVIDER_CODE": provider.code,
        "PRIMARY_PROVIDER_DUNS": provider.duns,
        "RETURN_TZ": time[-2:],
        "DATA_ROWS": count,
        "COLUMN_HEADERS": ",".join(templates()[template].columns),
    }


def _spelt(column: pl.Series, template: str, layout: Template, zone: ZoneInfo) -> pl.Series:
    name, held = column.name, column.dtype
    if name not in layout.columns:
        raise refuse(f"the template {template} has no column {name}", hint=did_you_mean(name, layout.columns))
    kind = layout.columns[name]
    if held == pl.Null:
        return column.cast(pl.String)
    if kind == "number" and (held.is_decimal() or held.is_integer()):
        return spell_numbers(column)
    if kind == "time" and isinstance(held, pl.Datetime) and held.time_zone:
        return _times(column, zone)
    if kind == "text" and held in (pl.String, pl.Categorical, pl.Enum):
        if codes := layout.codes.get(name):
            for text in column.cast(pl.String).drop_nulls().unique(maintain_order=True):
                if text and text not in codes:
                    raise refuse(f"{name} of {template} is {text!r}, which is none of {', '.join(codes)}")
        return spell_texts(column)
    found = "floats, which are not exact" if held.is_float() else held
    raise refuse(f"{name} of {template} takes {_WANTED[kind]}, but was given {found}")


def _times(column: pl.Series, zone: ZoneInfo) -> pl.Series:
    texts = spell_times(column, zone)
    if texts.null_count() > column.null_count():
        raise refuse(f"{column.name} has a time whose year is not four digits")
    return texts
