"""The statement that an address names, for the pages and the API alike."""

from dataclasses import dataclass
from typing import Annotated, Literal

import polars as pl
from fastapi import Depends, Response

from adapters.documents.wording import code_order, with_times_as_text
from engine.explanation.tree import Explanation
from gridsettle.statement import Statement
from gridsettle.store.statements import StatementRecord, find_statement, statement_id
from gridsettle.web.api.shapes import Day
from gridsettle.web.downloads import csv_download, download
from gridsettle.web.faults import NotFound
from gridsettle.web.links import link
from gridsettle.web.visit import Visit, Visiting

# An id may hold a slash. So a route with more after this one's end must be declared before it.
ONE = "/statements/{day}/{run}/{customer:path}"
Form = Literal["pdf", "xlsx", "xml", "csv"]


@dataclass(frozen=True)
class Opened:
    visit: Visit
    record: StatementRecord

    @property
    def statement(self) -> Statement:
        return self._statement()

    def _statement(self, **only: str) -> Statement:
        record = self.record
        return self.visit.portal.replays.statement(self.visit.site, record.day, record.run, record.customer, **only)

    def address(self, *more: str, **query: object) -> str:
        return link("/statements", self.record.day, self.record.run, self.record.customer, *more, **query)

    def charges(self) -> pl.DataFrame:
        statement = self.statement
        summary = statement.summary().select("charge_type", "current", "previous", "amount")
        codes, titles = list(summary["charge_type"]), statement.titles()
        summary.insert_column(1, pl.Series("title", [titles.get(code, "") for code in codes], pl.String))
        return summary[sorted(range(len(codes)), key=lambda row: code_order(codes[row]))]

    def lines(self, charge_type: str = "", item: str = "") -> pl.DataFrame:
        only = {name: value for name, value in (("charge_type", charge_type), ("item", item)) if value}
        return self._statement(**only).detail()

    def explain(self, charge_type: str, at: str, item: str, *, full: bool, as_customer: bool) -> Explanation:
        """Staff get the operator's view, unless they ask for the customer's."""
        record, operator = self.record, self.visit.is_staff and not as_customer
        only = None if operator else record.customer
        with self.visit.portal.replays.replaying(self.visit.site, record.day, record.run, only) as statement:
            return statement.explain(
                record.customer, charge_type, at=at or None, item=item or None, operator=operator, full=full
            )

    def document(self, form: Form) -> Response:
        record = self.record
        name = f"statement-{record.day}-{record.run}-{record.customer}"
        if form == "csv":
            return csv_download(with_times_as_text(self.lines()), name)
        with self.visit.portal.replays.replaying(self.visit.site, record.day, record.run, record.customer) as statement:
            return download(statement.document(form, detail=form == "xml"), f"{name}.{form}")


def _opened(visit: Visiting, day: Day, run: str, customer: str) -> Opened:
    with visit.site.database.reading() as session:
        record, own = find_statement(session, statement_id(day, run, customer)), visit.scope()
    if not record or (own is not None and record.customer not in own):
        raise NotFound("statement")
    return Opened(visit, record)


Opening = Annotated[Opened, Depends(_opened)]
