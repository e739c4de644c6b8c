"""The dates that follow from an operating day: when its data is due, and when it is settled."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from engine.deadlines import Recurrence, Span, Timekeeper
from engine.problems import Place, all_of, refuse
from engine.tariff.entry import Entry
from engine.tariff.model import Dated
from engine.tariff.rulebook import Rulebook
from engine.tariff.schema import Described, InForce, RunRule


class MilestoneVersion(InForce):
    offset: str | None = None
    after: str = ""
    placeholder: bool = False


class MilestoneRule(MilestoneVersion, Described):
    versions: tuple[MilestoneVersion, ...] = ()


@dataclass(frozen=True)
class Offset:
    span: Span
    after: "Milestone | None"  # None for the operating day
    placeholder: bool


@dataclass(frozen=True)
class Milestone(Dated[Offset]):
    def date_for(self, day: date, timekeeper: Timekeeper) -> date | None:
        """None if it does not apply to that operating day."""
        if not (version := self.version_on(day)):
            return None
        start = version.rule.after.date_for(day, timekeeper) if version.rule.after else day
        return start and timekeeper.shifted(start, version.rule.span)


@dataclass(frozen=True)
class RunKind:
    title: str
    numbered: bool
    on: Milestone | None  # when the scheduler makes it
    changed_days: Recurrence | None  # for a numbered run: when the scheduler makes it for days that have changed
    meter_cut_off: Span | None  # from the run's date
    place: Place
    placeholder: bool


def read_milestone(entry: Entry[MilestoneRule], book: Rulebook) -> Milestone:
    def build(version: Entry[Any]) -> Offset:
        span = book.span(version.required("offset"), version.place("offset"))
        if span.unit == "minute":
            raise refuse("a timeline counts days, business days or months", version.place("offset"))
        after = version.get("after")
        start = book.rule("timeline", after, version.place("after")) if after else None
        return Offset(span, start, version.get("placeholder"))

    return Milestone(entry.name, entry.fields.title, entry.place(), entry.versions(build))


def read_run_kind(entry: Entry[RunRule], book: Rulebook) -> RunKind:
    rule = entry.fields
    if rule.on and rule.numbered:
        raise refuse("a numbered run has no one date; schedule it with changed_days", entry.place("on"))
    if rule.changed_days and not rule.numbered:
        raise refuse("only a numbered run can be repeated for changed days", entry.place("changed_days"))
    on, changed_days, cut_off = all_of(
        lambda: rule.on and book.rule("timeline", rule.on, entry.place("on")),
        lambda: rule.changed_days and book.recurrence(rule.changed_days, entry.place("changed_days")),
        lambda: rule.meter_cut_off and book.span(rule.meter_cut_off, entry.place("meter_cut_off")),
    )
    if cut_off and (cut_off.count >= 0 or cut_off.unit == "minute"):
        raise refuse("a cut-off is some days before its run, as in -2 business days", entry.place("meter_cut_off"))
    return RunKind(
        rule.title, rule.numbered, on or None, changed_days or None, cut_off or None, entry.place(), rule.placeholder
    )
