"""Ageing, each customer's balances, and the ledger."""

from decimal import Decimal

import polars as pl
from fastapi import Response

from engine.billing.ageing import band
from engine.billing.terms import Terms
from engine.wording import sentence
from gridsettle.operations.billing.ledger import Account
from gridsettle.web import charts
from gridsettle.web.books import books_of, needless
from gridsettle.web.figures import number
from gridsettle.web.links import link
from gridsettle.web.long_lists import DayOrBlank, OrBlank, long_table
from gridsettle.web.routes import CUSTOMER, SETTLEMENT, Menu, Routes
from gridsettle.web.tables import Table
from gridsettle.web.visit import Visiting

routes = Routes()


@routes.get("/ageing", CUSTOMER | SETTLEMENT, menu=Menu("Billing", "Ageing", 30))
def ageing(visit: Visiting, customer: str = "") -> Response:
    found = books_of(visit, customer).ageing()
    owed, limits = found.filter(pl.col("amount") > 0), Terms(visit.tariff).ageing_limits(visit.today)
    bands = [band(days, limits) for days in (0, 1, *(limit + 1 for limit in limits))]
    late = owed.filter(pl.col("days_overdue") > 0).group_by("customer", maintain_order=True).agg(pl.sum("amount"))
    table = Table(
        visit,
        found.sort("days_overdue", descending=True, maintain_order=True),
        "Open invoices",
        "No invoice is open.",
        headings={"amount": "Open", "interest": "Interest so far"},
        links={"invoice": lambda row: link("/invoices", row["invoice"])},
        shown={"band": sentence},
        hide=needless(visit),
        totals=["amount"] if found["interest"].has_nulls() else ["amount", "interest"],
    )
    debtors = ((whose, amount, link("/ageing", customer=whose)) for whose, amount in late.iter_rows())
    return visit.page(
        "billing/ageing.html",
        table=table,
        customer=customer,
        lacks_rate=found["interest"].has_nulls(),
        by_band=charts.in_order(
            (sentence(each), Decimal(owed.filter(band=each)["amount"].sum()), None) for each in bands
        ),
        by_customer=None if customer or needless(visit) else charts.largest(debtors),
    )


@routes.get("/ledger", SETTLEMENT, menu=Menu("Billing", "Ledger", 50))
def ledger(
    visit: Visiting,
    customer: str = "",
    account: OrBlank[Account] = None,
    first: DayOrBlank = None,
    last: DayOrBlank = None,
) -> Response:
    table = long_table(
        visit,
        books_of(visit, customer).postings(account, first, last),
        "Ledger",
        "No posting is like that." if customer or account or first or last else "The first invoices will open it.",
        links={"reference": lambda row: link("/invoices", row["reference"]) if row["kind"] == "invoice" else None},
        shown={"entry": str} | dict.fromkeys(("debit", "credit"), lambda amount: number(amount, 2) if amount else ""),
        totals=["debit", "credit"],
    )
    accounts = {each.value: each.value.capitalize() for each in Account}
    asked = {"customer": customer, "account": account, "first": first, "last": last}
    return visit.page("billing/ledger.html", table=table, accounts=accounts, **asked)


@routes.get("/ledger/balances", SETTLEMENT)
def balances(visit: Visiting) -> Response:
    found = visit.workspace.billing.balances()
    columns = {each.value: pl.col("amount").filter(account=each.value).sum() for each in Account}
    table = Table(
        visit,
        found.group_by("customer").agg(**columns).sort("customer"),
        "Balances",
        "Every balance is zero.",
        links={"customer": lambda row: link("/ledger", customer=row["customer"])},
        totals=list(columns),
    )
    return visit.page("billing/balances.html", table=table)
