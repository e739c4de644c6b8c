import csv
import io
from datetime import date
from decimal import Decimal
from unittest.mock import Mock

import pytest
from pypdf import PdfReader

import gridsettle
from gridsettle.authoring.new_tariff import new_tariff
from gridsettle.operations import recalling
from tests.intake.area import DAY, METER, at, table
from tests.web.disputing import BILL, STATEMENT
from tests.web.office import Office

POOL = f"{STATEMENT}/explanation?charge_type=64770"
VIEWS = ("", "/lines", "/explanation?charge_type=64750", "/document?format=csv")


def corrected(area):
    """The generator kept its schedule after all, so the $20 goes."""
    workspace = area.at("2024-06-18T08:00")
    workspace.import_files(area.write({"generation_meter.csv": table(METER, f"GEN_A,{at('18:05')},1")}))
    workspace.settle(DAY, "final")


@pytest.mark.parametrize(
    ("user", "expected"),
    [
        ("alder", ["1490.00"]),
        ("birch", ["3430.00"]),
        ("agent", ["1490.00", "3430.00"]),
        ("settlement", ["1490.00", "3430.00"]),
    ],
)
def test_each_user_is_given_their_own_statements(office, user, expected):
    assert [each["amount"] for each in office.program(user).json("/statements")["items"]] == expected
    rows = office.person(user).open("/statements").table("Statements")
    assert [row["Amount ($)"].replace(",", "") for row in rows] == expected


def test_going_from_a_statement_to_an_explanation_loads_its_lines_once(office, monkeypatch):
    monkeypatch.setattr(recalling, "stored_lines", loading := Mock(wraps=recalling.stored_lines))
    person = office.person("alder")
    *_, explanation = (person.open(f"{STATEMENT}{view}") for view in VIEWS[:3])
    assert "Amount in this run $1,460.00" in explanation.text and loading.call_count == 1


def test_a_list_is_paged_by_following_next(office):
    program, address, lines = office.program("alder"), f"/api/v1{STATEMENT}/lines?limit=10", []
    while address:
        page = program.get(f"http://testserver{address}").json()
        address, lines = page["next"], lines + page["items"]
    assert len(lines) == page["total"] == 24 + 1 + 1  # the load's hours, the generator's interval, and the pool
    assert sum(Decimal(line["amount"]) for line in lines) == 1490
    assert (lines[0]["quantity"], lines[0]["price"]) == ("3.000000000", "20.000000000")


def test_a_later_run_shows_the_difference_and_explains_a_line_that_has_gone(office, area):
    corrected(area)
    alder = office.person("alder")
    page = alder.open(alder.open(STATEMENT).link("Final"))
    first = page.table("Charges")[0]
    assert [first[name] for name in ("This run ($)", "Billed before ($)", "Amount ($)")] == [
        "1,440.00",
        "1,460.00",
        "\u221220.00",
    ]
    why = alder.open(alder.open(page.link("64750")).link("\u221220.00"))
    assert "$20.00 was billed before" in why.text and "no line" in why.text
    listed = office.program("alder").json("/statements", first=DAY, last=DAY)["items"]
    assert [(each["run"], each["amount"]) for each in listed] == [("final", "-20.00"), ("initial", "1490.00")]
    assert office.program("alder").json("/statements", first="2024-06-04")["total"] == 0


def test_a_statement_names_its_invoice(office, area):
    area.at("2024-06-24T09:00").billing.issue()
    assert office.program("birch").json("/statements/2024-06-03/initial/BIRCH")["invoice"] == "INV-000002"


def test_in_a_pool_a_customer_sees_its_own_weight_and_the_total_and_staff_see_all(office):
    staff = office.person("settlement")
    assert "BIRCH 70 MWh" in staff.open(POOL).text
    for page in (
        office.person("alder").open(f"{POOL}&full=yes"),
        office.person("agent").open(POOL),
        staff.open(f"{POOL}&as_customer=yes"),
    ):
        assert "weight 30 MWh" in page.text and "total weight 100 MWh" in page.text
        assert not any(other in page.text for other in ("BIRCH", "LOAD_B", "70 MWh"))
    assert "BIRCH" not in office.program("alder").get(f"{POOL}&full=yes").text


@pytest.mark.parametrize("view", VIEWS)
def test_anothers_statement_is_answered_as_one_that_does_not_exist(office, view):
    birch = office.program("birch")
    real, unreal = (birch.get(f"/statements/2024-06-03/initial/{whose}{view}") for whose in ("ALDER", "CEDAR"))
    assert (real.status_code, real.text) == (404, unreal.text)
    office.person("birch").open(STATEMENT + view, 404)


def test_downloads_hold_the_customers_own_figures(office):
    alder = office.person("alder")
    pdf = alder.get(f"{STATEMENT}/document?format=pdf")
    assert pdf.headers["content-disposition"] == 'attachment; filename="statement-2024-06-03-initial-ALDER.pdf"'
    text = PdfReader(io.BytesIO(pdf.content)).pages[0].extract_text()
    assert "1,490.00" in text and "BIRCH" not in text
    rows = list(csv.DictReader(io.StringIO(alder.get(f"{STATEMENT}/document?format=csv").text)))
    assert {row["customer"] for row in rows} == {"ALDER"} and sum(Decimal(row["amount"]) for row in rows) == 1490
    assert b"BIRCH" not in alder.get(f"{STATEMENT}/document?format=xml").content
    assert alder.get(f"{STATEMENT}/document?format=xlsx").content[:2] == b"PK"


def test_a_table_is_sorted_searched_and_downloaded(office):
    alder = office.person("alder")
    assert alder.open(f"{STATEMENT}/lines?rows_sort=amount").table("Lines")[0]["Amount ($)"] == "20.00"
    assert [row["Item"] for row in alder.open(f"{STATEMENT}/lines?rows_find=gen_a").table("Lines")] == ["GEN_A"]
    assert len(alder.get(f"{STATEMENT}/lines?rows_find=gen_a&csv=rows").text.splitlines()) == 2


def test_dispute_this_line_fills_in_the_form(office):
    alder = office.person("alder")
    why = alder.open(alder.open(f"{STATEMENT}/lines?item=GEN_A").link("20.00"))
    _, fields = alder.open(why.link("Dispute this line")).form("Submit")
    assert {name.removeprefix("field."): text for name, text in fields.items() if text and "." in name} == {
        "operating_day": DAY,
        "bill": BILL,
        "interval": "2024-06-03T18:05",
        "charge_type": "64750",
        "determinant": "GEN_A, generator, 0.5 MWh, at 40 USD/MWh, billed $20.00",
    }


@pytest.mark.parametrize(
    ("address", "message"),
    [
        (f"{STATEMENT}/explanation?charge_type=6475", "6475"),
        (f"{STATEMENT}/explanation?charge_type=64750&at=25:00", "is not a time"),
        ("/statements?day=June", "valid date"),
        ("/statements?day=2024-01-01&last=2024-06-03", "Choose a customer"),
    ],
)
def test_a_bad_address_gets_a_clear_answer(office, address, message):
    assert message in office.person("settlement").open(address, 422).text


def test_a_months_line_opens_into_its_explanation(tmp_path):
    new_tariff(path := tmp_path / "office", "fees", title=None, first_day=date(2024, 6, 1), database="", now=None)
    version = "{method: direct, every: month, amount: monthly_fee, to: customer}"
    (path / "charge_types/fees/FEE.yaml").write_text(f"title: Fee\nsource: A test\nversions: [{version}]")
    fee = "{title: Fee, unit: USD, by: [customer], every: month, missing: zero}"
    (path / "rules/fees/fee.yaml").write_text(f"inputs:\n  monthly_fee: {fee}")
    (tmp_path / "customers.csv").write_text(table("customer,name", "ALDER,Alder"))
    (tmp_path / "monthly_fee.csv").write_text(table("customer,interval_start,value", "ALDER,2024-06-01T00:00-07:00,7"))
    workspace = gridsettle.Workspace(path)
    workspace.import_files(sorted(tmp_path.glob("*.csv")))
    workspace.settle("2024-06-30")
    alder = Office(path, ["ALDER"]).person("alder")
    page = alder.open(alder.open("/statements/2024-06-30/initial/ALDER/lines").link("7.00"))
    assert "monthly_fee $7.00" in page.text and "Dispute this line" in page.text
