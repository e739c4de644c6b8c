"""The settled days that a change reaches back to, and asking for their resettlement."""

from collections.abc import Sequence
from datetime import date
from functools import cache

import polars as pl
from sqlmodel import col, select

from engine.comparison.rule_changes import ADDED, HEAD, RuleChange, RuleTexts, rule_changes
from engine.grains import MONTH
from engine.local_time import Days, period_of
from engine.problems import refuse
from engine.tariff.model import Tariff
from gridsettle.operations.adjusting import request_resettlement
from gridsettle.operations.comparing.trial_day import Trial, TriedDay
from gridsettle.operations.comparing.whatif import try_days
from gridsettle.operations.rule_history.records import changes_in, load_proposal, proposed_rules
from gridsettle.operations.rule_sources import charges_of
from gridsettle.operations.site import Site
from gridsettle.results import Progress
from gridsettle.store.bases import Basis, bases_of
from gridsettle.store.cycle_tables import RequestRow
from gridsettle.store.rule_tables import publications
from gridsettle.store.runs import get_rules, latest_runs

_OF_THEIR_OWN_DAY = ("charge_types", "assertions")  # no later day's version of these is read
_ACTIVE = (*_OF_THEIR_OWN_DAY, "meters", "meter_checks", "inputs")  # a new rule of another kind waits to be named
_SCHEMA = {
    "operating_day": pl.Date(),
    "last_run": pl.String(),
    **dict.fromkeys(("paid_more", "paid_less", "amount"), pl.Decimal(38, 2)),
    "problem": pl.String(),
}


def days_in_reach(site: Site, rules: RuleTexts, changed: Sequence[RuleChange], *, is_first: bool) -> list[date]:
    """Settled days whose last run may have read something that these rules now say otherwise. It errs towards more.

    Only the `changed` rules count, except for a first publication, which answers for every edit before it.
    """
    keys = {each.key for each in changed}
    tariff = charges_of(rules.tariff, rules.files)
    with site.database.reading() as session:
        runs = list(latest_runs(session).values())
        bases = bases_of(session, runs, [*tariff.lists, *tariff.inputs])

    @cache
    def since(name: str, digest: str) -> list[RuleChange]:
        changes = rule_changes(RuleTexts(name, get_rules(site.objects, digest)), rules)
        return [each for each in changes if (is_first or each.key in keys) and _can_bill(each, tariff)]

    days = []
    for run in runs:
        reach = _reach(tariff, run.day, bases[run.id][0])
        own = Days(reach.first, run.day)
        changes = since(run.tariff, run.rules_digest)
        if any(each.touches(own if each.section in _OF_THEIR_OWN_DAY else reach) for each in changes):
            days.append(run.day)
    return days


def is_touched(tried: TriedDay) -> bool:
    return tried.totals is None or bool((tried.totals["amount"] != 0).any())


def backdated(site: Site, reference: str, progress: Progress, *, resettle: bool) -> pl.DataFrame:
    """Once the change is published, the days are tried under the rules in force, which a resettlement would use."""
    with site.database.reading() as session:
        case, proposal = load_proposal(session, site, reference)
        is_published = any(each.case_number == proposal.case_number for each, _ in publications(session))
    if resettle and not is_published:
        raise refuse(f"{reference} is {case.state}, so no day can be resettled for it", hint="Publish it first.")
    rules = RuleTexts(site.tariff().name, site.tariff().files) if is_published else proposed_rules(site, proposal)
    days = days_in_reach(site, rules, changes_in(site, proposal), is_first=not proposal.follows)
    touched = list(filter(is_touched, try_days(site, Trial(rules.tariff, rules.files), days, progress)))
    if resettle:
        _request(site, [each.day for each in touched], f"Rule change {reference}")
    return pl.DataFrame([_row(each) for each in touched], _SCHEMA, orient="row")


def _can_bill(change: RuleChange, tariff: Tariff) -> bool:
    """`tariff` was loaded for its charges, so its other sections are empty."""
    if change.kind == ADDED and change.section not in _ACTIVE:
        return False
    return change.key == HEAD or change.section in _ACTIVE or bool(getattr(tariff, change.section))


def _reach(tariff: Tariff, day: date, basis: Basis) -> Days:
    """The days whose input the run read, and the months and years that hold them."""
    read = [day, *(filed for _, filed in basis if filed)]
    grains = {MONTH, *(each.type.grain for each in tariff.determinants.values())}
    grains |= {each.type.grain for each in tariff.charge_types.values()}
    periods = [period_of(grain, each) for grain in grains for each in (min(read), max(read))]
    return Days(min(each.first for each in periods), max(each.last for each in periods))


def _row(tried: TriedDay) -> tuple[object, ...]:
    if tried.totals is None:
        return tried.day, tried.run, None, None, None, tried.problems[0].cause
    net = tried.totals.group_by("customer").agg(pl.col("amount").sum())["amount"]
    return tried.day, tried.run, net.filter(net > 0).sum(), (-net).filter(net < 0).sum(), net.sum(), ""


def _request(site: Site, days: Sequence[date], reason: str) -> None:
    with site.database.writing() as session:
        asked = set(session.exec(select(col(RequestRow.day)).where(RequestRow.reason == reason)))
        for day in days:
            if day not in asked:
                request_resettlement(session, site, day, reason)
