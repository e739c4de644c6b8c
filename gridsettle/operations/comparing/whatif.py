"""Settling stored days again under draft rules or other parameters, storing nothing."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from pathlib import Path

import polars as pl

from engine.comparison.blind_spots import blind_spots
from engine.comparison.rule_changes import Key, RuleChange, RuleTexts, rule_changes
from engine.comparison.trial import DATED_SECTIONS
from engine.local_time import ONE_DAY, Days
from engine.problems import Problem, Refusal, refuse
from engine.tariff.model import Tariff
from gridsettle.impact import COLUMNS, Impact
from gridsettle.operations.comparing.trial_day import Trial, TriedDay, try_day
from gridsettle.operations.rule_sources import checked_tariff, read_charges
from gridsettle.operations.settings import read_settings
from gridsettle.operations.site import Site
from gridsettle.operations.spreading.crews import SERIAL, Spread, crew_for
from gridsettle.operations.spreading.memory import free_past_days
from gridsettle.results import Progress
from gridsettle.store.runs import get_rules, latest_runs
from gridsettle.store.tables import RunRow

WHATIF_RUN = "whatif"


def whatif(
    site: Site,
    days: Days,
    rules: Path | None,
    settings: Mapping[str, object],
    as_of: date | None,
    progress: Progress,
    spread: Spread = SERIAL,
) -> Impact:
    """`rules` is a workspace whose folder holds the draft. The default is this one's."""
    if floats := [name for name, value in settings.items() if isinstance(value, float)]:
        raise refuse(f"the value of {floats[0]} is a float, which is not exact", hint="Give it as text.")
    folder = rules or site.root
    tariff = read_charges(folder, read_settings(folder).tariff, {})
    if as_of and not tariff.first_day <= as_of <= tariff.last_day:
        raise refuse(f"{tariff.name} is not in force on {as_of}", hint="Give --as-of a day on which it is.")
    early = {(its, name): as_of for its in DATED_SECTIONS for name in getattr(tariff, its) if as_of}
    trial = Trial(tariff.name, tariff.files, {name: str(value) for name, value in settings.items()}, early)
    trial.rules()  # so that a faulty setting is refused once, and not for each day
    with site.database.reading() as session:
        runs = [run for day, run in latest_runs(session).items() if days.first <= day <= days.last]
    if not runs:
        cause = f"{days} has not been settled" if days.first == days.last else f"no day of {days} has been settled"
        raise refuse(cause, hint="`gridsettle runs` lists the stored days.")
    tried = try_days(site, trial, [run.day for run in runs], progress, spread)
    if problems := list(refusals(tried)):
        raise Refusal(*problems)
    changes = changes_since(site, runs, RuleTexts(tariff.name, tariff.files))
    basis = [
        *(f"{name} is set to {value}" for name, value in settings.items()),
        *(f"{each.name}: {each.described()}" for each in changes),
        *([f"Every rule is taken as it is on {as_of}"] if as_of else []),
    ]
    notices = [
        f"{each.name} changes only from {start}. To try that on these days, add --as-of {start}"
        for each in changes
        if not as_of and (start := starts_after(each, days.last))
    ]
    changed = [*(("parameters", name.partition(".")[0]) for name in settings), *(each.key for each in changes)]
    return impact_of(tariff, days, tried, basis, [*notices, *_unseen(tariff, changed)])


def _unseen(charges: Tariff, changed: Sequence[Key]) -> list[str]:
    """A fault in a protocol or a market does not stop a trial of the charges."""
    try:
        return list(blind_spots(checked_tariff(charges.name, charges.files), changed)) if changed else []
    except Refusal:
        return ["Rules other than charges have faults, which `gridsettle check` lists"]


def changes_since(site: Site, runs: Sequence[RunRow], rules: RuleTexts) -> list[RuleChange]:
    """Each rule that differs from some run's own, as it does from the latest such run's."""
    changes: dict[Key, RuleChange] = {}
    for name, digest in dict.fromkeys((run.tariff, run.rules_digest) for run in runs):
        found = rule_changes(RuleTexts(name, get_rules(site.objects, digest)), rules)
        changes |= {each.key: each for each in found if each.spans}
    return list(changes.values())


def starts_after(change: RuleChange, day: date) -> date | None:
    """The first day of a change to charges that is still to come."""
    if change.section in DATED_SECTIONS and change.spans and change.spans[0].first > day:
        return change.spans[0].first
    return None


def try_days(
    site: Site, trial: Trial, days: Sequence[date], progress: Progress, spread: Spread = SERIAL
) -> list[TriedDay]:
    tried: list[TriedDay] = []

    def show(who: str = "") -> None:
        progress(f"Resettling {days[len(tried)]} {who}".strip(), len(tried), len(days))

    with crew_for(site, spread, len(days), progress) as crew:
        if crew:
            for each in crew.in_order(try_day, ((day, (trial, day)) for day in days), show):
                tried.append(each)
        else:
            for day in days:
                if tried:
                    free_past_days()
                show()
                tried.append(try_day(site, trial, day))
    return tried


def refusals(tried: Sequence[TriedDay]) -> Iterator[Problem]:
    """A rule that lacks its input fails alike on every day, so only the first day's reasons are given."""
    if refused := [each for each in tried if each.problems]:
        yield from refused[0].problems
        yield Problem(f"{show_days(each.day for each in refused)} cannot be settled under these rules")


def impact_of(
    tariff: Tariff, days: Days, tried: Sequence[TriedDay], basis: Sequence[str], notices: Sequence[str]
) -> Impact:
    tables = [
        each.totals.with_columns(operating_day=each.day, run=pl.lit(WHATIF_RUN)).select(COLUMNS.names())
        for each in tried
        if each.totals is not None
    ]
    titles = {code: rule.title for rules in (tariff.charge_types, tariff.adjustments) for code, rule in rules.items()}
    return Impact(
        tuple(each.day for each in tried if not each.problems),
        pl.concat([COLUMNS.to_frame(), *tables]),
        titles,
        tuple(basis),
        (*notices, *_notices(days, tried)),
    )


def _notices(days: Days, tried: Sequence[TriedDay]) -> Iterator[str]:
    if unsettled := set(days.each()) - {each.day for each in tried}:
        yield f"There is no run of {show_days(unsettled)} to compare with"
    outdated = defaultdict(list)
    for each in tried:
        for table in each.left_out:
            outdated[table].append(each.day)
    for table, its in outdated.items():
        yield f"{table} has changed since the run of {show_days(its)}, and that change is left out"
    if newer := [each.day for each in tried if each.on_todays_input]:
        yield f"These rules need input that came after the run of {show_days(newer)}, so all later input is counted"


def show_days(days: Iterable[date]) -> str:
    spans: list[Days] = []
    for day in sorted(days):
        spans.append(Days(spans.pop().first if spans and spans[-1].last + ONE_DAY == day else day, day))
    return ", ".join(map(str, spans))
