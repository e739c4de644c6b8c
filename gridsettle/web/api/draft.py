"""The draft of the rules and its scenarios, for programs."""

from fastapi import Response
from pydantic import BaseModel, Field

from gridsettle.operations.editing.differences import Kind
from gridsettle.operations.editing.draft import Draft
from gridsettle.operations.editing.files import feature_files
from gridsettle.web.api.jobs import JobStatus, accepted
from gridsettle.web.api.shapes import Body, Day, Page, Paging, Text
from gridsettle.web.faults import Fault, fault_of
from gridsettle.web.routes import ANALYST, TARIFF, Routes
from gridsettle.web.tariff_desk import work
from gridsettle.web.visit import Visiting

routes = Routes(tag="rules")


class DraftCheck(BaseModel):
    """If `approval` is false, these rules are in force. `version` changes with every edit."""

    approval: bool
    version: str
    problems: list[Fault]
    notices: list[str]
    files: dict[str, Kind] = Field(description="Those that differ from the rules last published.")


class TrialDays(Body):
    """The stored days to settle again. The default is the latest month, before this one, that has any."""

    first_day: Day | None = None
    last_day: Day | None = None


class FeatureFile(BaseModel):
    file: str


class ScenarioRun(Body):
    features: list[Text] = Field(default_factory=list, description="The default is all of them.")


@routes.get("/draft", TARIFF)
def check_draft(visit: Visiting) -> DraftCheck:
    """Check the draft, and list the files that it changes."""
    draft = Draft(visit.site)
    return DraftCheck(
        approval=visit.site.settings.rules.approval,
        version=draft.version,
        problems=[fault_of(each, visit.site.root) for each in draft.problems],
        notices=list(draft.notices),
        files={each.file: each.kind for each in draft.edits},
    )


@routes.post("/draft/impact", TARIFF, status_code=202)
def start_draft_impact(visit: Visiting, response: Response, body: TrialDays) -> JobStatus:
    """Settle stored days again under the draft, storing nothing. The job's `result` is an `ImpactReport`."""
    return accepted(visit, response, *work.trying_draft(visit.site, work.days_between(body.first_day, body.last_day)))


@routes.get("/features", TARIFF | ANALYST)
def list_features(visit: Visiting, paging: Paging) -> Page[FeatureFile]:
    """The files of scenarios."""
    names = feature_files(visit.site).names()
    return paging.holding((FeatureFile(file=name) for name in paging.part(names)), len(names))


@routes.post("/scenario-runs", TARIFF | ANALYST, status_code=202)
def start_scenario_run(visit: Visiting, response: Response, body: ScenarioRun) -> JobStatus:
    """Run scenarios on the draft. The job fails if any does.

    Its `result` has the counts `passed` and `failed`, the same for each of the `files`, and the `failures`, each with
    its `file`, `scenario`, `line` and `text`.
    """
    return accepted(visit, response, *work.running_scenarios(visit.site, body.features))
