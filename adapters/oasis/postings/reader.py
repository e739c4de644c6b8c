"""A posting's bytes to its header and typed rows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import cast

import polars as pl

from adapters.oasis.postings.catalogue import Kind, catalogue, templates
from adapters.oasis.postings.cells import MOST_DIGITS, NUMBER, TIME_EXAMPLE, parse_texts, parse_times
from adapters.oasis.postings.header import Header, Provider, read_header
from adapters.oasis.table import Table
from adapters.safe_xml import marked_encoding
from engine.problems import Place, refuse

_MOST_HEADER_LINES = 100
_CELL = r'(?:"(?:[^"]|"")*"|[^",\r\n]*)'


@dataclass(frozen=True, eq=False)
class Posting:
    """`rows` has the file's columns: text, decimals, and times in UTC. A blank is null."""

    header: Mapping[str, str]
    template: str
    provider: Provider
    stamp: datetime | None  # an upload has none
    rows: pl.DataFrame


def read_posting(name: str, content: bytes) -> Posting:
    """A reply or an upload, in any template. A column that none of ours has is read as text."""
    lines = _lines(name, content)
    header = read_header(name, lines["text"].head(_MOST_HEADER_LINES).to_list())
    table = _records(name, lines.slice(header.places["COLUMN_HEADERS"].line), header)
    template = header.values["TEMPLATE"].lower()
    kinds = _kinds(template)
    columns = [_typed(table, cells, kinds.get(cells.name, "text")) for cells in _cells(table, header.columns)]
    table.problems.raise_any()
    provider = Provider(header.values.get("PRIMARY_PROVIDER_CODE", ""), header.values["PRIMARY_PROVIDER_DUNS"])
    return Posting(header.values, template, provider, header.stamp, pl.DataFrame(columns))


def _lines(name: str, content: bytes) -> pl.DataFrame:
    """Each keeps its carriage return, which inside quotes is part of the text."""
    try:
        text = content.decode(marked_encoding(content)).removesuffix("\x1a")
    except UnicodeDecodeError as error:
        place = Place(name, content.count(b"\n", 0, error.start) + 1)
        raise refuse(f"is not {error.encoding.upper()} text", place, "Save it as UTF-8.") from None
    if not text.strip():
        raise refuse("is empty", Place(name))
    return pl.DataFrame({"text": text.split("\n" if "\n" in text else "\r")}).with_row_index("line", offset=1)


def _records(name: str, lines: pl.DataFrame, header: Header) -> Table:
    """A row for each record, at its first line. Polars is lenient about shape, so that is checked before it reads."""
    text, width = pl.col("text"), len(header.columns)
    quotes = text.str.count_matches('"', literal=True)
    starts = lines.select((quotes.cum_sum() - quotes) % 2 == 0).to_series()
    if not starts.all():
        records = lines.group_by(starts.cum_sum().alias("record"), maintain_order=True)
        lines = records.agg(pl.col("line").first(), text.str.join("\n"))
    trimmed = text.str.strip_chars_end("\r").str.replace(r'"[ \t]+$', '"')
    table = Table(name, {}, lines.select("line", trimmed).filter(text.str.strip_chars() != ""))
    stated = int(header.values["DATA_ROWS"])
    if len(table.rows) > stated:  # a spreadsheet may add rows of commas
        table.rows = table.rows.filter(~text.str.contains(r'^[,"\s]*$') | (pl.col("line") <= _last_line(table, stated)))
    misquoted = ~text.str.contains(f"^{_CELL}(?:,{_CELL})*$")
    table.reject(misquoted, "a quotation mark or a line break is out of place", "Look for a quote that is not closed.")
    table.rows = table.rows.with_columns(cells=text.str.replace_all('"[^"]*"', "").str.count_matches(",") + 1)
    table.reject(pl.col("cells") != width, f"COLUMN_HEADERS names {width} columns, but this row has {{cells}}")
    table.problems.raise_any()
    if len(table.rows) != stated:
        cause = f"DATA_ROWS is {stated}, but the file has {len(table.rows)}"
        table.problems.add(cause, header.places["DATA_ROWS"], "It was cut short or edited.")
    return table


def _last_line(table: Table, count: int) -> int:
    return int(table.rows["line"][count - 1]) if count else 0


def _cells(table: Table, columns: Sequence[str]) -> pl.DataFrame:
    source = "\n".join([",".join(columns), *table.rows["text"], ""]).encode()
    return pl.read_csv(source, schema=dict.fromkeys(columns, pl.String))


def _kinds(template: str) -> dict[str, Kind]:
    """A column's name means the same in every template."""
    ranked = sorted(templates(), key=lambda name: name == template)
    return {column: kind for name in ranked for column, kind in templates()[name].columns.items()}


def _typed(table: Table, cells: pl.Series, kind: Kind) -> pl.Series:
    if kind == "text":
        return parse_texts(cells.replace("", None))
    texts = cells.str.strip_chars().replace("", None)
    if kind == "time":
        values, wanted = parse_times(texts), f"a time like {TIME_EXAMPLE}"
        hint = f"A time is yyyymmddhhmmss and one of {', '.join(catalogue().zones)}."
    else:
        values, wanted = _numbers(texts), "a number like -1234.5"
        hint = f"A number has no thousands separator or exponent, and a column has room for {MOST_DIGITS} digits."
    table.rows = table.rows.with_columns(cell=texts, unread=texts.is_not_null() & values.is_null())
    table.reject(pl.col("unread"), f"{cells.name} is '{{cell}}', which is not {wanted}", hint, keep=True)
    return values


def _numbers(texts: pl.Series) -> pl.Series:
    """With the most places that any has. Null where the text is no number, or would not fit."""
    places = texts.str.extract(r"\.([0-9]*[1-9])").str.len_bytes().fill_null(0)
    unfit = (~texts.str.contains(NUMBER) | (places > MOST_DIGITS)).fill_null(True)
    scale = cast(int | None, places.filter(~unfit).max()) or 0
    return texts.set(unfit, None).cast(pl.Decimal(MOST_DIGITS, scale), strict=False)
