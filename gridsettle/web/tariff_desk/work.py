"""The jobs: running scenarios, trying the draft on stored days, proposing it, and finding the days that it reaches."""

import io
from collections.abc import Sequence
from contextlib import suppress
from datetime import date

import polars as pl
from pydantic import JsonValue

from engine.local_time import Days
from engine.problems import Refusal, refuse
from engine.wording import counted
from gridsettle.operations.arguments import to_days
from gridsettle.operations.comparing.whatif import show_days
from gridsettle.operations.editing.draft import Draft
from gridsettle.operations.editing.files import feature_files, version_of
from gridsettle.operations.rule_history import backdating, proposing
from gridsettle.operations.site import Site
from gridsettle.results import Progress
from gridsettle.web.figures import dollars
from gridsettle.web.jobs import Outcome, Work
from gridsettle.web.links import link
from gridsettle.web.tariff_desk.impact import report_of

SCENARIOS_VIEW, IMPACT_VIEW = "rules/job_scenarios.html", "rules/job_impact.html"
BACKDATED_VIEW = "rules/job_backdated.html"
Titled = tuple[str, Work]


def days_between(first: date | str | None, last: date | str | None) -> Days | None:
    if last and not first:
        raise refuse("a last day needs a first day")
    return to_days(first, last or None) if first else None


def running_scenarios(site: Site, names: Sequence[str] = ()) -> Titled:
    """These feature files, or all."""
    files = feature_files(site)
    known = files.names()
    if unknown := [name for name in names if name not in known]:
        raise refuse(f"there is no feature file {unknown[0]}")
    if not known:
        raise refuse("there are no scenarios to run", hint="Write one first.")

    def work(progress: Progress) -> Outcome:
        from gridsettle.scenarios.runner import run_features  # no other job needs the test tools

        versions = {}
        for name in names or known:
            with suppress(Refusal):  # the run reports a file that cannot be read
                versions[name] = version_of(files.read(name))
        paths, seconds = [files.path(name) for name in names or known], site.settings.portal.scenario_seconds
        ran = run_features(site.root, paths, out=io.StringIO(), seconds=seconds, progress=progress)
        tallies: list[JsonValue] = []
        for file in sorted({each.file for each in ran.results}):
            its = [each.passed for each in ran.results if each.file == file]
            tallies.append(
                {"file": file, "passed": sum(its), "failed": len(its) - sum(its), "version": versions.get(file)}
            )
        failures: list[JsonValue] = [
            {"file": each.file, "scenario": each.scenario, "line": each.line, "text": each.text}
            for each in ran.results
            if not each.passed
        ]
        return Outcome(
            summary=f"{counted(ran.passed, 'scenario')} passed, and {ran.failed or 'none'} failed.",
            succeeded=not ran.failed,
            data={"passed": ran.passed, "failed": ran.failed, "files": tallies, "failures": failures},
            view=SCENARIOS_VIEW,
        )

    return f"Run {names[0] if len(names) == 1 else 'the scenarios'}", work


def trying_draft(site: Site, days: Days | None) -> Titled:
    def work(progress: Progress) -> Outcome:
        report = report_of(proposing.draft_impact(site, days, progress))
        if not report.days:
            return Outcome(summary="No stored day could be tried.", succeeded=False, notes=report.notices)
        moved = f"{dollars(report.paid_more)} more, and others {dollars(report.paid_less)} less"
        summary = f"Some customers would have paid {moved}, for {show_days(report.days)}."
        return Outcome(summary=summary, notes=report.notices, data=report.model_dump(mode="json"), view=IMPACT_VIEW)

    return "Work out the draft's impact", work


def proposing_draft(site: Site, by: str, reason: str, days: Days | None, seen: str | None) -> Titled:
    """`seen` is the version of the draft that its author means, since others edit it too."""
    if not reason.strip():
        raise refuse("a rule change needs a reason")

    def work(progress: Progress) -> Outcome:
        if seen is not None and seen != Draft(site).version:
            raise refuse("the draft was edited after you looked at it", hint="Look at its changes, and send it again.")
        case = proposing.propose(site, by, reason, days, progress, site.settings.portal.scenario_seconds)
        state = case.procedure.states[case.state]
        return Outcome(
            summary=f"{case.id} is closed: {state.title}." if state.final else f"{case.id} is ready for review.",
            succeeded=not state.final,
            links={f"Open {case.id}": link("/proposals", case.id)},
            data={"case": case.id, "state": case.state},
        )

    return "Send the draft for approval", work


def finding_backdated(site: Site, case: str, *, resettle: bool) -> Titled:
    def work(progress: Progress) -> Outcome:
        days = backdating.backdated(site, case, progress, resettle=resettle)
        asked = " The next run of each will bill it." if resettle and len(days) else ""
        return Outcome(
            summary=f"{case} changes {counted(len(days), 'settled day')}.{asked}",
            data={"case": case, "days": list(days.cast(pl.String).to_dicts())},
            view=BACKDATED_VIEW,
        )

    return f"{'Resettle' if resettle else 'List'} the days that {case} changes", work
