"""Finding stored statements without reading their lines."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date

import polars as pl
from sqlmodel import col, select

from engine.numbers.decimals import dollars
from gridsettle.operations.billing.invoices import invoice_id
from gridsettle.operations.listings import within
from gridsettle.operations.site import Site
from gridsettle.operations.wall_clock import in_local_time
from gridsettle.store.ledger_tables import InvoicedRow
from gridsettle.store.statements import statements_of
from gridsettle.store.tables import RunRow


@dataclass(frozen=True)
class Wanted:
    """None sets no limit."""

    customers: Collection[str] | None = None
    first: date | None = None
    last: date | None = None
    latest_runs: int | None = None


def list_statements(site: Site, wanted: Wanted) -> pl.DataFrame:
    """The last to be issued first, each with its invoice if it is on one."""
    days = within(RunRow.day, wanted.first, wanted.last)
    runs = select(RunRow.id).where(*days).order_by(col(RunRow.id).desc()).limit(wanted.latest_runs).correlate(None)
    own = [] if wanted.customers is None else [col(InvoicedRow.customer).in_(wanted.customers)]
    billed = select(InvoicedRow.run_id, InvoicedRow.customer, InvoicedRow.invoice)
    with site.database.reading() as session:
        found = statements_of(session, col(RunRow.id).in_(runs), customers=wanted.customers)
        on_invoices = session.exec(billed.where(col(InvoicedRow.run_id).in_(runs), *own))
        invoices = {(run, customer): invoice_id(number) for run, customer, number in on_invoices}
    rows = [
        (
            each.id,
            each.day,
            each.run,
            each.customer,
            each.issued_at,
            invoices.get((each.run_id, each.customer)),
            each.cents,
        )
        for each in sorted(found, key=lambda each: -each.run_id)
    ]
    text = pl.String()
    schema = {"statement": text, "operating_day": pl.Date(), "run": text, "customer": text}
    schema |= {"issued_at": pl.Datetime("us", "UTC"), "invoice": text, "amount": pl.Int128()}
    table = pl.DataFrame(rows, schema, orient="row")
    return in_local_time(site, table.with_columns(dollars(table["amount"])))
