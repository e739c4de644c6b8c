"""Offers, bids and the rest of what customers send: what stands, when it closes, and a form for typing it."""

from datetime import date

import polars as pl
from fastapi import Response

from engine.intake.owners import sent_by_owners
from engine.local_time import ONE_DAY
from engine.wording import counted, heading, sentence
from gridsettle.operations.arguments import to_day
from gridsettle.operations.submitting.closing import is_for_rights
from gridsettle.operations.submitting.sending import send_rows
from gridsettle.operations.submitting.standing import Holder, check_in_force, quantity_of, withdraw_rows
from gridsettle.web.links import link
from gridsettle.web.routes import CUSTOMER, SETTLEMENT, Menu, Routes
from gridsettle.web.row_forms import RowForm
from gridsettle.web.standing_tables import standing_table
from gridsettle.web.tables import Table
from gridsettle.web.uploading import chosen_customer, sendable
from gridsettle.web.visit import Visit, Visiting

routes = Routes()
MOST_ROWS = 50  # typed at one time


@routes.get("/submit", CUSTOMER | SETTLEMENT, menu=Menu("Data", "Submit", 15, sent_by_owners))
def what_to_submit(visit: Visiting, customer: str = "") -> Response:
    holder, rows = Holder(visit.site, visit.scope(customer)), []
    for name, table in sent_by_owners(visit.tariff).items():
        day, close = holder.closes.upcoming(name, holder.now) or (None, None)
        rows.append((name, heading(name), holder.moment(close), day, table.title))
    zone, text = visit.tariff.local_time.zone.key, pl.String()
    schema = {"name": text, "what": text, "next_close": pl.Datetime("us", zone), "for_day": pl.Date(), "about": text}
    listed = Table(
        visit,
        pl.DataFrame(rows, schema, orient="row").sort("next_close", "name", nulls_last=True),
        "What you can submit",
        "Under this tariff, customers send all their data to the settlement staff.",
        links={"what": lambda row: link("/submit", row["name"], customer=customer)},
        hide=["name"],
    )
    lead = "Type rows into a form, and see what stands. For many rows, use Uploads."
    return visit.page("list.html", title="Submit", lead=lead, table=listed)


@routes.get("/submit/{name}", CUSTOMER | SETTLEMENT)
def submit_page(visit: Visiting, name: str, day: str = "", customer: str = "", change: str = "") -> Response:
    return _Page(visit, name, day, customer).shown(change=change)


@routes.post("/submit/{name}", CUSTOMER | SETTLEMENT)
def submit(visit: Visiting, name: str, day: str = "", customer: str = "") -> Response:
    page = _Page(visit, name, day, visit.customer(customer))
    form, count = page.form(), min(len(visit.all_posted("row")), MOST_ROWS)
    if visit.posted("action") == "add":
        return page.shown(count=min(count + 1, MOST_ROWS))
    typed = [{each.name: visit.posted(f"{at}.{each.name}") for each in form.fields} for at in range(1, count + 1)]
    rows: list[tuple[int, dict[str, str]]] = []
    with visit.trying():
        rows = form.rows(typed)
        imported = send_rows(visit.site, visit.name, page.customer, name, [cells for _, cells in rows]).imported
        notes = (sentence(each.partition(": ")[2] or each).rstrip(".") + "." for each in imported.notices)
        return visit.done(
            page.address, " ".join([f"Stored {counted(len(rows), 'row')} as import {imported.number}.", *notes])
        )
    for fault in visit.problems:
        number = fault.line and (rows[fault.line - 1][0] if rows else fault.line)
        fault.file, fault.line = f"Row {number}" if number else None, None
    return page.shown(count=count)


@routes.post("/submit/{name}/withdraw", CUSTOMER | SETTLEMENT)
def withdraw_row(visit: Visiting, name: str, day: str = "", customer: str = "") -> Response:
    page, id_ = _Page(visit, name, day, visit.customer(customer)), visit.posted("withdrawn")
    with visit.trying():
        withdraw_rows(visit.site, visit.name, page.customer, name, page.day, [id_])
        return visit.done(page.address, f"{id_} is withdrawn.")
    for fault in visit.problems:
        fault.file = fault.line = None
    return page.shown()


class _Page:
    def __init__(self, visit: Visit, name: str, day: str, customer: str) -> None:
        self._visit, self._name, self._title = visit, name, sendable(visit, name)
        self.customer = chosen_customer(visit, customer)
        self._holder = holder = Holder(visit.site, [self.customer])
        self.day = to_day(day or self._usual_day())
        check_in_force(holder.tariff, self.day)
        self.address = link("/submit", name, day=self.day, customer=self.customer)

    def form(self) -> RowForm:
        return RowForm(self._holder, self._name, self.customer, self.day)

    def shown(self, *, count: int = 1, change: str = "") -> Response:
        holder, name, declared = self._holder, self._name, self._holder.tariff.lists.get(self._name)
        closes = holder.closes.on(name, self.day)
        ahead = [each for each in closes if not each.is_past(holder.now)]
        context = {"name": name, "title": self._title, "day": self.day, "customer": self.customer}
        if not self.customer:
            return self._visit.page("submit.html", **context)
        form = self.form()
        table, rows = standing_table(self._visit, holder, name, self.day, form, self.address)
        open_rows = {row.cells[declared.id]: row.cells for row in rows if declared and holder.is_open(row)}
        return self._visit.page(
            "submit.html",
            **context,
            address=self.address,
            table=table,
            form=form,
            count=max(count, 1),
            changed=form.filled(open_rows.get(change, {})),
            withdrawable={each: each for each in open_rows} if quantity_of(declared) else {},
            is_list=declared is not None,
            next_close=(holder.moment(ahead[0]), ahead[0].what) if ahead else None,
            last_close=holder.moment(closes[-1]) if closes else None,
            no_auction=not closes and is_for_rights(holder.tariff, name),
        )

    def _usual_day(self) -> date:
        tariff, upcoming = self._holder.tariff, self._holder.closes.upcoming(self._name, self._holder.now)
        day = upcoming[0] if upcoming else self._visit.today - ONE_DAY * (self._name in tariff.meters)
        return min(max(day, tariff.first_day), tariff.last_day)
