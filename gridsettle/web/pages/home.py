"""The first page: what needs the user's attention."""

from decimal import Decimal

from fastapi import Response

from engine.numbers.decimals import to_dollars
from gridsettle.operations.cases.inboxes import notices_for
from gridsettle.operations.coming import Outstanding
from gridsettle.operations.statements import Wanted, list_statements
from gridsettle.web.cases import PARTIES, party_of
from gridsettle.web.pages.notices import deadline_table, notice_table
from gridsettle.web.pages.statements import statement_table
from gridsettle.web.routes import PUBLIC, SIGNED_IN, Menu, Routes
from gridsettle.web.visit import Visit, Visiting

routes = Routes()
SHOWN = 5


@routes.get("/", PUBLIC, menu=Menu("Work", "Overview", 0, only_for=SIGNED_IN))
def home(visit: Visiting) -> Response:
    if PARTIES.admits(visit.user):
        with visit.trying():  # with broken rules, the way to every other page is still shown
            return _overview(visit)
    return visit.page("welcome.html")


def _overview(visit: Visit) -> Response:
    party = party_of(visit)
    outstanding, (notices, _) = Outstanding(party), notices_for(party, "", 0, SHOWN)
    tables = {"/deadlines": deadline_table(visit, outstanding.deadlines().head(SHOWN), caption="Next deadlines")}
    money = None
    if not visit.has("arbitrator"):
        latest = list_statements(visit.site, Wanted(visit.scope(), latest_runs=1 if visit.is_staff else SHOWN))
        if not visit.is_staff:
            empty = "No statement has been issued to you in the latest runs."
            tables["/statements"] = statement_table(
                visit, latest.head(SHOWN), empty, caption="Latest statements", totals=()
            )
        money = {"latest": latest.row(0, named=True) if len(latest) else None, **_open_amounts(visit, outstanding)}
    tables["/notices"] = notice_table(visit, notices, caption="Latest notices")
    return visit.page("home.html", tables=tables, money=money, cases=outstanding.cases)


def _open_amounts(visit: Visit, outstanding: Outstanding) -> dict[str, Decimal]:
    invoices = outstanding.invoices
    owed = [each for each in invoices if each.open_cents > 0]
    return {
        "owed": to_dollars(sum(each.open_cents for each in owed)),
        "overdue": to_dollars(sum(each.open_cents for each in owed if each.due < visit.today)),
        "to_pay_out": to_dollars(-sum(each.open_cents for each in invoices if each.open_cents < 0)),
    }
