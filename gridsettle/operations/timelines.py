"""The dates that follow from an operating day."""

from collections.abc import Iterator
from datetime import date, datetime

import polars as pl

from engine.billing.terms import Terms
from engine.problems import refuse
from engine.tariff.model import Tariff

Row = tuple[str, str, date, str]  # the event, its title, its date and the rule for that


def cut_off(tariff: Tariff, kind: str, run_date: date) -> datetime | None:
    """The first instant at which meter data is too late for a run on that date."""
    span, timekeeper = tariff.runs[kind].meter_cut_off, tariff.timekeeper
    return timekeeper.end_of(timekeeper.shifted(run_date, span)) if span else None


def timeline(tariff: Tariff, day: date) -> pl.DataFrame:
    if not tariff.first_day <= day <= tariff.last_day:
        raise refuse(f"{tariff.name} is not in force on {day}")
    rows = [*_milestones(tariff, day), *_around_runs(tariff, day)]
    schema = {"event": pl.String(), "title": pl.String(), "date": pl.Date(), "rule": pl.String()}
    table = pl.DataFrame(rows, schema, orient="row").sort("date", maintain_order=True)
    return table.with_columns(operating_day=pl.lit(day)).select("operating_day", *schema)


def timeline_ics(tariff: Tariff, day: date, now: datetime) -> bytes:
    from adapters.messages.calendar_file import all_day_events

    rows = timeline(tariff, day).select("event", "date", "title", "rule").iter_rows()
    events = (
        (f"{day}-{name}@{tariff.name}.gridsettle", when, f"{title}: {day}", rule) for name, when, title, rule in rows
    )
    return all_day_events(events, now)


def _milestones(tariff: Tariff, day: date) -> Iterator[Row]:
    for name, milestone in tariff.timeline.items():
        if when := milestone.date_for(day, tariff.timekeeper):
            offset = milestone.required_on(day).rule
            start = offset.after.name if offset.after else "the operating day"
            yield name, milestone.title, when, f"{offset.span} from {start}"


def _around_runs(tariff: Tariff, day: date) -> Iterator[Row]:
    for name, kind in tariff.runs.items():
        if kind.on and (when := kind.on.date_for(day, tariff.timekeeper)):
            if span := kind.meter_cut_off:
                last = tariff.timekeeper.shifted(when, span)
                yield f"{name}_meter_cut_off", f"Meter cut-off for the {name} run", last, f"{span} from {kind.on.name}"
            yield from _money(Terms(tariff), name, kind.on.name, when)


def _money(terms: Terms, run: str, milestone: str, settled: date) -> Iterator[Row]:
    """The scheduler settles before it invoices, so a statement made on an invoice day is on that day's invoice."""
    if invoiced := terms.next_invoice_day(settled):
        due, its = terms.due(invoiced), f"the {run} statement"
        to_pay, to_pay_out = (terms.span(name, invoiced) for name in ("payment_due", "payout"))
        yield f"{run}_invoice", f"Invoice for {its}", invoiced, f"the first invoice day from {milestone}"
        yield f"{run}_payment_due", f"Payment for {its} due", due, f"{to_pay} from {run}_invoice"
        paid_out = terms.payout_day(invoiced, due)
        yield f"{run}_payout", f"Payout for {its}", paid_out, f"{to_pay_out} from {run}_payment_due"
