"""A report in CSV that is just as OASIS writes it, read a block at a time."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
import polars as pl

BLOCK = 2**23  # bytes


@dataclass(frozen=True)
class Header:
    line: int
    separator: str
    columns: list[str]


def plain_batches(
    content: bytes, header: Header, places: Mapping[str, int], sift: Callable[[pl.DataFrame], pl.DataFrame]
) -> list[pl.DataFrame]:
    """Each field's trimmed cells and their `line`, for the rows that `sift` keeps. Nothing if any line is unusual."""
    start, line, batches = content.find(b"\n") + 1, 2, []
    if header.line != 1 or not start or not _is_plain(content[:start]):
        return []
    while start < len(content):
        end = content.find(b"\n", start + BLOCK) + 1 or len(content)
        if (rows := _rows(content[start:end], header, places)) is None:
            return []
        kept = sift(rows.with_row_index("line", offset=line))
        kept = kept.select(pl.col(*places).fill_null("").str.strip_chars(), "line")
        # Every row starts with a time, which a blank row and a second header do not.
        if not kept["start"].str.contains("^[0-9]").all():
            return []
        batches.append(kept)
        start, line = end, line + len(rows)
    return batches


def _rows(block: bytes, header: Header, places: Mapping[str, int]) -> pl.DataFrame | None:
    if not _is_plain(block):
        return None
    schema = {str(place): pl.String for place in range(len(header.columns))}
    cells = pl.scan_csv(
        block, has_header=False, separator=header.separator, schema=schema, quote_char=None, truncate_ragged_lines=True
    )
    fields = {field: pl.col(str(place)) for field, place in places.items()}
    try:
        rows = cells.select(pl.col(str(len(schema) - 1)).is_null().alias("#short"), **fields).collect()
    except pl.exceptions.PolarsError:
        return None
    # If no row is short and the separators add up, then none is long.
    codes = np.frombuffer(block, np.uint8)
    lines = np.count_nonzero(codes == ord("\n")) + (not block.endswith(b"\n"))
    separators = np.count_nonzero(codes == ord(header.separator))
    is_even = lines == len(rows) and separators == lines * (len(schema) - 1) and not rows["#short"].any()
    return rows.drop("#short") if is_even else None


def _is_plain(block: bytes) -> bool:
    odd = any(mark in block for mark in (b'"', b"\x1a", b"\0"))
    return block.isascii() and not odd and (b"\r" not in block or block.count(b"\r") == block.count(b"\r\n"))
