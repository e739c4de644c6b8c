import subprocess
import sys
from dataclasses import replace
from datetime import date, timedelta

import pytest

from adapters.documents import render_invoice
from adapters.documents.model import ChargeTotal, InvoiceDocument, InvoicedStatement, Issuer, OtherLine
from gridsettle import Refusal
from tests.documents.opening import pages_of, records, valid_xml, workbook

DAYS = [date(2025, 1, 1) + timedelta(count) for count in range(60)]
OWED = InvoiceDocument(
    number="INV-7",
    operator=Issuer("Example Authority", "1 Example Street", "Pay by wire."),
    customer_id="ALPHA",
    customer_name="Alpha",
    issued_on=date(2025, 4, 7),
    due_on=date(2025, 4, 14),
    statements=tuple(InvoicedStatement(f"{day}/initial/ALPHA", day, "initial", 10_001) for day in DAYS),
    charge_totals=(ChargeTotal("0701", "Energy", 600_060),),
    other_lines=(OtherLine("Interest", -50),),
    net_cents=600_010,
)
PAID = replace(OWED, statements=(), charge_totals=(), net_cents=-50)


def test_a_long_invoice_repeats_its_headings_and_numbers_its_pages():
    pages = pages_of(render_invoice(OWED, "pdf"))
    assert "Alpha owes Example Authority $6,000.10, due by 2025-04-14" in pages[0] and "Pay by wire." in pages[0]
    assert len(pages) > 1
    for number, page in enumerate(pages, 1):
        assert f"Page {number} of {len(pages)}" in page and "Statement Operating day Run Amount" in page
    assert all(" ".join(pages).count(f"{day}/initial/ALPHA") == 1 for day in DAYS)


def test_a_payee_is_not_asked_to_pay():
    (page,) = pages_of(render_invoice(PAID, "pdf"))
    assert "Payout date 2025-04-14" in page and "Net owed to the customer (0.50)" in page
    assert "Pay by wire" not in page


def test_what_was_paid_earlier_is_not_asked_for_again():
    invoice = replace(OWED, statements=OWED.statements[:1], charge_totals=(), net_cents=9_951, paid_cents=2_000)
    (page,) = pages_of(render_invoice(invoice, "pdf"))
    assert "Invoice total 99.51 Paid earlier (20.00) Net amount due 79.51" in page
    assert "owes Example Authority $79.51" in page and "$99.51" not in page
    assert dict(workbook(render_invoice(invoice, "xlsx"))["Invoice"].values)["Net amount due"] == 79.51
    top = valid_xml(render_invoice(invoice, "xml"), "invoice.xsd")
    assert [top.find(f"{{*}}{name}").get("amount") for name in ("PaidEarlier", "Net")] == ["-20.00", "79.51"]
    (page,) = pages_of(render_invoice(replace(invoice, paid_cents=9_951), "pdf"))
    assert "No payment is due" in page and "Pay by wire" not in page and "Due date" not in page


@pytest.mark.parametrize(("invoice", "amount", "dated"), [(OWED, "6000.10", "due"), (PAID, "-0.50", "payout")])
def test_xml_is_valid_and_exact(invoice, amount, dated):
    net = valid_xml(render_invoice(invoice, "xml"), "invoice.xsd").find("{*}Net")
    assert dict(net.attrib) == {"amount": amount, dated: "2025-04-14"}


@pytest.mark.parametrize("text", ["=SUM(A1:A9)", "{=1+1}", "https://example.com", "<r>a & b</r>", "0701"])
def test_text_in_a_workbook_stays_as_written(text):
    cell = workbook(render_invoice(replace(PAID, other_lines=(OtherLine(text, -50),)), "xlsx"))["Other lines"]["A2"]
    assert (cell.value, cell.data_type, cell.hyperlink) == (text, "s", None)


def test_money_that_excel_would_round_is_written_as_text():
    invoice = replace(OWED, other_lines=(OtherLine("Large", 1_234_567_890_123_456_789),))
    assert records(workbook(render_invoice(invoice, "xlsx"))["Other lines"])[0]["amount"] == "12345678901234567.89"


def test_odd_and_very_long_text_is_kept():
    name = "Łódź Энергия 東京 한국 שלום \U0001f600 \x00 <b>"
    invoice = replace(PAID, customer_name=name, other_lines=(OtherLine("word " * 3000 + "x" * 300, -50),))
    text = " ".join(pages_of(render_invoice(invoice, "pdf")))
    assert text.count("word") == 3000 and "[U+1F600]" in text and "<b>" in text
    customer = valid_xml(render_invoice(invoice, "xml"), "invoice.xsd").find("{*}Customer")
    assert customer.get("name") == name.replace("\x00", "\ufffd")
    assert "東京" in workbook(render_invoice(invoice, "xlsx"))["Invoice"]["B5"].value


def test_an_unknown_form_is_refused():
    with pytest.raises(Refusal, match="docx"):
        render_invoice(OWED, "docx")


def test_the_writers_are_loaded_only_when_used():
    code = "import sys, gridsettle.operations.documents; assert not {'reportlab', 'xlsxwriter'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)
