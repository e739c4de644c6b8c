"""Each way of saving a table gives what the plain form gives, or a refusal that names the cause."""

import io
from datetime import UTC, date, datetime, time
from decimal import Decimal
from fractions import Fraction

import openpyxl
import polars as pl
import pytest

from adapters.tables import csv_bytes, read_csv
from engine.problems import Refusal
from tests.intake.area import BILL, METER, PRICE, RESOURCES, USUAL, amounts, at, table, whole_day
from tests.intake.reading import Read, contents, refused, workbook, zipped
from tests.rights.test_folder import EXAMPLE, run

TEN, ELEVEN = at("10:00"), at("11:00")
PLAIN = table(METER, f"LOAD_A,{TEN},1234.5", f"LOAD_A,{ELEVEN},-7")
WANTED = {("LOAD_A", TEN): Fraction("1234.5"), ("LOAD_A", ELEVEN): -7}
SEMICOLONS = PLAIN.replace(",", ";")


def with_values(first, second, header=METER):
    return table(header, f'LOAD_A,{TEN},"{first}"', f'LOAD_A,{ELEVEN},"{second}"')


def parquet(**columns):
    out = io.BytesIO()
    pl.DataFrame(columns).write_parquet(out)
    return out.getvalue()


SAME = {
    **{codec: PLAIN.encode(codec) for codec in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")},
    "code page": f"Peña\u2019s report\n{PLAIN}".encode("cp1252"),
    "tabs": PLAIN.replace(",", "\t"),
    "bars": PLAIN.replace(",", "|"),
    "sep line": f"sep=;\r\n{SEMICOLONS}",
    "decimal comma": SEMICOLONS.replace(".", ","),
    "thousands points": SEMICOLONS.replace("1234.5", "1.234,5"),
    "thousands spaces": SEMICOLONS.replace("1234.5", "1\xa0234,5"),
    "quoted decimal comma": with_values("1234,5", "-7,0"),
    "brackets": with_values("1,234.50", "(7.00)"),
    "exponents": with_values("1.2345E+03", "-700e-2"),
    "other minuses": with_values("+1234.5", "\u22127") + f"LOAD_A,{ELEVEN},7-\n",
    "units in cells": with_values("1234500 kWh", "-7MWh"),
    "unit in brackets": with_values("1,234,500", "-7,000", "Resource ID,Interval Start,Value (KWH)"),
    "unit as a suffix": with_values("1234500", "-7000", "RESOURCE,INTERVAL_START,VALUE_KWH"),
    "unit alone": with_values("1234500", "-7000", "resource,start time,kWh"),
    "average MW": with_values("1234.5", "-7", "resource,interval_start,MW"),
    "row of units": with_values("1234500", "-7000", f"{METER}\n,,kWh"),
    "line under the header": with_values("1234.5", "-7", f"{METER}\n---,---,---"),
    "unit in the title": with_values("1234500", "-7000", f"Hourly load in kWh\n{METER}"),
    "titles": f'"Load" report, June\nDate:,2024-06-04\n\n{PLAIN}',
    "total": f"{PLAIN}Total,,1227.5\n",
    "total with no label": f"{PLAIN},,1227.5\n",
    "subtotal": f"{PLAIN}LOAD_A,Total,1227.5\nGrand Total,,1227.5\n",
    "footnotes": f"{PLAIN}\nPrepared by the meter shop\nEnd of report\n",
    "spare columns": table(f"{METER},To,tz,Date", f"LOAD_A,{TEN},1234.5,X,?,", f"LOAD_A,{ELEVEN},-7,Y,?,"),
    "twice over": PLAIN + PLAIN,
    "padded": PLAIN.replace("\n", ",,\n"),
    "padded rows only": table(METER, f"LOAD_A,{TEN},1234.5,", f"LOAD_A,{ELEVEN},-7,"),
    "indented": "".join(f",{line}\n" for line in PLAIN.splitlines()),
    "zip": zipped({"June/load_meter.csv": PLAIN, "README.md": "Read me"}),
    "zip named for its table": zipped({"export.csv": PLAIN}),
    "workbook": workbook(
        Notes=[["Checked by", "AB"]],
        Data=[
            ["June"],
            [],
            ["", "Resource", "Interval Start", "Value"],
            ["", "LOAD_A", datetime.combine(date(2024, 6, 3), time(10)), 1234.4 + 0.1],
            ["", "LOAD_A", (45446 + 11 / 24, "0.00"), "(7)"],
        ],
        hidden=[METER.split(","), ["LOAD_A", TEN, 99]],
    ),
    "workbook with a date and a time": workbook(
        Data=[
            ["resource", "date", "start", "value"],
            *(["LOAD_A", (date(2024, 6, 3), "d-mmm"), (time(h), "h:mm"), v] for h, v in ((10, 1234.5), (11, -7))),
        ]
    ),
    "sheet for each part": workbook(
        a=[METER.split(","), ["LOAD_A", TEN, 1234.5]], b=[METER.split(","), ["LOAD_A", ELEVEN, -7]]
    ),
    "parquet": parquet(
        resource=["LOAD_A"] * 2,
        interval_start=[datetime(2024, 6, 3, hour, tzinfo=UTC) for hour in (17, 18)],
        value=[Decimal("1234.50"), Decimal(-7)],
    ),
    "parquet of floats": parquet(Resource=["LOAD_A"] * 2, interval_start=[TEN, ELEVEN], value=[1234.4 + 0.1, -7.0]),
}


@pytest.mark.parametrize("habit", SAME)
def test_an_ordinary_file_reads_as_the_plain_one(habit):
    assert Read(SAME[habit]).values == WANTED


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (SEMICOLONS.replace("1234.5", "1,234"), ":2: 1,234 could have a decimal mark or a thousands separator"),
        (SEMICOLONS.replace("1234.5", "1.234"), ":2: 1.234 could have a decimal mark or a thousands separator"),
        (SEMICOLONS.replace("-7", "7,5"), ":3: 7,5 has a decimal comma, but 1234.5 on line 2 has a decimal point"),
        (with_values("1,50", "2,000"), ":2: '1,50' is not a number"),
        (with_values("$5", "1"), ":2: '$5' is not a number"),
        (with_values("(-5)", "1"), ":2: '(-5)' is not a number"),
        (with_values("5²", "1"), ":2: '5²' is not a number"),
        (with_values("#N/A", "-"), ":3: '-' is not a number"),
        (with_values("1", "2", "resource,interval_start,value (thousands)"), ":1: there is no column value"),
        (with_values("1", "2", "resource,interval_start,value ($)"), ":2: the unit is USD, but load_meter is in MWh"),
        (with_values("1", "2", f"Load in kWh and GWh\n{METER}"), ":2: the title mentions both GWh and kWh"),
        (table(f"{METER},remark", f"LOAD_A,{TEN},1,234,", f"LOAD_A,{ELEVEN},5,"), ":2: the row has 5 cells, not 4"),
        (table(f"LOAD_A,{TEN},1", METER, f"LOAD_A,{ELEVEN},5"), ":1: this looks like data, but is above the header"),
        (f"June\n\n{with_values('1', 'x')}", ":5: 'x' is not a number"),
        (f"June\n\n{PLAIN.replace('value', 'valeu')}", ":3: there is no column value"),
        (f"{PLAIN}LOAD_A\n", ":4: the row has 1 cells, not 3"),
        (f"é\n{PLAIN}".encode() + b"\xe9", ":5: this is not UTF-8 text"),
        (b"\xd0\xcf\x11\xe0" + bytes(100), ": this is an .xls workbook, or one with a password"),
        (workbook(a=[[], METER.split(","), [], ["LOAD_A", TEN, "x"]]), ":4: 'x' is not a number"),
        (zipped({"load_meter.csv": with_values("1", "x")}), "/load_meter.csv:3: 'x' is not a number"),
        (SAME["parquet"][:-20], ": the Parquet file is damaged"),
    ],
    ids=lambda each: each if isinstance(each, str) and each[0] in ":/" else "",
)
def test_a_doubtful_file_is_refused_at_its_own_line(content, message):
    assert f"load_meter.csv{message}" in refused(content)


@pytest.mark.parametrize(
    ("content", "notice"),
    [
        (with_values("1,234", "7"), ":2: the comma in 1,234 is taken to separate thousands"),
        (f"{PLAIN}Total,,1300\n", ":4: this total is not the sum of the rows above it"),
        (SAME["total"], ": passed over as totals: line 4"),
        (SAME["code page"], ": it is not Unicode, and is read as Windows-1252"),
        (SAME["unit in the title"], ": values are read in kWh, as the title says"),
        (SAME["workbook"], ": the sheet hidden is hidden, and was passed over"),
    ],
    ids=range(6),
)
def test_what_was_assumed_or_left_out_is_said(content, notice):
    assert f"load_meter.csv{notice}" in Read(content).notices


def test_a_blank_is_missing():
    read = Read(with_values("", "7"))
    assert read.values == {("LOAD_A", ELEVEN): 7}
    assert read.notices == "load_meter.csv:2: the value is blank, so it is missing"


def test_blanks_do_not_make_a_quarter_pass_for_its_hour():
    rows = (f"LOAD_A,{at(f'10:{minute:02}')},{'' if minute else 5}" for minute in (0, 15, 30, 45))
    assert Read(table(METER, *rows)).values == {("LOAD_A", TEN): None}


@pytest.mark.parametrize(
    "amount", ["($1,200.50)", "-$1,200.50", "$-1200.5", "$ (1,200.50)", "USD -1200.5", "-1200.5 $"]
)
def test_dollars_and_a_code_that_became_a_float(amount):
    content = table(BILL, f'64770.0,{TEN},"{amount}"')
    assert Read(content, "operator_charge").values == {("64770", TEN): Fraction("-1200.5")}


@pytest.mark.parametrize(("heading", "value"), [("Price ($)", 24), ("LMP ($/MW)", 24), ("value [$/kWh]", 24000)])
def test_the_unit_of_a_price(heading, value):
    assert Read(table(f"node,start,{heading}", f"HUB,{TEN},$24.00"), "lap_price").values == {("HUB", TEN): value}


def test_other_currencies_are_not_dollars():
    assert "'€5' is not a number" in refused(table(BILL, f"64770,{TEN},€5"), "operator_charge")


@pytest.mark.parametrize(
    "content",
    [
        table(PRICE, f"0701,{TEN},1", f"701.0,{TEN},2"),
        table(PRICE, f'"=""0701""",{TEN},1', f"701,{TEN},2"),
        workbook(a=[PRICE.split(","), [(701, "0000"), TEN, 1], [701.0, TEN, 2]]),
    ],
    ids=range(3),
)
def test_ids_stay_text(content):
    assert Read(content, "lap_price").values == {("0701", TEN): 1, ("701", TEN): 2}


def test_floats_become_the_decimals_that_were_shown():
    narrow = parquet(resource=["LOAD_A"], interval_start=[TEN], value=pl.Series([0.3], dtype=pl.Float32))
    wide = parquet(resource=["LOAD_A"], interval_start=[TEN], value=[0.1 + 0.2])
    for content in (narrow, wide, workbook(a=[METER.split(","), ["LOAD_A", TEN, 0.1 + 0.2]])):
        assert Read(content).values == {("LOAD_A", TEN): Fraction(3, 10)}


def test_a_formula_that_was_never_worked_out_is_not_a_blank():
    book, out = openpyxl.Workbook(), io.BytesIO()
    for row in (METER.split(","), ["LOAD_A", TEN, "=1+1"], ["LOAD_A", ELEVEN, 3]):
        book.active.append(row)
    book.save(out)
    assert refused(out.getvalue()) == "load_meter.csv:2: '#FORMULA WITH NO SAVED RESULT' is not a number"


def test_a_list_as_a_spreadsheet_saves_it():
    header = "Resource;Customer;Kind;Node;Participating;Capacity (kW);Valid From"
    [found] = contents(
        "Resources June.csv", table(header, "7.0;Total;Load;0701;N;1.500,5;30.06.2024", "Total;;;;;1500,5;")
    )
    assert found.rows.rows(named=True) == [
        dict(
            zip(
                [*RESOURCES.split(",")[:5], "capacity", "from"],
                ["7", "Total", "load", "0701", "no", "1.5005", "2024-06-30"],
                strict=True,
            )
        )
    ]


def test_a_customer_named_total_is_no_total():
    [found] = contents("project_share.csv", table("customer,value", "A,1", "B,2", "Total,4"))
    assert found.rows["customer"].to_list() == ["A", "B", "Total"]


def test_a_percentage_in_a_workbook_is_what_it_shows():
    rows = [["meter_share", "meter_point", "resource", "share"], ["S", "P", "R", (0.255, "0.0%")]]
    assert contents("meter_shares.xlsx", workbook(a=rows))[0].rows["share"].to_list() == ["25.5"]


def test_a_table_that_no_tariff_declares():
    row = 'B1\t7.0\t1,500\t"($2.50)"'
    found = read_csv("bids.txt", "bids", table("June bids", "Bid\tSource\tMW (kW)\tPrice ($/MW)", row, row).encode())
    assert found.rows.rows(named=True) == [{"bid": "B1", "source": "7", "mw": "1.500", "price": "-2.50"}]
    assert found.lines.to_list() == [3]
    assert "bids.txt:4: this repeats an earlier row and counts once" in found.notices
    with pytest.raises(Refusal, match="price is headed USD/kW"):
        read_csv("bids.csv", "bids", b"bid,price ($/kW)\nB1,2\n")


def test_text_written_to_csv_is_never_a_formula():
    rows = pl.DataFrame({"=name": ["=1+1", " @A1", "-2+3", "-2.50"], "amount": [Decimal("-1.50")] * 4})
    lines = csv_bytes(rows, guarded=True).decode().splitlines()
    assert lines == ["'=name,amount", "'=1+1,-1.50", "' @A1,-1.50", "'-2+3,-1.50", "-2.50,-1.50"]


def test_a_whole_day_in_one_workbook(empty):
    sheets = {name[:-4]: [line.split(",") for line in text.splitlines()] for name, text in whole_day().items()}
    empty.take({"June 3.xlsx": workbook(**sheets)})
    assert amounts(empty.settled()) == USUAL


def test_a_rights_folder_of_workbooks_and_semicolons(tmp_path):
    for form in ("plain", "saved"):
        (tmp_path / form).mkdir()
        for name, text in EXAMPLE.items():
            if form == "plain":
                (tmp_path / form / f"{name}.csv").write_text(text)
            elif name == "flowgates":
                (tmp_path / form / f"{name}.txt").write_bytes(text.replace(",", ";").encode("utf-16"))
            else:
                rows = [["June auction"], *(line.split(",") for line in text.splitlines())]
                (tmp_path / form / f"{name.title()}.xlsx").write_bytes(workbook(a=rows))
        assert run(tmp_path / form, tmp_path / f"{form}-out").exit_code == 0
    plain, saved = ((tmp_path / f"{form}-out/awards.csv").read_text() for form in ("plain", "saved"))
    assert "007" in plain and saved == plain


def test_the_reason_for_a_ruling_is_found_in_a_zip(loaded):
    ruling = table(
        "Ruled Meter;Ruled ID;Ruled Reading;Interval Start;Value;Reason", f"load_meter;LOAD_A;30;{TEN};-1;A test pulse"
    )
    loaded.take({"rulings.zip": zipped({"meter_ruling.csv": f"June\n{ruling}"})})
    assert "By staff, in import 3: A test pulse" in loaded.workspace.meters.report("2024-06-03")["detail"]
