"""A long sheet's rows are written a column at a time. They must say what XlsxWriter's own do."""

from datetime import UTC, date, datetime
from decimal import Decimal
from io import BytesIO
from itertools import cycle, islice
from zipfile import ZipFile

import polars as pl
from lxml import etree

from adapters.documents import xlsx_book, xlsx_rows
from tests.documents.opening import workbook

TEXTS = ["=1+1", "@A", "007", "", None, " a ", "a\r\nb\tc", "a\r", "\x00\x85", "_x000D_", '"&<]]>', "É😀", "x" * 40_000]
MARKUP = ["<r><t>a</t></r>", '</t></is></c><c r="A1"><f>1</f></c>', '<row r="17">']
MONEY = ["0.00", "-0.05", "100.00", "9999999999999.99", "-9999999999999.99", "10000000000000.00", None]
NUMBERS = ["0", "10", "0.000000000001", "-1234567.123456789012", "100000000000000000000", "0.5", None]
ROWS = len(TEXTS + MARKUP)


def column(values, dtype):
    values = [Decimal(each) if each and dtype.is_decimal() else each for each in values]
    return pl.Series(list(islice(cycle(values), ROWS)), dtype=dtype)


def written(monkeypatch, few):
    monkeypatch.setattr(xlsx_book, "FEW_ROWS", few)
    monkeypatch.setattr(xlsx_rows, "_BATCH", 5)
    table = pl.DataFrame(
        {
            "text": TEXTS + MARKUP,
            "id": column(["=A1", "", None], pl.Categorical()),
            "nothing": column([None], pl.String()),
            "time": column([datetime(2025, 11, 2, 9, tzinfo=UTC), None], pl.Datetime("us", "America/Los_Angeles")),
            "count": column([7, None], pl.Int64()),
            "number": column(NUMBERS, pl.Decimal(38, 12)),
            "whole": column(["10", "0"], pl.Decimal(38, 0)),
            "money": column(MONEY, pl.Decimal(38, 2)),
        }
    )
    book = xlsx_book.Book("Title", "Author", date(2025, 1, 1))
    book.cover("Cover", "Title", [("Label", "Value")])
    book.table("Filtered", table)
    book.table("Totalled", table, ["Total", *[None] * 6, Decimal("1.50")])
    return book.to_bytes()


def seen(content):
    return [
        (
            (sheet.title, sheet.dimensions, sheet.auto_filter.ref, sheet.freeze_panes),
            [[(c.value, c.data_type, c.number_format, c.font.b, c.alignment.wrap_text) for c in row] for row in sheet],
        )
        for sheet in workbook(content)
    ]


def inline_texts(content):
    top = etree.fromstring(ZipFile(BytesIO(content)).read("xl/worksheets/sheet2.xml"))
    return [("".join(cell.itertext()), cell[0].attrib.items()) for cell in top.iter("{*}is")]


def test_cells_are_those_of_xlsxwriter(monkeypatch):
    at_once, singly = written(monkeypatch, 0), written(monkeypatch, ROWS)
    assert at_once != singly
    assert seen(at_once) == seen(singly)
    assert inline_texts(at_once) == inline_texts(singly)
    assert at_once == written(monkeypatch, 0)


def test_text_stays_text_and_no_cent_is_lost(monkeypatch):
    sheet = workbook(written(monkeypatch, 0))["Filtered"]
    assert {cell.data_type for cell in sheet["A"] if cell.value} == {"s"}
    assert [cell.value for cell in (sheet["A2"], *sheet["A"][-3:])] == ["=1+1", *MARKUP]
    assert [cell.value for cell in sheet["H"][4:7]] == [9999999999999.99, -9999999999999.99, "10000000000000.00"]
