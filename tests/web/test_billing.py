"""Invoices and payments. On 2025-06-02 ALDER is billed $36,500, due on the 9th, and BIRCH is credited as much."""

from datetime import date

import pytest

from gridsettle.operations.billing.books import Books
from gridsettle.operations.days.runs import runs_between
from tests.billing.conftest import Books as Totals
from tests.intake.area import Area, lists, table
from tests.web.office import Office

ALDERS, BIRCHS = "INV-000001", "INV-000002"
MINUS = "\N{MINUS SIGN}"


def billed(area):
    area.take(lists())
    books = Totals(area.path)
    books.settle("2025-05-15", ALDER={"64750": "36000", "64770": "500"}, BIRCH="-36500")
    books.on("2025-06-02").issue()
    return books


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    area = Area(tmp_path_factory.mktemp("billed"))
    billed(area)
    Office(area.path)
    return area


@pytest.fixture
def office(tmp_path, original):
    made = Office(Area(tmp_path, original).path, now="2025-06-10T09:00")
    yield made
    made.portal.jobs.close()


@pytest.fixture
def staff(office):
    return office.person("settlement")


def columns(page, caption, *names):
    return [tuple(row[name] for name in names) for row in page.table(caption)]


def test_a_customer_reads_and_downloads_its_invoice(office):
    alder = office.person("alder")
    page = alder.open("/invoices?status=&first=")
    assert columns(page, "Invoices", "Invoice", "Due", "Open", "Status") == [
        (ALDERS, "2025-06-09", "36,500.00", "Overdue")
    ]
    assert "You owe $36,500.00" in page.text
    page = alder.open(page.link(ALDERS))
    assert page.link("2025-05-15") == "/statements/2025-05-15/initial/ALDER"
    assert columns(page, "By charge type", "Charge type", "Amount") == [("64750", "36,000.00"), ("64770", "500.00")]
    starts = {"PDF": b"%PDF", "XLSX": b"PK", "XML": b"<?xml", "CSV": b"invoice,customer"}
    assert all(alder.get(page.link(form)).content.startswith(start) for form, start in starts.items())
    whole = office.program("alder").json(f"/invoices/{ALDERS}")
    assert whole["lines"] == [{"kind": "statement", "reference": "2025-05-15/initial/ALDER", "amount": "36500.00"}]


def test_a_customer_learns_nothing_of_anothers_account(office):
    billing = Totals(office.path).on("2025-06-05")
    billing.deposit_collateral("BIRCH", "777", reference="BIRCH-BOND")
    billing.record_payment("ALDER", "5", reference="WIRE")
    billing.reverse_payment("ALDER", "WIRE", reason="It was BIRCH's")
    alder, program = office.person("alder"), office.program("alder")
    lists = ("/invoices", "/payments", "/ageing")
    seen = [alder.get(each + query).text for each in lists for query in ("", "?csv=rows")]
    seen += [program.get(each).text for each in (*lists, "/balances", f"/invoices/{ALDERS}")]
    assert all(ALDERS in text or "ALDER" in text for text in seen)
    assert not any(secret in text for text in seen for secret in ("BIRCH", BIRCHS, "777.00"))
    for client, tail in ((alder, ""), (alder, "/download"), (program, ""), (program, "/document")):
        assert [client.get(f"/invoices/{each}{tail}").status_code for each in (BIRCHS, "INV-000009")] == [404, 404]
    for client, address in (*((alder, each) for each in lists), *((program, each) for each in (*lists, "/balances"))):
        assert {client.get(address, params={"customer": each}).status_code for each in ("BIRCH", "BIRC")} == {404}
    assert [each["customer"] for each in office.program("agent").json("/balances")["items"]] == ["ALDER", "BIRCH"]


def test_a_late_payment_is_aged_recorded_paid_out_and_bears_interest(office, staff):
    page = staff.open("/ageing")
    assert "Current $0.00 1 to 30 days $36,500.00 31 to 60 days $0.00" in page.text
    aged = columns(page, "Open invoices", "Invoice", "Band", "Interest so far")
    assert aged[0] == (ALDERS, "1 to 30 days", "7.55")  # the example in docs/billing.md
    address, fields = staff.open(staff.open(f"/invoices/{ALDERS}").link("Record a payment")).form("Record the payment")
    page = staff.submit(address, fields | {"reference": "WIRE/1"})
    assert f"Received $36,500.00 for {ALDERS}. ALDER owes $0.00." in page.text
    payouts = staff.open("/payments/payouts")
    assert columns(payouts, "Ready to be paid out", "Owed to payees", "Unpaid by payers") == [("36,500.00", "0.00")]
    assert "Paid out $36,500.00 on 1 invoice." in staff.submit(*payouts.form("Pay out")).text
    paid = columns(staff.open(f"/invoices/{BIRCHS}"), "Payments", "Kind", "Amount")
    assert paid == [("payout", f"{MINUS}36,500.00")]
    issue = staff.open("/invoices/issue").form("Issue invoices")
    first, again = staff.submit(*issue), staff.submit(*issue)
    assert "Issued 1 invoice, which net to $7.55." in first.text
    assert again.address == first.address
    assert f"Interest on {ALDERS} $7.55" in staff.open("/invoices/INV-000003").text
    balances = columns(staff.open("/ledger/balances"), "Balances", "Customer", "Receivable", "Interest")
    assert balances == [("ALDER", "7.55", f"{MINUS}7.55"), ("BIRCH", "0.00", "0.00")]


def test_a_file_of_payments_is_recorded_whole_and_a_mistake_is_undone(office, staff):
    def send(*rows):
        content = table("customer,amount,reference", *rows)
        return staff.submit("/payments/file", files={"file": ("../bank.csv", content)}).text

    assert "bank.csv, line 3 Unknown customer CEDAR" in send("ALDER,100,A", "CEDAR,1,B")
    assert "Recorded 2 payments of $140.00 in all." in send("ALDER,100,A", "BIRCH,40,B&C")
    address, fields = staff.open(staff.open("/payments").link("A")).form("Reverse")
    assert "needs a reason" in staff.submit(address, fields, status=422).text
    page = staff.submit(address, fields | {"reason": "Bounced"})
    assert "ALDER owes $36,500.00" in page.text
    page = staff.submit(*staff.open(page.link("B&C")).form("Refund"))
    assert columns(page, "Payments", "Kind", "Amount")[:2] == [("Refund", "40.00"), ("Reversal", "100.00")]
    assert "Reversal $100.00 on 2025-06-10: Bounced" in staff.open(page.link("A")).text
    assert Totals(office.path).faults() == []


def test_collateral_is_deposited_and_drawn(staff):
    def move(kind, amount, status=200, **more):
        fields = {"kind": kind, "customer": "ALDER", "amount": amount, "reference": kind, **more}
        return staff.submit("/payments/collateral", fields, status=status)

    move("deposit", "1000")
    assert "less than $1,000.01" in move("return", "1000.01", 422).text
    assert "takes no other date" in move("draw", "400", 422, date="2025-06-09").text
    assert columns(move("draw", "400"), "Collateral held", "Collateral", "Overdue") == [("600.00", "36,100.00")]


def test_a_program_moves_money_once(office):
    api = office.program("settlement")
    named = {"customer": "ALDER", "reference": "WIRE"}
    assert api.post("/payments", json=named | {"amount": 100.5}).status_code == 422  # a float is not exact
    assert [api.post("/payments", json=named | {"amount": "36600"}).json()["new"] for _ in "12"] == [True, False]
    assert api.post("/payments/refunds", json=named).json()["amount"] == "100.00"
    assert api.post("/payments/reversals", json=named | {"reason": "Too late"}).status_code == 422
    (payout,) = api.post("/payouts").json()["items"]
    assert (payout["amount"], payout["invoices"]) == ("36500.00", [BIRCHS])
    assert api.post("/payouts").json() == {"items": []}
    (issued,) = api.finished(api.post("/invoices"))["result"]["invoices"]
    assert (issued["interest"], issued["due"]) == ("7.55", "2025-06-17")
    sent = api.post("/payments/files", files={"file": ("bank.csv", table("customer,amount,reference", "ALDER,7,X"))})
    assert api.finished(sent)["result"] == {"recorded": 1, "repeats": 0, "amount": "7.00"}
    assert [each["open"] for each in api.json("/invoices", status="open")["items"]] == ["0.55"]
    assert api.get("/invoices", params={"customer": "ALDRE"}).status_code == 422


def test_records_are_read_a_page_at_a_time(tmp_path, database):
    totals = billed(Area(tmp_path, database=database))
    totals.settle("2025-05-15", ALDER="36400", BIRCH="-36500")
    totals.settle("2025-05-14", BIRCH="9")
    totals.on("2025-06-09").issue()
    site = totals.site("2025-06-10")
    books = Books(site, None)

    def numbers(listing, *window, **order):
        return [int(each[-1]) for each in listing.rows(*window, **order)["invoice"]]

    assert numbers(books.invoices(), 1, 2) == [2, 3]
    assert numbers(books.invoices(), 3, 2, newest_first=True) == [1]
    assert numbers(books.invoices(), 4, 2) == []
    by_status = {each: numbers(books.invoices(each)) for each in ("overdue", "due", "to pay out", "closed")}
    assert by_status == {"overdue": [1], "due": [4], "to pay out": [2, 3], "closed": []}
    assert numbers(Books(site, ["BIRCH"]).invoices(first=date(2025, 6, 3))) == [4]
    assert Books(site, []).invoices().count == 0
    postings = books.postings(last=date(2025, 6, 2))
    assert postings.count == 4
    assert totals.rows(postings.rows(1, 2), "entry", "account") == ["1 clearing", "2 payable"]
    assert totals.rows(books.accounts(), "owing", "overdue", "to_pay_out") == [
        "36500.00 36500.00 100.00",
        "9.00 0.00 36500.00",
    ]
    runs = runs_between(site, None, None).rows(0, 2, newest_first=True)
    assert totals.rows(runs, "run", "total", "amount") == ["final -100.00 -100.00", "initial 0.00 0.00"]


def test_a_long_list_is_paged_and_downloaded_whole(office, staff):
    totals = Totals(office.path)
    for day in range(date(2025, 1, 1).toordinal(), date(2025, 3, 1).toordinal()):
        totals.settle(str(date.fromordinal(day)), ALDER="1")
    page = staff.open("/runs?rows_page=9")
    assert "51 to 60 of 60 rows" in page.text
    assert [row["Operating day"] for row in page.table("Runs")] == [f"2025-01-{day:02}" for day in range(10, 0, -1)]
    assert len(staff.get(page.link("Download CSV")).text.splitlines()) == 61
