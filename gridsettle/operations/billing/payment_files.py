"""Recording a table of payments."""

from dataclasses import replace
from datetime import date
from pathlib import Path

from adapters.tables import read_csv
from adapters.tables.shapes import payments_shape
from engine.markets.network.rows import Row, rows_of
from engine.problems import Place, Problems, Refusal, refuse
from gridsettle.operations.arguments import to_day
from gridsettle.operations.billing.amounts import moved_cents
from gridsettle.operations.billing.payments import Recorded, check_account, record_in
from gridsettle.operations.billing.transfers import Kind, checked_reference
from gridsettle.operations.site import Site


def import_payments(site: Site, path: Path) -> list[Recorded]:
    """They are booked in order of date, since each pays the invoices that are open when it comes."""
    tariff, notices = site.tariff(), list[str]()
    rows = _rows(path, notices)
    problems, known = Problems(), set[str]()
    read: list[tuple[date | None, int, int, str]] = []
    for place, row in enumerate(rows):
        try:
            if (customer := row.text("customer")) not in known:
                check_account(site, tariff, customer)
                known.add(customer)
            day = to_day(row.text("date")) if "date" in row.cells else None
            read.append((day, place, moved_cents(row.text("amount")), checked_reference(row.text("reference"))))
        except Refusal as refusal:
            problems.found.extend(_at(row, refusal).problems)
    problems.raise_any()
    recorded: dict[int, Recorded] = {}
    with site.database.writing() as session:
        for day, place, cents, reference in sorted(read, key=lambda each: (each[0] or date.max, each[1])):
            row = rows[place]
            customer, invoice = row.text("customer"), row.optional("invoice")
            try:
                recorded[place] = record_in(
                    session, site, tariff, Kind.PAYMENT, customer, cents, reference, day, invoice
                )
            except Refusal as refusal:
                raise _at(row, refusal) from None
    recorded[0] = replace(recorded[0], notices=(*notices, *recorded[0].notices))
    return [recorded[place] for place in range(len(rows))]


def _rows(path: Path, notices: list[str]) -> list[Row]:
    try:
        content = path.read_bytes()
    except OSError as error:
        raise refuse(f"the file cannot be read: {error.strerror}", Place(str(path))) from None
    shape = payments_shape()
    table = read_csv(path.name, shape.name, content, shape)
    if not (rows := rows_of(table, shape.needed, ("invoice", "date"), notices)):
        raise refuse("there are no payments", Place(path.name))
    return rows


def _at(row: Row, refusal: Refusal) -> Refusal:
    return Refusal(*(replace(each, place=row.place) for each in refusal.problems))
