"""Proposing the rules in the folder: checking them, running their scenarios, and working out their impact."""

import io
from collections.abc import Collection, Mapping, Sequence
from datetime import date
from typing import cast

import polars as pl

from engine.comparison.blind_spots import blind_spots, not_yet_billed
from engine.comparison.rule_changes import RuleChange, RuleTexts, rule_changes
from engine.grains import MONTH
from engine.local_time import ONE_DAY, Days, period_of
from engine.numbers.decimals import show_money, to_dollars
from engine.problems import refuse
from engine.protocol.admission import protocol_named
from engine.protocol.case import Case
from engine.protocol.casework import Casework
from engine.tariff.model import Tariff
from gridsettle.impact import Impact
from gridsettle.operations.cases.records import case_number
from gridsettle.operations.cases.registry import StoredRegistry
from gridsettle.operations.cases.reserved import CHECK, IMPACT, RULE_CHANGE, SCENARIOS
from gridsettle.operations.comparing.trial_day import Trial
from gridsettle.operations.comparing.whatif import changes_since, impact_of, refusals, show_days, starts_after, try_days
from gridsettle.operations.rule_history.backdating import days_in_reach, is_touched
from gridsettle.operations.rule_history.evidence import Evidence, put_evidence
from gridsettle.operations.rule_history.history import check_draft
from gridsettle.operations.rule_history.records import person, send, starting_point
from gridsettle.operations.rule_sources import checked_tariff, read_text, shipped_folder
from gridsettle.operations.site import Site
from gridsettle.operations.wall_clock import zone_of
from gridsettle.results import Progress
from gridsettle.store.rule_tables import ProposalRow, publications
from gridsettle.store.runs import latest_runs, put_rules
from gridsettle.store.tables import RunRow

SHIPPED_PROTOCOL = "protocols/common/rule_changes.yaml"
_MOST_NAMED = 20  # rules, in the case's own words; the history lists them all

Fields = Mapping[str, str]


def propose(
    site: Site, author: str, reason: str, days: Days | None, progress: Progress, seconds: int | None = None
) -> Case:
    """Nothing is stored until all is worked out, and nothing at all for rules that have faults.

    `seconds` limits the time of the scenarios.
    """
    opening = {"author": person(author), "reason": reason}
    if not reason.strip():
        raise refuse("a rule change needs a reason")
    progress("Checking the rules", 0, 1)
    check_draft(site)
    draft = site.draft()
    with site.database.reading() as session:
        base, published = starting_point(session, site), publications(session)
        settled = latest_runs(session)
    needs_approval = site.settings.rules.approval and not (published and published[-1][0].approved)
    if published and base.files == draft.files and not needs_approval:
        raise refuse("the rules in the folder are those that were last published, so there is nothing to propose")
    if days:
        _check_settled(days, settled)
    governing = _governing(site, draft)
    proposed = RuleTexts(draft.name, draft.files)
    changes = rule_changes(base, proposed)
    progress("Running the scenarios", 0, 1)
    report, tally = _scenarios(site, seconds, progress)
    days = days or _last_month(settled, draft.timekeeper.day_of(site.clock()))
    reached = days_in_reach(site, proposed, changes, is_first=not published)
    impact, figures = _assess(site, draft, changes, days, settled, reached, progress)
    if site.draft().files != draft.files:
        raise refuse("the rules were edited while they were being tested", hint="Propose them again.")
    with site.database.writing() as session:
        work = Casework(StoredRegistry(site.under(lambda: governing), session), site.clock())
        version = protocol_named(governing, RULE_CHANGE).required_on(governing.timekeeper.day_of(site.clock()))
        case = work.open(RULE_CHANGE, version.rule.opening.roles[0], "", opening)
        for event, fields in ((CHECK, {"changes": _named(changes)}), (SCENARIOS, tally), (IMPACT, figures)):
            if not case.procedure.states[case.state].final:
                case = send(work, case, event, fields)
        proposal = ProposalRow(
            case_number=cast(int, case_number(case.id)),
            tariff=draft.name,
            rules_digest=put_rules(site.objects, draft.files),
            base_tariff=base.tariff,
            base_digest=put_rules(site.objects, base.files),
            follows=len(published),
            evidence_digest=put_evidence(site.objects, Evidence(report, impact)),
        )
        session.add(proposal)
    return case


def draft_impact(site: Site, days: Days | None, progress: Progress) -> Impact:
    """What a proposal of the folder's rules would show. Nothing is stored."""
    progress("Checking the rules", 0, 1)
    draft = site.draft()
    with site.database.reading() as session:
        base, settled = starting_point(session, site), latest_runs(session)
    days = days or _last_month(settled, draft.timekeeper.day_of(site.clock()))
    _check_settled(days, settled)
    changes = rule_changes(base, RuleTexts(draft.name, draft.files))
    return _assess(site, draft, changes, days, settled, (), progress)[0]


def usual_days(site: Site) -> Days | None:
    """The settled days on which a draft is tried unless others are named. The draft need not be sound."""
    with site.database.reading() as session:
        settled = latest_runs(session)
    month = _last_month(settled, site.clock().astimezone(zone_of(site)).date())
    days = [day for day in settled if month.first <= day <= month.last]
    return Days(days[0], days[-1]) if days else None


def _check_settled(days: Days, settled: Collection[date]) -> None:
    if not any(days.first <= day <= days.last for day in settled):
        raise refuse(f"no day of {days} has been settled", hint="`gridsettle runs` lists the stored days.")


def _governing(site: Site, draft: Tariff) -> Tariff:
    """Approved rules judge the draft, so that it cannot ease its own way. A tariff with no such protocol gets ours."""
    tariff = (site.approved() if site.settings.rules.approval else None) or draft
    if RULE_CHANGE in tariff.protocols:
        return tariff
    protocol = read_text(shipped_folder() / SHIPPED_PROTOCOL, SHIPPED_PROTOCOL)
    return checked_tariff(tariff.name, {**tariff.files, f"protocols/{tariff.name}/{SHIPPED_PROTOCOL}": protocol})


def _scenarios(site: Site, seconds: int | None, progress: Progress) -> tuple[str, Fields]:
    from gridsettle.scenarios.runner import run_features  # no other step needs the test tools

    report = io.StringIO()
    outcome = run_features(site.root, out=report, seconds=seconds, progress=progress)
    return report.getvalue(), {"scenarios_passed": str(outcome.passed), "scenarios_failed": str(outcome.failed)}


def _last_month(settled: Collection[date], today: date) -> Days:
    """The latest month before this one that has a settled day, or else that of the last settled day."""
    before = [day for day in settled if day < today.replace(day=1)]
    return period_of(MONTH, max(before or settled, default=today.replace(day=1) - ONE_DAY))


def _assess(
    site: Site,
    draft: Tariff,
    changes: Sequence[RuleChange],
    days: Days,
    settled: Mapping[date, RunRow],
    reached: Sequence[date],
    progress: Progress,
) -> tuple[Impact, Fields]:
    """A change that starts after these days is tried on them as if it were in force already."""
    sample = [day for day in settled if days.first <= day <= days.last]
    early = {each.key: start for each in changes if sample and (start := starts_after(each, sample[-1]))}
    tried = try_days(site, Trial(draft.name, draft.files, early=early), sample, progress)
    known = {} if early else {each.day: each for each in tried}
    others = try_days(site, Trial(draft.name, draft.files), [day for day in reached if day not in known], progress)
    touched = list(filter(is_touched, [*(known[day] for day in reached if day in known), *others]))
    refused = {each.day: each for each in (*touched, *tried) if each.problems}
    basis = [
        f"{each.name}: {each.described()}"
        + (f", from {early[each.key]}, but tried as if in force already" if each.key in early else "")
        for each in changes
        if each.spans
    ]
    notices = [problem.cause for problem in refusals([refused[day] for day in sorted(refused)])]
    since = changes_since(site, [settled[day] for day in sample], RuleTexts(draft.name, draft.files))
    own = {each.key for each in changes}
    if older := [each.name for each in since if each.key not in own and each.touches(days)]:
        notices.append(f"The impact includes earlier changes to {', '.join(older)}, which some stored runs lack")
    unseen = list(blind_spots(draft, [each.key for each in changes if each.spans]))
    unseen += not_yet_billed(draft, early, max(sample, default=days.last))
    impact = impact_of(draft, days, tried, basis, [*notices, *unseen])
    net = impact.totals().group_by("customer").agg(pl.col("amount").sum())["amount"].to_physical().to_list()
    more, less = sum(cents for cents in net if cents > 0), -sum(cents for cents in net if cents < 0)
    words = f"Some customers would have paid {show_money(more)} more, and others {show_money(less)} less"
    summary = f"{words}, for {show_days(impact.days)}." if impact.days else "No stored day could be tried."
    return impact, {
        "impact": summary + " That leaves out some of its effects, which the impact's notes name." * bool(unseen),
        "paid_more": str(to_dollars(more)),
        "paid_less": str(to_dollars(less)),
        "days_refused": str(len(refused)),
        "days_backdated": str(len(touched)),
    }


def _named(changes: Sequence[RuleChange]) -> str:
    names = [f"{each.name} {each.kind}{_since(each)}" for each in changes]
    more = f" and {len(names) - _MOST_NAMED} more" if names[_MOST_NAMED:] else ""
    return ", ".join(names[:_MOST_NAMED]) + more or "no rule differs"


def _since(change: RuleChange) -> str:
    if not change.spans:
        return ""
    return " with no start date" if change.spans[0].first == date.min else f" from {change.spans[0].first}"
