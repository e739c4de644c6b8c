from concurrent.futures import ThreadPoolExecutor
from datetime import date
from decimal import Decimal

import pytest
from sqlalchemy import text

from gridsettle import Workspace
from gridsettle.operations.billing import issuing
from gridsettle.operations.billing.documents import days_billed, invoice_document
from gridsettle.operations.billing.invoices import find_invoice, required_invoice
from gridsettle.operations.billing.ledger import Account, post
from gridsettle.store.database import Unavailable
from gridsettle.store.ledger_tables import InvoicedRow, InvoiceRow, PostingRow
from tests.documents.opening import pages_of


def test_an_invoice_nets_every_statement_since_the_last(stored_books):
    books = stored_books
    books.settle("2025-06-10", A="100.00", B="-40.00", C="5.00")
    books.settle("2025-06-11", A="-30.25", C="-5.00")
    first = books.on("2025-06-16").issue().invoices
    # June 19 is a holiday, so the fifth business day is the 24th.
    assert books.rows(first, "invoice", "customer", "due", "amount", "status") == [
        "INV-000001 A 2025-06-24 69.75 due",
        "INV-000002 B 2025-06-25 -40.00 to pay out",
        "INV-000003 C 2025-06-24 0.00 closed",
    ]
    assert books.on("2025-06-16").issue().invoices.is_empty()

    books.settle("2025-06-10", A="100.00", B="-45.00")
    second = books.on("2025-06-23").issue().invoices
    assert books.rows(second, "invoice", "amount") == ["INV-000004 0.00", "INV-000005 -5.00", "INV-000006 -5.00"]
    assert books.rows(books.on("2025-06-23").invoice("INV-000004")) == [
        "INV-000004 A statement 2025-06-10/final/A 0.00"
    ]
    assert books.faults() == []


def test_each_invoice_makes_a_notice(books):
    books.settle("2025-06-01", A="1200.50", B="-40")
    books.on("2025-06-02").issue()
    assert books.rows(Workspace(books.path).notices(), "recipient", "text") == [
        "A INV-000001 of 2025-06-02 is for 1 statement, and comes to $1,200.50."
        " $1,200.50 is due by 2025-06-09, whether or not any of it is disputed.",
        "B INV-000002 of 2025-06-02 is for 1 statement, and comes to -$40.00."
        " $40.00 is to be paid to you on 2025-06-10.",
    ]


def test_a_statement_is_not_invoiced_before_it_exists(books):
    books.settle("2025-06-05", A="1")
    issued = books.on("2025-06-02").issue()
    assert issued.invoices.is_empty()
    assert "wait for a later invoice" in issued.notices[0]


def test_a_failure_and_rival_writers_leave_no_gap(stored_books, monkeypatch):
    books = stored_books
    books.settle("2025-06-01", A="1", B="2")
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr(issuing, "notify", lambda *_: 1 / 0)
        books.on("2025-06-02").issue()
    assert books.on("2025-06-02").ledger().is_empty()

    with ThreadPoolExecutor(3) as pool:
        counts = pool.map(lambda billing: len(billing.issue().invoices), [books.on("2025-06-02") for _ in range(3)])
    assert sorted(counts) == [0, 0, 2]
    assert books.rows(books.on("2025-06-02").invoices(), "invoice") == ["INV-000001", "INV-000002"]
    assert books.faults() == []


def test_the_database_refuses_a_second_invoicing_and_any_change_to_the_ledger(stored_books):
    stored_books.settle("2025-06-01", A="1", B="2")
    stored_books.on("2025-06-02").issue()
    database = stored_books.site().database
    with pytest.raises(Unavailable, match=r"(?i)unique"), database.writing() as session:
        session.add(InvoicedRow(run_id=1, customer="A", invoice=2, cents=100))
    for statement in ("UPDATE ledger_postings SET cents = 0", "DELETE FROM ledger_entries"):
        with pytest.raises(Unavailable, match="append-only"), database.writing() as session:
            session.execute(text(statement))


def test_an_entry_that_does_not_balance_is_not_posted(books):
    site = books.site()
    with pytest.raises(ArithmeticError), site.database.writing() as session:
        post(session, site.clock(), site.clock().date(), "payment", "R", "A", {Account.CASH: 2, Account.FEES: -1})


def test_fees_are_booked_apart_and_corrected_by_the_difference(books):
    books.settle("2025-05-31", A={"64750": "100", "EIM1T": "20"})
    books.settle("2025-05-31", A={"64750": "100", "EIM1T": "15"})
    books.on("2025-06-02").issue()
    assert books.rows(books.on("2025-06-02").ledger(), "account", "debit", "credit") == [
        "receivable 115.00 0.00",
        "clearing 0.00 100.00",
        "fees 0.00 15.00",
    ]


def test_the_audit_finds_damage(books):
    books.settle("2025-06-01", A="1")
    books.on("2025-06-02").issue()
    with books.site().database.writing() as session:
        session.add(PostingRow(entry=1, line=9, account="receivable", customer="A", cents=7))
        session.add(InvoiceRow(number=3, cycle_id=1, customer="B", cents=0, fee_cents=0, interest_cents=0))
        session.execute(text("UPDATE totals SET cents = 250"))
    assert books.faults() == [
        "invoice INV-000002 is missing",
        "ledger entry 1 is out of balance by $0.07",
        "statement 2025-06-01/initial/A is $2.50, but was invoiced as $1.00",
        "INV-000001 is for $1.00, but its lines come to $2.50",
        "the ledger has $1.07 in receivable for A, but the invoices and payments give $1.00",
    ]


def test_an_invoice_is_found_only_by_its_exact_number(books):
    books.settle("2025-06-01", A="1")
    books.on("2025-06-02").issue()
    with books.site().database.reading() as session:
        found = find_invoice(session, "INV-000001")
        assert (found.customer, found.issued_at) == ("A", books.site("2025-06-02").clock())
        for other in ("INV-000002", "INV-1", "INV-0000001", "INV-" + "9" * 30, ""):
            assert find_invoice(session, other) is None


def test_the_document_has_the_statements_by_day_and_by_charge_type(books):
    books.settle("2025-05-30", A={"64750": "10", "701": "1"}, B="3")
    books.settle("2025-05-31", A={"64750": "-4", "EIM1T": "2"})
    books.on("2025-06-01").record_payment("A", Decimal("2.50"), reference="early")
    books.on("2025-06-02").issue()
    books.on("2025-06-03").record_payment("A", "1", reference="later")
    document = invoice_document(books.site(), "INV-000001")
    assert (document.customer_name, str(document.due_on), document.net_cents) == ("Utility A", "2025-06-09", 900)
    assert [each.cents for each in document.statements] == [1100, -200]
    assert [(each.code, each.cents) for each in document.charge_totals] == [
        ("701", 100),
        ("64750", 600),
        ("EIM1T", 200),
    ]
    assert (document.paid_cents, document.due_cents) == (250, 650)


def test_an_invoice_leaves_out_charge_types_that_come_to_nothing(books):
    books.settle("2025-05-30", A={"64750": "10", "EIM1T": "2"})
    books.on("2025-06-02").issue()
    books.settle("2025-05-30", A={"64750": "11", "EIM1T": "2"})
    books.on("2025-06-09").issue()
    totals = invoice_document(books.site(), "INV-000002").charge_totals
    assert [(each.code, each.cents) for each in totals] == [("64750", 100)]


def test_an_invoice_for_interest_alone_covers_the_late_invoices_days(books):
    books.settle("2025-05-30", A="36500")
    books.on("2025-06-02").issue()
    books.on("2025-06-10").record_payment("A", "36500", reference="late")
    books.on("2025-06-16").issue()
    with books.site().database.reading() as session:
        assert days_billed(session, required_invoice(session, "INV-000002")) == {date(2025, 5, 30)}


def test_an_invoice_reads_the_same_after_a_payment_on_it_is_reversed(books):
    for reference in ("keyed twice", "right"):
        books.on("2025-05-30").record_payment("A", "100", reference=reference)
    books.settle("2025-06-01", A="100")
    books.on("2025-06-02").issue()
    first = books.on("2025-06-02").document("INV-000001", "xml")
    books.on("2025-06-03").reverse_payment("A", "keyed twice", reason="A duplicate")
    assert invoice_document(books.site(), "INV-000001").paid_cents == 100_00
    assert books.on("2025-06-03").document("INV-000001", "xml") == first


def test_a_customer_in_arrears_is_not_told_that_it_owes_nothing(books):
    books.settle("2025-06-01", A="100", B="70")
    books.on("2025-06-02").issue()
    books.on("2025-06-09").record_payment("A", "30", reference="1")
    books.on("2025-06-09").record_payment("B", "70", reference="1")
    books.settle("2025-06-15", A="0", B="0")
    books.on("2025-06-16").issue()
    late, prompt = Workspace(books.path).notices()["text"][-2:]
    assert late.endswith("Nothing is due on it. Apart from this invoice, $70.00 is overdue on INV-000001.")
    assert prompt.endswith("Nothing is due on it.")
    (page,) = pages_of(books.on("2025-06-16").document("INV-000003", "pdf"))
    assert "No payment is due on this invoice" in page and "nothing is owed" not in page
    assert "Any earlier invoice that is unpaid is still due" in page
