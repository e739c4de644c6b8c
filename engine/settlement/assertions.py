"""What a tariff says must be true of every run."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import suppress
from datetime import date
from fractions import Fraction
from typing import TYPE_CHECKING

import polars as pl

from engine.columns import true_at, zeros
from engine.evaluation.blame import MOST_KEYS, require
from engine.evaluation.frame import Frame
from engine.formula.grain_rules import finest
from engine.formula.nodes import Operation
from engine.formula.types import merged
from engine.grains import DAY, Grain
from engine.intake.faults import MOST_OF_A_KIND
from engine.keyed import Index, no_rows
from engine.local_time import Days, period_of
from engine.numbers.decimals import show_money
from engine.numbers.exact import Exact
from engine.problems import Problem, Problems, Refusal, at_most
from engine.settlement.wording import show_value
from engine.tariff.model import Assertion, ChargeType, Holds, Input
from engine.tariff.usage import used

if TYPE_CHECKING:
    from engine.settlement.run import Settlement


def check_assertions(run: Settlement, only: frozenset[str] | None) -> None:
    """If only some charge types are settled, only assertions about those are checked."""
    problems = Problems()
    for assertion in run.tariff.assertions.values():
        version = assertion.version_on(run.day)
        with problems.gathering():
            if version and isinstance(version.rule, Holds):
                if not version.rule.warning and _is_about(version.rule, only):
                    problems.found.extend(_broken(assertion, version.rule, run))
            elif version and not isinstance(version.rule, Holds):
                problems.found.extend(_not_passed_on(assertion, run.tariff.inputs[version.rule.bill], run, only))
    problems.raise_any()


def warnings_of(run: Settlement, only: Collection[str] | None = None) -> tuple[str, ...]:
    """What the broken assertions that do not stop a run have to say. One that lacks its data says that instead."""
    found: list[str] = []
    for assertion in run.tariff.assertions.values():
        version = assertion.version_on(run.day)
        if version and isinstance(rule := version.rule, Holds) and rule.warning and _is_about(rule, only):
            try:
                frame, dimensions = _failures(rule, run)
            except Refusal as refusal:
                found.append(f"Warning: {assertion.name} cannot be checked, since {refusal.problems[0].cause}.")
                continue
            shown = range(min(len(frame), MOST_OF_A_KIND))
            found += [f"Warning {frame.describe(place, dimensions, frame.grain)}: {rule.warning}" for place in shown]
            found += [f"That warning applies {len(frame) - len(shown):,} more times."] * (len(frame) > len(shown))
    return tuple(found)


def broken_by_inputs(run: Settlement) -> list[Problem]:
    """Failures of the assertions that read no charge, which may be why the charges could not be worked out."""
    found: list[Problem] = []
    for assertion in run.tariff.assertions.values():
        version = assertion.version_on(run.day)
        if version and isinstance(version.rule, Holds) and not (version.rule.charge_types or version.rule.warning):
            with suppress(Refusal):  # the run is refused already, most likely for the same missing data
                found.extend(_broken(assertion, version.rule, run))
    return found


def _is_about(rule: Holds, only: Collection[str] | None) -> bool:
    return only is None or bool(rule.charge_types and rule.charge_types <= set(only))


def _failures(rule: Holds, run: Settlement) -> tuple[Frame, tuple[str, ...]]:
    """The rows on which it does not hold, and their dimensions. A month or year is checked on its last day."""
    condition, grain = rule.condition, finest([rule.condition, rule.when])
    days, dimensions = period_of(grain, run.day), merged(condition.type.dimensions, rule.when.type.dimensions)
    if days.last != run.day:
        return Frame(run.tariff.local_time, days, grain, no_rows(dimensions)), dimensions
    frame = Frame.over(run.tariff.local_time, days, grain, run.domain.frame(rule.when, dimensions, days).rows)
    frame = frame.take(true_at(require(run, rule.when, frame).series))
    if len(frame):
        used(rule)
    return frame.take(true_at(~require(run, condition, frame).series)), dimensions


def _broken(assertion: Assertion, rule: Holds, run: Settlement) -> list[Problem]:
    (frame, dimensions), condition = _failures(rule, run), rule.condition
    shown = []
    for place in range(min(len(frame), MOST_KEYS)):
        calls = run.calls(condition, frame.take(pl.Series([place]))) if isinstance(condition, Operation) else []
        sides = [
            f"{call.node.text} is {show_value(call.result.values()[0], call.node.type, frame.local_time)}"
            for call in calls
            if call.node.wording
        ]
        cause = f"the assertion {assertion.name} fails {frame.describe(place, dimensions, frame.grain)}"
        shown.append(Problem(cause, condition.place, f"{assertion.title}: {', but '.join(sides) or 'not so'}."))
    return at_most(shown, len(frame), f"{assertion.name} fails in")


def _not_passed_on(
    assertion: Assertion, bill: Input, run: Settlement, only: frozenset[str] | None
) -> Iterator[Problem]:
    tariff, local_time = run.tariff, run.tariff.local_time
    dimension = next(name for name in bill.type.dimensions if tariff.dimensions[name].of_charge_types)
    known = tariff.dimensions[dimension].members
    if only is None:
        today = run.readings(bill, period_of(bill.type.grain, run.day))
        for code in sorted(set(today.keys[dimension]) - set(known)):
            origin, rows = today.sources_of((today.rows[dimension] == code).arg_true()[0])[0]
            yield Problem(f"unknown {dimension} {code}: no charge type passes it on", origin.place(rows[0]))
    for code in known:
        charges = [charge for charge in tariff.charge_types.values() if code in charge.passes_on]
        if only is not None and not {charge.name for charge in charges} <= only:
            continue
        grain = _longest([bill.type.grain, *(_grains_around(run.day, charges) or [DAY])])
        days = period_of(grain, run.day)
        if days.last != run.day or (billed := _billed(bill, dimension, code, days, grain, run)) is None:
            continue
        used(assertion.required_on(run.day).rule)
        lines = [each.per(grain) for charge in charges for day in days.each() for each in run.lines(charge.name, day)]
        starts = pl.concat([zeros(0), *(keys["t"] for keys, _ in lines)])
        passed = _per_period(starts, grain, Exact.stack([dollars.numbers for _, dollars in lines]))
        for start in sorted(billed | passed):
            owed, cents = (amounts.get(start, Fraction(0)) * 100 for amounts in (billed, passed))
            if abs(owed - cents) > Fraction(1, 2):
                figures = f"the bill has {show_money(round(owed))}, but the lines total {show_money(int(cents))}"
                cause = f"the assertion {assertion.name} fails for {code}, {local_time.show(start, grain)}: {figures}"
                yield Problem(cause, assertion.place, f"{assertion.title}.")


def _grains_around(day: date, charges: list[ChargeType]) -> list[Grain]:
    """A monthly version counts all month, so one that starts or ends inside it cannot lose or repeat any days."""
    return [
        part.grain
        for charge in charges
        for version in charge.versions
        for part in version.rule
        if version.first <= (period := period_of(part.grain, day)).last and period.first <= version.last
    ]


def _longest(grains: list[Grain]) -> Grain:
    return next((grain for grain in grains if all(other.within(grain) for other in grains)), DAY)


def _billed(
    bill: Input, dimension: str, code: str, days: Days, grain: Grain, run: Settlement
) -> dict[int, Fraction] | None:
    """The code's amount in each period, or None if the bill has no row for it."""
    local_time = run.tariff.local_time
    starts, amounts = [], []
    for period in local_time.periods(bill.type.grain, *local_time.span(days)):
        readings = run.readings(bill, period)
        if period.last >= run.tariff.first_day and len(places := true_at(readings.rows[dimension] == code)):
            starts.append(local_time.bounds(grain, readings.rows["t"][places])[0])
            amounts.append(readings.values.gather(places))
    return _per_period(pl.concat(starts), grain, Exact.stack(amounts)) if starts else None


def _per_period(starts: pl.Series, grain: Grain, amounts: Exact) -> dict[int, Fraction]:
    periods, period = Index(starts.to_frame("t"), grain.seconds or 1).slots()
    sums = amounts.sum_by(period, len(periods)).fractions()
    return {start: total or Fraction(0) for start, total in zip(periods["t"], sums, strict=True)}
