"""Proposed changes to the rules, for programs. Whoever owns the token is the one who acts."""

from datetime import date, datetime
from typing import Literal

from fastapi import Response
from pydantic import BaseModel, Field, StrictBool

from gridsettle.operations.rule_history import deciding, history
from gridsettle.operations.rule_history.summaries import Summary
from gridsettle.web.api.draft import TrialDays
from gridsettle.web.api.jobs import JobStatus, accepted
from gridsettle.web.api.shapes import Body, Page, Paging, Text
from gridsettle.web.routes import TARIFF, Routes
from gridsettle.web.tariff_desk import proposals, work
from gridsettle.web.tariff_desk.impact import ImpactReport, report_of
from gridsettle.web.tariff_desk.proposals import READERS
from gridsettle.web.visit import Visiting

routes = Routes(tag="rules")


class Proposal(BaseModel):
    """`state` and `fields` are those of the protocol `rule-change`, such as `author`, `reason` and `reviewer`."""

    case: str
    proposed_at: datetime
    state: str
    closed: bool
    fields: dict[str, str]


class ProposalInFull(Proposal):
    edits: str = Field(description="A unified diff of the rule files.")
    scenarios: str = Field(description="Their report, as they ran when it was proposed.")


class NewProposal(TrialDays):
    """The days are those of its impact."""

    reason: Text
    version: Text | None = Field(None, description="Of the draft. If it has another by now, nothing is proposed.")


class ProposalDecision(Body):
    decision: Literal["approve", "reject", "withdraw"]
    comment: Text = ""


class BackdatedDays(Body):
    resettle: StrictBool = False


class RuleChangeRecord(BaseModel):
    """One rule in one change, on one stretch of days. An open end is null."""

    at: datetime
    case: str | None
    state: str
    author: str | None
    reviewer: str | None
    publisher: str | None
    reason: str | None
    section: str | None
    rule: str | None
    change: str | None
    first_day: date | None
    last_day: date | None


@routes.get("/proposals", READERS)
def list_proposals(visit: Visiting, paging: Paging) -> Page[Proposal]:
    """Every proposal, newest first."""
    found = proposals.newest_first(visit)
    return paging.holding(map(_proposal, paging.part(found)), len(found))


@routes.post("/proposals", TARIFF, status_code=202)
def propose_draft(visit: Visiting, response: Response, body: NewProposal) -> JobStatus:
    """Check the draft, run its scenarios, work out its impact and open a proposal. The job's result has its `case`."""
    days = work.days_between(body.first_day, body.last_day)
    return accepted(visit, response, *work.proposing_draft(visit.site, visit.name, body.reason, days, body.version))


@routes.get("/proposals/{case}", READERS)
def get_proposal(visit: Visiting, case: str) -> ProposalInFull:
    """A proposal, with its edits and the report of its scenarios."""
    brief, site = _proposal(proposals.named(visit, case)), visit.site
    return ProposalInFull(**dict(brief), edits=history.edits(site, case), scenarios=history.scenario_report(site, case))


@routes.get("/proposals/{case}/impact", READERS)
def get_proposal_impact(visit: Visiting, case: str) -> ImpactReport:
    """Its impact, as it was worked out when it was proposed."""
    return report_of(history.impact(visit.site, proposals.named(visit, case).id))


@routes.post("/proposals/{case}/decision", TARIFF)
def decide_proposal(visit: Visiting, case: str, body: ProposalDecision) -> Proposal:
    """Approve someone else's proposal, reject one with a comment, or withdraw your own."""
    deciding.decide(visit.site, proposals.named(visit, case).id, body.decision, visit.name, body.comment)
    visit.detail = body.decision
    return _proposal(proposals.named(visit, case))


@routes.post("/proposals/{case}/publication", TARIFF)
def publish_proposal(visit: Visiting, case: str) -> Proposal:
    """Put the rules that were proposed in force, whatever the draft holds by now."""
    deciding.publish(visit.site, proposals.named(visit, case).id, visit.name)
    return _proposal(proposals.named(visit, case))


@routes.post("/proposals/{case}/backdated", TARIFF, status_code=202)
def start_backdated_days(visit: Visiting, response: Response, case: str, body: BackdatedDays) -> JobStatus:
    """Find the settled `days` whose amounts it changes. Once it is published, `resettle` has them resettled."""
    reference = proposals.named(visit, case).id
    return accepted(visit, response, *work.finding_backdated(visit.site, reference, resettle=body.resettle))


@routes.get("/rule-history", READERS)
def list_rule_history(visit: Visiting, paging: Paging, rule: str | None = None) -> Page[RuleChangeRecord]:
    """Who changed which rule, when and why, oldest first."""
    table = visit.workspace.rules.history(rule).rename({"from": "first_day", "through": "last_day"})
    return paging.of(table, RuleChangeRecord)


def _proposal(its: Summary) -> Proposal:
    return Proposal(case=its.id, proposed_at=its.opened_at, state=its.state, closed=its.closed, fields=its.fields)
