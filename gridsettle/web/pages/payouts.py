"""Paying the payees, and the collateral that stands behind the payers."""

from decimal import Decimal

from fastapi import Response

from engine.problems import refuse
from engine.wording import counted
from gridsettle.operations.billing.outlook import to_pay_out
from gridsettle.operations.billing.transfers import Kind
from gridsettle.web.books import books_of, moved_collateral
from gridsettle.web.figures import dollars
from gridsettle.web.links import link
from gridsettle.web.pages.payments import confirmed
from gridsettle.web.routes import SETTLEMENT, Routes
from gridsettle.web.tables import Table
from gridsettle.web.visit import Visiting

routes = Routes()

_VERBS = {"deposit": "Deposited", "return": "Returned", "draw": "Drew"}


@routes.get("/payments/payouts", SETTLEMENT)
def payouts(visit: Visiting) -> Response:
    table = Table(
        visit,
        to_pay_out(visit.site, visit.today),
        "Ready to be paid out",
        "No payout day has come, and no money has come for payees who were cut.",
        headings={"owed": "Owed to payees", "unpaid": "Unpaid by payers"},
        links={"invoiced": lambda row: link("/invoices", first=row["invoiced"], last=row["invoiced"])},
        totals=["owed", "unpaid"],
        badges=["kind"],
    )
    return visit.page("billing/payouts.html", table=table)


@routes.post("/payments/payouts", SETTLEMENT)
def pay_out(visit: Visiting) -> Response:
    with visit.trying():
        made = visit.workspace.billing.pay_out()
        paid, drawn = (made.filter(kind=kind.value)["amount"] for kind in (Kind.PAYOUT, Kind.DRAW))
        said = f"Paid out {dollars(Decimal(paid.sum()))} on {counted(len(paid), 'invoice')}."
        drew = f" Drew {dollars(Decimal(drawn.sum()))} of collateral." * bool(len(drawn))
        return visit.done("/payments", (said if len(paid) else "Nothing was paid out.") + drew)
    return payouts(visit)


@routes.get("/payments/collateral", SETTLEMENT)
def collateral(visit: Visiting) -> Response:
    held = visit.workspace.billing.collateral().rename({"amount": "collateral"})
    owed = books_of(visit).accounts().select("customer", "owing", "overdue")
    table = Table(
        visit,
        held.join(owed, "customer", maintain_order="left"),
        "Collateral held",
        "No collateral is held. Record a deposit below.",
        links={"customer": lambda row: link("/payments", customer=row["customer"])},
        totals=["collateral", "owing", "overdue"],
    )
    return visit.page("billing/collateral.html", table=table)


@routes.post("/payments/collateral", SETTLEMENT)
def move_collateral(visit: Visiting) -> Response:
    with visit.trying():
        kind, amount, reference, on = map(visit.posted, ("kind", "amount", "reference", "date"))
        if kind not in _VERBS:
            raise refuse("say whether it is a deposit, a return or a draw")
        customer = visit.customer(visit.posted("customer"))
        recorded = moved_collateral(visit, Kind(kind), customer, amount, reference, on or None)
        return confirmed(visit, "/payments/collateral", recorded, _VERBS[kind], customer)
    return collateral(visit)
