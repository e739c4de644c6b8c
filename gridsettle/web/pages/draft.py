"""The draft as a whole: what it changes, its impact, and sending it for approval."""

from typing import Any

from fastapi import Response

from engine.local_time import Days
from engine.wording import heading
from gridsettle.operations.editing.draft import Draft
from gridsettle.operations.rule_history.history import draft_changes
from gridsettle.operations.rule_history.proposing import usual_days
from gridsettle.web.faults import fault_of
from gridsettle.web.links import link
from gridsettle.web.routes import TARIFF, Menu, Routes
from gridsettle.web.tables import Table
from gridsettle.web.tariff_desk import impact, work
from gridsettle.web.visit import Visit, Visiting

routes = Routes()


@routes.get("/draft", TARIFF, menu=Menu("Tariff", "Draft", 20))
def draft(visit: Visiting) -> Response:
    return visit.page("rules/draft.html", **_standing(visit))


@routes.get("/draft/impact", TARIFF)
def draft_impact(visit: Visiting, job: str = "") -> Response:
    if not job:
        return visit.page("rules/impact.html", impact=None, usual=usual_days(visit.site))
    found = visit.job(job)
    if not found.outcome or found.outcome.view != work.IMPACT_VIEW:
        return visit.page("job.html", job=found)
    report = impact.ImpactReport.model_validate(found.outcome.data)
    usual = Days(report.days[0], report.days[-1])
    return visit.page("rules/impact.html", usual=usual, **impact.shown(visit, report))


@routes.post("/draft/impact", TARIFF)
def try_draft(visit: Visiting) -> Response:
    with visit.trying():
        return visit.done(link("/draft/impact", job=visit.start(*work.trying_draft(visit.site, _days(visit)))))
    return draft_impact(visit)


@routes.get("/draft/send", TARIFF)
def sending_draft(visit: Visiting) -> Response:
    return visit.page("rules/send.html", usual=usual_days(visit.site), **_standing(visit))


@routes.post("/draft/send", TARIFF)
def send_draft(visit: Visiting) -> Response:
    with visit.trying():
        reason, seen = visit.posted("reason"), visit.posted("seen")
        return visit.follow(*work.proposing_draft(visit.site, visit.name, reason, _days(visit), seen))
    return sending_draft(visit)


def _days(visit: Visit) -> Days | None:
    return work.days_between(visit.posted("first"), visit.posted("last"))


def _standing(visit: Visit) -> dict[str, Any]:
    its, site = Draft(visit.site), visit.site
    faults = [fault_of(each, site.root) for each in its.problems]
    empty = "No rule differs."
    changes = (
        None if faults else Table(visit, draft_changes(site), "Rules that change", empty, shown={"section": heading})
    )
    return {"draft": its, "faults": faults, "changes": changes, "is_approved": site.approved() is not None}
