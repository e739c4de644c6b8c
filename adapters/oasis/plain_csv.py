"""A report in CSV that is just as OASIS writes it, read in one streaming pass."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass

import polars as pl

from adapters.oasis.census import Census, counted, presumed

_TIMES = ("start", "end")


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
    for census in _censuses(content, header):
        try:
            found = _rows(content, header, places, components, census).collect(engine="streaming")
        except (pl.exceptions.PolarsError, IndexError, UnicodeDecodeError):
            return None
        # If no row is short and the separators add up, then none is long.
        if not found["short"].any() and found["line"].max() == census.lines:
            # Every row starts with a time, which a blank row and a second header do not.
            starts = found["start"].unique().to_list()
            return _trimmed(found) if all("0" <= start < ":" for start in starts) else None
    return None


def _censuses(content: bytes, header: Header) -> Iterator[Census]:
    for take in (presumed, counted) if header.line == 1 else ():
        if (census := take(content, header.separator, len(header.columns))) and census.lines > 1:
            yield census


def _rows(
    content: bytes,
    header: Header,
    places: Mapping[str, int],
    components: Callable[[str], Collection[str]],
    census: Census,
) -> pl.LazyFrame:
    """With the first row, the last, and any that is `short`, whatever they hold."""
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
    is_spare = pl.lit(False)
    if "market" in places and (spare := components(market := _second_line(content, header)[places["market"]])):
        is_spare = pl.col("market").eq_missing(market) & pl.col("item").is_in(list(spare), nulls_equal=True)
    rows = rows.with_columns(spare=is_spare)
    rows = rows.filter(~pl.col("spare") | pl.col("short") | ~pl.col("line").is_between(2, census.lines, "none"))
    texts = pl.col(*places).fill_null("")
    rows = rows.with_columns(texts.str.strip_chars() if census.has_blanks else texts)
    return rows.with_columns(pl.col(*_TIMES).cast(pl.Categorical))


def _trimmed(rows: pl.DataFrame) -> pl.DataFrame:
    """Without a component at either end, unless it is needed to show that its report came, and came first."""
    if len(rows) > 1 and rows["spare"][-1]:
        rows = rows.head(-1)
    if len(rows) > 1 and rows["spare"][0] and rows["market"][1] == rows["market"][0]:
        rows = rows.slice(1)
    return rows.drop("short", "spare")


def _second_line(content: bytes, header: Header) -> list[str]:
    start = content.index(b"\n") + 1
    return content[start : start + 1000].decode().partition("\n")[0].split(header.separator)
