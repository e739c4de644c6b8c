"""Invoices: the list, each one with its statements and payments, and issuing them."""

from typing import Any, Literal, get_args

from fastapi import Response

from adapters.documents import FORMS
from engine.numbers.decimals import to_dollars
from gridsettle.operations.billing import reports
from gridsettle.operations.billing.books import Status
from gridsettle.operations.billing.documents import invoice_document
from gridsettle.operations.billing.outlook import to_invoice
from gridsettle.operations.billing.reports import DAY, MONEY, TEXT
from gridsettle.web import billing_work, charts
from gridsettle.web.books import books_of, needless, own_invoice
from gridsettle.web.downloads import csv_download, download
from gridsettle.web.links import link
from gridsettle.web.long_lists import DayOrBlank, OrBlank, long_table
from gridsettle.web.routes import CUSTOMER, SETTLEMENT, Menu, Routes
from gridsettle.web.tables import Table
from gridsettle.web.visit import Visiting

routes = Routes()

CYCLES_CHARTED = 26


@routes.get("/invoices", CUSTOMER | SETTLEMENT, menu=Menu("Billing", "Invoices", 20))
def invoices(
    visit: Visiting,
    customer: str = "",
    status: OrBlank[Status] = None,
    first: DayOrBlank = None,
    last: DayOrBlank = None,
) -> Response:
    books = books_of(visit, customer)
    table = long_table(
        visit,
        books.invoices(status, first, last),
        "Invoices",
        "No invoice is like that." if status or first or last else "No invoice has been issued yet.",
        leading=["invoice", "customer", "amount", "status", "open"],
        links={"invoice": lambda row: link("/invoices", row["invoice"])},
        hide=needless(visit),
        totals=["statements", "interest", "amount", "open"],
        badges=["status"],
    )
    cycles = [
        (f"{day:%b} {day.day}", amount, link("/invoices", customer=customer, first=day, last=day))
        for day, amount in books.invoiced_by_day(CYCLES_CHARTED)
    ]
    return visit.page(
        "billing/invoices.html",
        table=table,
        account=books.accounts().drop("customer").sum().row(0, named=True),
        chart=charts.in_order(cycles) if cycles[2:] else None,
        statuses={each: each.capitalize() for each in get_args(Status)},
        customer=customer,
        status=status,
        first=first,
        last=last,
    )


@routes.get("/invoices/issue", SETTLEMENT)
def issue_form(visit: Visiting) -> Response:
    table = Table(
        visit,
        to_invoice(visit.site),
        "To be invoiced",
        "Every statement is on an invoice.",
        links={"customer": lambda row: link("/statements", customer=row["customer"])},
        totals=["statements", "amount"],
    )
    return visit.page("billing/issue.html", table=table)


@routes.post("/invoices/issue", SETTLEMENT)
def issue(visit: Visiting) -> Response:
    return visit.follow(*billing_work.issuing(visit))


@routes.get("/invoices/{number}", CUSTOMER | SETTLEMENT)
def invoice(visit: Visiting, number: str) -> Response:
    record, books = own_invoice(visit, number), books_of(visit)
    paper = invoice_document(visit.site, number)
    stated = reports.table(
        ((each.day, each.run, each.cents) for each in paper.statements), operating_day=DAY, run=TEXT, amount=MONEY
    )
    charged = reports.table(
        ((each.code, each.title, each.cents) for each in paper.charge_totals),
        charge_type=TEXT,
        title=TEXT,
        amount=MONEY,
    )

    def statement(day: object, run: str) -> str:
        return link("/statements", day, run, record.customer)

    summed: dict[str, Any] = {"totals": ["amount"]}
    return visit.page(
        "billing/invoice.html",
        invoice=reports.invoice_table([record], books.today).row(0, named=True),
        name=paper.customer_name,
        forms=(*FORMS, "csv"),
        statements=Table(
            visit,
            stated,
            "Statements",
            "This invoice is for interest alone.",
            "statements",
            links=dict.fromkeys(("operating_day", "amount"), lambda row: statement(row["operating_day"], row["run"])),
            **summed,
        ),
        charges=Table(visit, charged, "By charge type", "Every charge type comes to zero.", "charges", **summed),
        applied=Table(visit, books.applied_to(record), "Payments", "Nothing has been paid on it.", "paid", **summed),
        other_lines=[(each.text, to_dollars(each.cents)) for each in paper.other_lines],
        by_charge=charts.largest((f"{code} {title}", amount, None) for code, title, amount in charged.iter_rows()),
        by_day=charts.in_order(
            (f"{day:%b} {day.day}", amount, statement(day, run)) for day, run, amount in stated.iter_rows()
        )
        if len(stated) > 1
        else None,
    )


@routes.get("/invoices/{number}/download", CUSTOMER | SETTLEMENT)
def invoice_download(visit: Visiting, number: str, format: Literal["pdf", "xlsx", "xml", "csv"] = "pdf") -> Response:
    billing, id_ = visit.workspace.billing, own_invoice(visit, number).id
    if format == "csv":
        return csv_download(billing.invoice(id_), id_)
    return download(billing.document(id_, format), f"{id_}.{format}")
