"""A statement as XML, to `schemas/statement.xsd`."""

from decimal import Decimal

import polars as pl

from adapters.documents import wording
from adapters.documents.model import ADJUSTMENT, Billed, CustomerStatement, StatementDocument
from adapters.documents.xml_tree import Element, add, add_operator, root, to_bytes
from engine.numbers.decimals import to_dollars

_ATTRIBUTES = {
    "charge_type": "code",
    "interval_start": "start",
    "interval_end": "end",
    "price_unit": "priceUnit",
}


def render(document: StatementDocument) -> bytes:
    top = root(
        "Statements",
        kind="statement" if document.issued_at else "calculation",
        audience="customer" if document.for_customer else "operator",
        operatingDay=document.day,
        run=document.run,
        issued=document.issued_at.isoformat(timespec="seconds") if document.issued_at else None,
        tariff=document.tariff,
        timeZone=document.time_zone,
        currency="USD",
    )
    add_operator(top, document.operator)
    add(top, "Notice", wording.caveat(document))
    lines = document.lines_by_customer()
    for section in document.sections:
        statement = _statement(top, document, section)
        if section.customer_id in lines:
            _lines(statement, lines[section.customer_id])
    for mark, meaning in document.mark_meanings.items():
        add(top, "MarkMeaning", meaning, mark=mark)
    return to_bytes(top)


def _statement(top: Element, document: StatementDocument, section: CustomerStatement) -> Element:
    statement = add(top, "Statement", id=section.id)
    add(statement, "Customer", id=section.customer_id, name=section.customer_name)
    for charge in section.charges:
        element = add(statement, "Charge", code=charge.code, title=charge.title, **_amounts(charge.billed))
        for mark in charge.marks:
            add(element, "Mark", mark)
    for each in section.adjustments:
        add(statement, "Adjustment", each.reason, code=each.code, reference=each.reference, **_amounts(each.billed))
    add(statement, "Total", wording.statement_outcome(document, section), **_amounts(section.billed))
    return statement


def _lines(statement: Element, lines: pl.DataFrame) -> None:
    adjusted = pl.col("method").eq_missing(ADJUSTMENT)
    table = wording.with_times_as_text(lines).select(
        *("charge_type", "part", "item", "interval_start", "interval_end", "method"),
        *("quantity", "unit", "price", "price_unit", "current", "previous", "amount"),
        marks=pl.when(~adjusted).then("marks"),
        reason=pl.when(adjusted).then("marks"),
    )
    for line in table.rename(_ATTRIBUTES).iter_rows(named=True):
        add(statement, "Line", **line)


def _amounts(billed: Billed) -> dict[str, Decimal]:
    return dict(zip(("current", "previous", "amount"), map(to_dollars, billed.figures), strict=True))
