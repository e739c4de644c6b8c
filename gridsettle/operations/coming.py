"""What falls due next for a user: in their cases, on their invoices, and in the tariff's timeline."""

from datetime import date, timedelta

import polars as pl
from sqlmodel import col

from engine.local_time import ONE_DAY
from engine.numbers.decimals import show_money
from engine.tariff.model import Tariff
from gridsettle.operations.accounts.roles import Role
from gridsettle.operations.billing.invoices import invoices_of
from gridsettle.operations.cases.deadlines import upcoming
from gridsettle.operations.cases.parties import Party
from gridsettle.operations.cases.views import with_titles
from gridsettle.operations.wall_clock import in_local_time
from gridsettle.store.ledger_tables import InvoiceRow

DAYS_AHEAD = 7
_DAYS_BACK = 4000  # no date of an operating day is looked for later than this


class Outstanding:
    """A party's open cases and invoices."""

    def __init__(self, party: Party) -> None:
        self._site, self.cases = party.site, party.cases(only_open=True)
        own = [] if Role.SETTLEMENT in party.user.roles else [col(InvoiceRow.customer).in_(party.user.customers)]
        with party.site.database.reading() as session:
            self.invoices = invoices_of(session, *own, only_open=True)

    def deadlines(self) -> pl.DataFrame:
        """Soonest first. `due` is the first instant that is too late."""
        site, tariff = self._site, self._site.tariff()
        running = upcoming(site).join(self.cases.select("case", "customer", "state"), on="case")
        rows = [
            (each["due"], each["deadline"], each["case"], each["customer"], each["protocol"])
            for each in with_titles(running, tariff).iter_rows(named=True)
        ]
        for bill in self.invoices:
            what, amount = "Payment" if bill.open_cents > 0 else "Payout", show_money(abs(bill.open_cents))
            rows.append((tariff.timekeeper.end_of(bill.due_on), what, bill.id, bill.customer, f"{amount} is open"))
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
