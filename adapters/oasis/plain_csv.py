"""A report in CSV that is just as OASIS writes it, read in one streaming pass."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass

import polars as pl

_BLOCK = 2**18  # bytes compared at one time, which the processor's cache can hold
_UNUSUAL = b'"\x1a\0'


@dataclass(frozen=True)
class Header:
    line: int
    separator: str
    columns: list[str]


def plain_rows(
    content: bytes, header: Header, places: Mapping[str, int], components: Callable[[str], Collection[str]]
) -> pl.DataFrame | None:
    """Each field's trimmed cells and their `line`, less most of the `components` of the first row's market.

    None if any line is unusual, since only a reading line by line can say what is wrong with it.
    """
    lines, separators, others = _census(content, header.separator)
    lines += not content.endswith(b"\n")
    if header.line != 1 or lines < 2 or separators != lines * (len(header.columns) - 1):
        return None
    if others and (not content.isascii() or any(mark in content for mark in _UNUSUAL) or _has_lone_return(content)):
        return None
    schema = {str(place): pl.String for place in range(len(header.columns))}
    cells = pl.scan_csv(
        content,
        has_header=False,
        skip_lines=1,
        separator=header.separator,
        schema=schema,
        quote_char=None,
        truncate_ragged_lines=True,
    )
    fields = {field: pl.col(str(place)) for field, place in places.items()}
    rows = cells.select(short=pl.col(str(len(schema) - 1)).is_null(), **fields).with_row_index("line", offset=2)
    try:
        if "market" in places and (spare := components(market := _second_line(content, header)[places["market"]])):
            is_spare = pl.col("market").eq_missing(market) & pl.col("item").is_in(list(spare), nulls_equal=True)
            rows = rows.filter(~is_spare | pl.col("short") | ~pl.col("line").is_between(2, lines, "none"))
        found = rows.collect(engine="streaming")
    except (pl.exceptions.PolarsError, IndexError):
        return None
    # If no row is short and the separators add up, then none is long.
    if found["short"].any() or found["line"].max() != lines:
        return None
    texts = pl.col(*places).fill_null("")
    found = found.select(texts.str.strip_chars() if others else texts, "line")
    # Every row starts with a time, which a blank row and a second header do not.
    return found if found["start"].is_between(pl.lit("0"), pl.lit(":"), "left").all() else None


def _census(content: bytes, separator: str) -> tuple[int, int, int]:
    """How many bytes end a line, how many part cells, and how many others may be blanks, quotes or not ASCII."""
    import numpy as np  # slow to import, and most commands never need it

    codes, ends, separators, low = np.frombuffer(content, np.int8), 0, 0, 0
    for start in range(0, len(codes), _BLOCK):
        block = codes[start : start + _BLOCK]
        ends += int(np.count_nonzero(block == ord("\n")))
        separators += int(np.count_nonzero(block == ord(separator)))
        low += int(np.count_nonzero(block <= ord('"')))  # as signed bytes, those beyond ASCII are negative
    return ends, separators, low - ends


def _has_lone_return(content: bytes) -> bool:
    return b"\r" in content and content.count(b"\r") != content.count(b"\r\n")


def _second_line(content: bytes, header: Header) -> list[str]:
    start = content.index(b"\n") + 1
    return content[start : start + 1000].decode().partition("\n")[0].split(header.separator)
