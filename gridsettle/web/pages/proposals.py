"""Proposed changes to the rules: reviewing, deciding and publishing them, and their history."""

from collections.abc import Sequence

import polars as pl
from fastapi import Response

from gridsettle.operations.cases.reserved import APPROVE, PUBLISH, REJECT, WITHDRAW
from gridsettle.operations.rule_history import deciding
from gridsettle.operations.rule_history.review import PEOPLE, review, send_further
from gridsettle.operations.rule_history.summaries import Summary
from gridsettle.operations.wall_clock import in_local_time
from gridsettle.web.links import link
from gridsettle.web.routes import TARIFF, Menu, Routes
from gridsettle.web.tables import Table
from gridsettle.web.tariff_desk import impact, proposals
from gridsettle.web.tariff_desk.proposals import READERS
from gridsettle.web.visit import Row, Visit, Visiting

routes = Routes()
_FIELD = "field-"  # before the name of a protocol's field in a form


@routes.get("/proposals", READERS, menu=Menu("Tariff", "Proposals", 30))
def proposal_list(visit: Visiting) -> Response:
    found = proposals.newest_first(visit)
    waiting = "Nothing is waiting. A draft that is sent for approval is listed here until it is decided and published."
    return visit.page(
        "rules/proposals.html",
        open=_table(visit, [each for each in found if not each.closed], "Open", waiting),
        closed=_table(visit, [each for each in found if each.closed], "Closed", "None has been closed yet."),
    )


@routes.get("/proposals/history", READERS)
def rule_history(visit: Visiting) -> Response:
    changes = visit.workspace.rules.history().sort("at", descending=True, maintain_order=True)
    unproposed = pl.format("{}. {}", "change", "reason")
    change = pl.when(pl.col("case").is_null()).then(unproposed).otherwise(pl.col("change").fill_null("No rule differs"))
    table = Table(
        visit,
        changes.select("at", "case", "rule", change.alias("change"), "from", "through", "author", "reviewer"),
        "Published changes",
        "No change to the rules has been published yet.",
        headings={"at": "When", "case": "Proposal"},
        links={"case": _address},
        shown={"at": lambda at: at.date().isoformat()},
    )
    return visit.page("rules/history.html", table=table)


@routes.get("/proposals/{case}", READERS)
def proposal(visit: Visiting, case: str) -> Response:
    its = review(visit.site, proposals.named(visit, case).id)
    return visit.page(
        "rules/proposal.html",
        review=its,
        offered=its.offered_to(visit.name) if visit.has("tariff") else set(),
        people=PEOPLE,
        prefix=_FIELD,
        **impact.shown(visit, impact.report_of(its.evidence.impact)),
    )


@routes.post("/proposals/{case}", TARIFF)
def decide_proposal(visit: Visiting, case: str) -> Response:
    site, event = visit.site, visit.posted("event")
    proposals.named(visit, case)
    with visit.trying():
        if event == PUBLISH:
            after = deciding.publish(site, case, visit.name)
        elif event in (APPROVE, REJECT, WITHDRAW):
            after = deciding.decide(site, case, event, visit.name, visit.posted("comment"))
        else:
            fields = {name.removeprefix(_FIELD): visit.posted(name) for name in visit.form if name.startswith(_FIELD)}
            after = send_further(site, case, event, visit.name, fields)
        return visit.done(link("/proposals", case), f"{case}: {after.procedure.events[event].title}.")
    return proposal(visit, case)


def _table(visit: Visit, found: Sequence[Summary], caption: str, empty: str) -> Table:
    given = ("reason", "author", "reviewer")
    rows = [(each.id, each.state, *map(each.fields.get, given), each.opened_at) for each in found]
    schema = {**dict.fromkeys(("case", "state", *given), pl.String()), "proposed": pl.Datetime("us", "UTC")}
    frame = in_local_time(visit.site, pl.DataFrame(rows, schema, orient="row"))
    return Table(
        visit, frame, caption, empty, caption.lower(), {"case": "Proposal"}, {"case": _address}, badges=["state"]
    )


def _address(row: Row) -> str:
    return link("/proposals", row["case"])
