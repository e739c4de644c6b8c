"""The rows of a long sheet, written a column at a time.

XlsxWriter spends some ten microseconds on a cell. So it writes all the rest of the workbook, with one row of blank
cells to show each column's style, and these rows then take the place of that one. They say what its own would.
"""

import re
from collections.abc import Iterator, Mapping
from decimal import Decimal
from io import BytesIO
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

import polars as pl

from adapters.documents.wording import printable

MOST_DIGITS = 15  # that Excel keeps of a number
_WRITTEN_DIGITS = 16  # which is one more, as XlsxWriter has it
_LONGEST_TEXT = 32_767  # of a cell, in UTF-16 units
_BATCH = 20_000  # rows


def with_rows(workbook: bytes, tables: Mapping[int, pl.DataFrame]) -> bytes:
    """With each table in the sheet of its number, from 1. A sheet's blank row is where the table's last goes."""
    by_path, out = {f"xl/worksheets/sheet{number}.xml": table for number, table in tables.items()}, BytesIO()
    # The usual level of compression would save a fifth of the size, and take longer than all the rest.
    with ZipFile(BytesIO(workbook)) as given, ZipFile(out, "w", ZIP_DEFLATED, compresslevel=1) as made:
        for path in given.namelist():
            table = by_path.get(path)
            with made.open(path, "w", force_zip64=table is not None and _most_bytes(table) >= 2**31) as member:
                for part in [given.read(path)] if table is None else _sheet(given.read(path).decode(), table):
                    member.write(part)
    return out.getvalue()


def _most_bytes(table: pl.DataFrame) -> int:
    texts = table.select(pl.exclude(pl.Decimal).cast(pl.String).str.len_bytes().cast(pl.Int64).sum())
    return 100 * table.height * (table.width + 1) + 7 * sum(column.item() for column in texts)


def _sheet(outline: str, table: pl.DataFrame) -> Iterator[bytes]:
    before, _, rest = outline.partition(f'<row r="{len(table) + 1}">')
    blanks, _, after = rest.partition("</row>")
    styles = re.findall(r'<c r="([A-Z]+)\d+" (s="\d+")/>', blanks)
    yield before.encode()
    for first in range(0, len(table), _BATCH):
        rows = table.slice(first, _BATCH)
        number = pl.lit(pl.int_range(first + 2, first + 2 + len(rows), eager=True).cast(pl.String))
        cells = (
            pl.concat_str(pl.lit(f'<c r="{letter}'), number, pl.lit(f'" {style}'), pl.lit(_contents(column)))
            for column, (letter, style) in zip(rows, styles, strict=True)
        )
        row = pl.concat_str(pl.lit('<row r="'), number, pl.lit('">'), *cells, pl.lit("</row>"), ignore_nulls=True)
        pl.select(row).write_csv(lines := BytesIO(), include_header=False, quote_style="never", line_terminator="")
        yield lines.getvalue()
    yield after.encode()


def _contents(column: pl.Series) -> pl.Series:
    """What follows each cell's place and style. Null for a blank cell, which is left out."""
    if not isinstance(column.dtype, pl.Decimal):
        column = column.cast(pl.String) if column.dtype == pl.Categorical else column
        values = column.unique().drop_nulls()
        texts = pl.Series([_text(str(value)) for value in values.to_list()], dtype=pl.String)
        return column.replace_strict(values, texts, default=None, return_dtype=pl.String)
    written = column.cast(pl.String)
    digits = written.str.strip_chars_end("0").str.strip_chars_end(".") if column.dtype.scale else written
    is_money = column.dtype.scale == 2
    long = ((written if is_money else digits).str.len_bytes() > _WRITTEN_DIGITS).arg_true()
    contents = "><v>" + digits + "</v></c>"
    return contents.scatter(long, [_number(each, is_money) for each in column[long]]) if len(long) else contents


def _number(value: Decimal, is_money: bool) -> str | None:
    if is_money and len(value.as_tuple().digits) > MOST_DIGITS:
        return _text(str(value))
    return f"><v>{value:.{_WRITTEN_DIGITS}G}</v></c>"


def _text(text: str) -> str | None:
    """As an inline string, which no spreadsheet takes for a formula."""
    if not text:
        return None
    text = printable(text).encode("utf-16-le")[: 2 * _LONGEST_TEXT].decode("utf-16-le", errors="ignore")
    # Excel reads _x000D_ as a carriage return, so text that looks like that has its underscore written so too.
    text = re.sub("(_x[0-9a-fA-F]{4}_)", r"_x005F\1", text).replace("\r", "_x000D_")
    space = ' xml:space="preserve"' if text != text.strip() else ""
    return f' t="inlineStr"><is><t{space}>{escape(text)}</t></is></c>'
