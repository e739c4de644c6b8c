"""What falls due next for a user: in their cases, on their invoices, and in the tariff's timeline."""

from collections.abc import Iterator
from datetime import date, datetime, timedelta

import polars as pl
from sqlmodel import col

from engine.local_time import ONE_DAY
from engine.numbers.decimals import show_money
from engine.tariff.model import Tariff
from gridsettle.operations.accounts.roles import Role
from gridsettle.operations.billing.invoices import InvoiceRecord, invoices_of
from gridsettle.operations.cases.deadlines import upcoming
from gridsettle.operations.cases.parties import Party
from gridsettle.operations.cases.views import with_titles
from gridsettle.operations.wall_clock import in_local_time
from gridsettle.store.ledger_tables import InvoiceRow

DAYS_AHEAD = 7
_DAYS_BACK = 4000  # no date of an operating day is looked for later than this


def deadlines_of(party: Party) -> pl.DataFrame:
    """Soonest first. `due` is the first instant that is too late."""
    site, tariff = party.site, party.site.tariff()
    running = upcoming(site).join(party.cases(only_open=True).select("case", "customer", "state"), on="case")
    rows = [
        (each["due"], each["deadline"], each["case"], each["customer"], each["protocol"])
        for each in with_titles(running, tariff).iter_rows(named=True)
    ]
    rows += _payments(party, tariff)
    texts = dict.fromkeys(("deadline", "reference", "customer", "about"), pl.String())
    table = pl.DataFrame(rows, {"due": pl.Datetime("us", "UTC"), **texts}, orient="row").sort("due", "reference")
    return in_local_time(site, table.with_columns(overdue=pl.col("due").dt.epoch("s") <= site.clock().timestamp()))


def dates_ahead(tariff: Tariff, today: date) -> pl.DataFrame:
    """The timeline's dates in the coming week, each with the first and last operating day that has it."""
    found: dict[tuple[date, str], list[date]] = {}
    end = today + timedelta(days=DAYS_AHEAD)
    for milestone in tariff.timeline.values():
        day = min(end + timedelta(days=DAYS_AHEAD), tariff.last_day)  # some dates come before their operating day
        while day >= tariff.first_day and (today - day).days < _DAYS_BACK:
            if when := milestone.date_for(day, tariff.timekeeper):
                if when < today:
                    break
                if when < end:
                    found.setdefault((when, milestone.title), []).append(day)
            day -= ONE_DAY
    rows = [(*key, days[-1], days[0]) for key, days in found.items()]
    schema = {"date": pl.Date(), "event": pl.String(), "first_day": pl.Date(), "last_day": pl.Date()}
    return pl.DataFrame(rows, schema, orient="row").sort("date", maintain_order=True)


def open_invoices(party: Party) -> list[InvoiceRecord]:
    own = [] if Role.SETTLEMENT in party.user.roles else [col(InvoiceRow.customer).in_(party.user.customers)]
    with party.site.database.reading() as session:
        return invoices_of(session, *own, only_open=True)


def _payments(party: Party, tariff: Tariff) -> Iterator[tuple[datetime, str, str, str, str]]:
    for each in open_invoices(party):
        what, amount = "Payment" if each.open_cents > 0 else "Payout", show_money(abs(each.open_cents))
        yield tariff.timekeeper.end_of(each.due_on), what, each.id, each.customer, f"{amount} is open"
