from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal
from io import BytesIO
from zipfile import ZipFile

import pytest

import gridsettle
from adapters.documents import xlsx_book
from tests.documents.opening import pages_of, records, valid_xml, workbook

CENT = Decimal("0.01")


def exact(cell):
    return Decimal(str(cell))


def test_a_direct_line_can_be_recomputed_from_the_workbook_alone(document):
    book = workbook(document("xlsx"))
    (line,) = [row for row in records(book["Lines"]) if row["charge_type"] == "ENERGY"]
    formulas = {(row["name"], row["role"]): (row["formula"], row["source"]) for row in records(book["Rules"])}
    assert formulas["ENERGY", "quantity"] == ("imbalance", "Schedule 4")
    assert formulas["ENERGY", "price"][0] == "markup * (price at resource.node)"
    assert formulas["imbalance", "formula"][0] == "load - energy(schedule)"

    def value(name, key=None):
        (row,) = [
            row
            for row in records(book["Determinants"])
            if (row["name"], row["key"]) == (name, key)
            and row["interval_start"] <= line["interval_start"] < row["interval_end"]
        ]
        return row["text"] or exact(row["value"])

    quantity = value("load", line["item"]) - value("schedule", line["item"])
    price = value("markup") * value("price", value("resource.node", line["item"]))
    assert (quantity * price).quantize(CENT, ROUND_HALF_UP) == exact(line["current"]) == Decimal("82.56")


def test_a_pool_share_can_be_recomputed_from_the_workbook_alone(document):
    book = workbook(document("xlsx"))
    (share,) = records(book["Pool shares"])
    weight = sum(exact(row["value"]) for row in records(book["Determinants"]) if row["name"] == "load")
    assert (exact(share["pool"]), weight, share["weight"], share["total_weight"]) == (Decimal("100.01"), 10, 10, 30)
    cut = (exact(share["pool"]) * weight / exact(share["total_weight"])).quantize(CENT, ROUND_DOWN)
    (line,) = [row for row in records(book["Lines"]) if row["charge_type"] == "UPLIFT"]
    assert cut + exact(share["spare_cent"]) == exact(line["current"]) == Decimal("33.34")


def test_the_empty_hours_of_a_sum_are_left_out(document):
    loads = [row for row in records(workbook(document("xlsx"))["Determinants"]) if row["name"] == "load"]
    assert [(row["interval_start"], row["value"]) for row in loads] == [("2025-03-04T09:00:00-08:00", 10)]


def everything_in(content, form):
    if form == "xlsx":
        archive = ZipFile(BytesIO(content))
        return "".join(archive.read(name).decode() for name in archive.namelist())
    return " ".join(pages_of(content)) if form == "pdf" else content.decode()


@pytest.mark.parametrize("form", ["pdf", "xlsx", "xml"])
def test_only_the_operators_copy_holds_another_customer(document, form):
    own, everyones = (everything_in(document(form, customer=each, detail=True), form) for each in ("ALPHA", None))
    for secret in ("RIVAL", "Rival Power", "66.67", *(["47.77", "1355.61"] if form == "xlsx" else [])):
        assert secret in everyones
        assert secret not in own


def test_a_workbook_names_what_it_withholds(document):
    assert [row["name"] for row in records(workbook(document("xlsx"))["Withheld"])] == ["cost"]


def test_text_stays_text_and_money_is_a_number(document):
    sheet = workbook(document("xlsx"))["Summary"]
    assert (sheet["C2"].value, sheet["C2"].data_type) == ("=1+1 <b>Alpha</b> & Co", "s")
    assert (exact(sheet["I4"].value), sheet["I4"].data_type) == (Decimal("115.9"), "n")
    assert "#,##0.00" in sheet["I4"].number_format


def test_rows_past_a_sheets_limit_go_on_further_sheets(document, monkeypatch):
    whole = records(workbook(document("xlsx"))["Determinants"])
    monkeypatch.setattr(xlsx_book, "MOST_ROWS", 20)
    sheets = [sheet for sheet in workbook(document("xlsx")) if sheet.title.startswith("Determinants")]
    assert len(sheets) > 1 and max(sheet.max_row for sheet in sheets) == 20
    assert [row for sheet in sheets for row in records(sheet)] == whole


def test_a_final_statement_shows_differences_and_reasons(document):
    (page,) = pages_of(document("pdf", "final"))
    for text in (
        "Statement 2025-03-04/final/ALPHA",
        "Issue date 2025-03-18",
        "Energy imbalance 0.00 82.56 (82.56)",
        "Total 28.34 115.90 (87.56)",
        "Example Authority owes =1+1 <b>Alpha</b> & Co $87.56",
        "Meter test fee; <i>refunded</i>",
        "not a request for payment",
    ):
        assert text in page


def test_detail_has_the_lines_and_marks_have_meanings(document):
    text = " ".join(pages_of(document("pdf", detail=True)))
    assert "09:00 to 10:00 PST MILL [1] 2.5 33.022 82.56" in text
    assert "[1] The value of “Markup” is a stand-in" in text
    assert "MILL" not in pages_of(document("pdf"))[0]


def test_xml_is_valid_and_exact(document):
    top = valid_xml(document("xml", "final", detail=True), "statement.xsd")
    assert dict(top.find(".//{*}Total").attrib) == {"current": "28.34", "previous": "115.90", "amount": "-87.56"}
    lines = {line.get("code"): line.get("amount") for line in top.iterfind(".//{*}Line")}
    assert lines == {"ADJ": "-5.00", "ENERGY": "-82.56", "UPLIFT": "0.00"}
    assert top.findtext(".//{*}Adjustment") == "Meter test fee; <i>refunded</i>"


@pytest.mark.parametrize("form", ["pdf", "xlsx", "xml"])
def test_a_customer_with_no_lines_and_the_same_bytes_each_time(document, form):
    assert "nothing is owed" in everything_in(document(form, customer="IDLE", detail=True), form)
    assert document(form, "final", detail=True) == document(form, "final", detail=True)


def test_a_calculation_says_that_it_is_no_statement(office):
    calculation = gridsettle.calc(office / "in", tariff=office, day="2025-03-04")
    assert all("a calculation, not a statement" in page for page in pages_of(calculation.document("pdf")))
    top = valid_xml(calculation.document("xml"), "statement.xsd")
    assert (top.get("kind"), top.get("issued"), top.find("{*}Statement").get("id")) == ("calculation", None, None)
