"""A statement as a document to send: PDF, XLSX or XML."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import polars as pl
import polars.selectors as cs

from adapters.documents import check_form, render_statement
from adapters.documents.model import (
    ADJUSTMENT,
    MARK_SEPARATOR,
    Adjustment,
    Billed,
    Charge,
    CustomerStatement,
    Issuer,
    StatementDocument,
)
from adapters.documents.wording import code_order, to_cents
from engine.explanation.determinants import workings
from engine.explanation.privacy import Viewer
from engine.local_time import Days
from engine.settlement.run import Settlement
from engine.settlement.statements import TOTAL_KEY
from engine.tariff.model import CUSTOMER, Tariff
from gridsettle.store.statements import statement_id

if TYPE_CHECKING:
    from gridsettle.statement import Figures, Statement

NAME = "name"  # the attribute of a customer that is printed beside its id, if the tariff declares it
_MEANINGS = {
    r"shared by the fallback (.+)": "The usual method had no usable weights, so the pool was shared by {}.",
    r"(.+) spread evenly": "A reading of {} covered a longer period, and was divided evenly among its intervals.",
    r"(.+) from its fallback": "No value of {} was received, so the tariff's fallback formula was used.",
    r"(.+) is a placeholder": "The value of {} is a stand-in for one that has not been set.",
    r"(.+) from other meters": "A reading of {} was missing or rejected, so it was worked out from other meters.",
    r"(.+) estimated": "A reading of {} was missing or rejected, so it was estimated. "
    "An actual reading replaces the estimate in a later run.",
}


def statement_document(statement: Statement, figures: Figures, form: str, *, detail: bool) -> bytes:
    """Of figures that were never issued, the document says that it is only a calculation."""
    check_form(form)
    settlement, operator, issued_at = figures.settlement(), figures.operator, figures.issued_at
    tariff, summary, lines = settlement.tariff, statement.summary(), statement.detail()
    sections = _sections(statement, settlement, summary, lines, issued=issued_at is not None)
    marks = sorted({mark for section in sections for charge in section.charges for mark in charge.marks})
    document = StatementDocument(
        operator=Issuer(operator.name, operator.address, operator.payment_instructions),
        tariff=tariff.title,
        time_zone=tariff.local_time.zone.key,
        day=statement.day,
        run=statement.run,
        issued_at=issued_at and issued_at.astimezone(tariff.local_time.zone),
        for_customer=statement.customer is not None,
        sections=sections,
        mark_meanings={mark: _meaning(mark, tariff) for mark in marks},
        lines=lines.drop("operating_day", "run") if detail or form == "xlsx" else None,
        workings=_workings(statement, figures, summary) if form == "xlsx" else {},
    )
    return render_statement(document, form)


def _sections(
    statement: Statement, run: Settlement, summary: pl.DataFrame, lines: pl.DataFrame, *, issued: bool
) -> tuple[CustomerStatement, ...]:
    titles, names, adjusted = statement.titles(), _names(run), pl.col("method").eq_missing(ADJUSTMENT)
    marks: dict[tuple[str, str], set[str]] = {}
    for customer, code, text in (
        lines.filter(~adjusted, pl.col("marks") != "").select(*TOTAL_KEY, "marks").unique().rows()
    ):
        marks.setdefault((customer, code), set()).update(text.split(MARK_SEPARATOR))
    charges: dict[str, list[Charge]] = {} if statement.customer is None else {statement.customer: []}
    for row in sorted(summary.to_dicts(), key=lambda row: (row["customer"], code_order(row["charge_type"]))):
        customer, code = row["customer"], row["charge_type"]
        charge = Charge(code, titles.get(code, ""), _billed(row), tuple(sorted(marks.get((customer, code), ()))))
        charges.setdefault(customer, []).append(charge)
    adjustments: dict[str, list[Adjustment]] = {}
    for row in lines.filter(adjusted).iter_rows(named=True):
        adjustment = Adjustment(row["charge_type"], row["item"] or "", row["marks"] or "", _billed(row))
        adjustments.setdefault(row["customer"], []).append(adjustment)
    return tuple(
        CustomerStatement(
            statement_id(statement.day, statement.run, customer) if issued else "",
            customer,
            names.get(customer) or "",
            tuple(own),
            tuple(adjustments.get(customer, ())),
        )
        for customer, own in charges.items()
    )


def _billed(row: Mapping[str, Any]) -> Billed:
    return Billed(to_cents(row["current"]), to_cents(row["previous"]))


def _names(run: Settlement) -> dict[str, str]:
    """As of the operating day, or for a customer who was not on the list then, its latest."""
    names: dict[str, str] = {}
    for days in (Days(run.tariff.first_day, run.tariff.last_day), Days(run.day, run.day)):
        roster = run.holdings.roster(CUSTOMER, days)
        if isinstance(column := roster.attributes.get(NAME), pl.Series):
            names.update(zip(roster.rows["id"], column.cast(pl.String), strict=True))
    return names


def _meaning(mark: str, tariff: Tariff) -> str:
    for pattern, meaning in _MEANINGS.items():
        if found := re.fullmatch(pattern, mark):
            name = found[1]
            rule = tariff.inputs.get(name) or tariff.parameters.get(name) or tariff.methods.get(name)
            return meaning.format(f"“{rule.title if rule else name}”")
    return f"A value that the line rests on is marked “{mark}”."


def _workings(statement: Statement, figures: Figures, summary: pl.DataFrame) -> dict[str, pl.DataFrame]:
    tariff, customer = figures.settlement().tariff, statement.customer
    codes = sorted(set(summary["charge_type"]) & set(tariff.charge_types))
    found = figures.worked(customer, codes, lambda run: workings(run, codes, Viewer(run.holdings, customer)))
    zone = tariff.local_time.zone.key
    tables = {"Pool shares": found.shares, "Determinants": found.values, "Rules": found.rules}
    if found.withheld:
        tables["Withheld"] = pl.DataFrame({"name": found.withheld})
    return {name: table.with_columns(cs.datetime().dt.convert_time_zone(zone)) for name, table in tables.items()}
