"""Amounts that no formula gives."""

import polars as pl
from fastapi import Response

from gridsettle.web.books import needless
from gridsettle.web.links import link
from gridsettle.web.routes import CUSTOMER, SETTLEMENT, Menu, Routes
from gridsettle.web.tables import Table
from gridsettle.web.visit import Visiting

routes = Routes()


@routes.get(
    "/adjustments", CUSTOMER | SETTLEMENT, menu=Menu("Billing", "Adjustments", 40, when=lambda its: its.adjustments)
)
def adjustments(visit: Visiting, customer: str = "") -> Response:
    found = visit.own(visit.workspace.adjustments(), customer).reverse()
    first = "adjustment", "customer", "amount", "reason", "statement"
    unused = [name for name in ("for_day", "reference") if not any(found[name])]
    table = Table(
        visit,
        found.select(*first, pl.exclude(first)),
        "Adjustments",
        "There are no adjustments. One is made when a dispute is granted an amount, or by the operator's staff.",
        headings={"adjustment": "No.", "made_at": "Made"},
        links={"statement": lambda row: link("/statements", *row["statement"].split("/", 2))},
        shown={
            "adjustment": str,
            "made_at": lambda at: str(at.date()),
            "statement": lambda id_: " ".join(id_.split("/")[:2]),
        },
        hide=needless(visit) + unused,
        totals=["amount"],
    )
    return visit.page("cycle/adjustments.html", table=table, customer=customer)


@routes.get("/adjustments/new", SETTLEMENT)
def adjustment_form(visit: Visiting, customer: str = "", day: str = "") -> Response:
    codes = {code: f"{code} · {rule.title}" for code, rule in visit.tariff.adjustments.items()}
    return visit.page("cycle/adjustment_form.html", codes=codes, customer=customer, day=day)


@routes.post("/adjustments/new", SETTLEMENT)
def add_adjustment(visit: Visiting) -> Response:
    with visit.trying():
        customer, day = visit.customer(visit.posted("customer")), visit.posted("day") or None
        amount, reason, code = map(visit.posted, ("amount", "reason", "charge_type"))
        number = visit.workspace.adjust(customer, amount, reason, day=day, charge_type=code or None)
        said = f"Adjustment {number} will be on {customer}'s next statement{f' for {day}' if day else ''}."
        return visit.done("/adjustments", said)
    return adjustment_form(visit)
