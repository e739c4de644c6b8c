"""How much each customer may still bid."""

from collections import Counter
from datetime import date

import polars as pl
from sqlmodel import Session, col, select

from engine.evaluation.evaluator import Evaluator
from engine.markets.reconfiguration.participants import barred, credit_limits
from engine.markets.reconfiguration.terms import terms_on
from gridsettle.operations.billing.invoices import invoices_of
from gridsettle.operations.billing.issuing import NOT_INVOICED
from gridsettle.operations.billing.ledger import Account, balances
from gridsettle.operations.billing.reports import MONEY, TEXT, table
from gridsettle.operations.rights.views import standing
from gridsettle.operations.site import Site
from gridsettle.store.auction_tables import RIGHTS, AuctionRow
from gridsettle.store.auctions import stored_table
from gridsettle.store.statements import statements_of
from gridsettle.store.tables import FileRow, PieceRow, PinRow


def credit_now(site: Site) -> pl.DataFrame:
    holdings, _ = standing(site)
    with site.database.reading() as session:
        return credit_table(session, site, Evaluator(holdings), holdings.tariff.timekeeper.day_of(site.clock()))


def credit_table(session: Session, site: Site, evaluator: Evaluator, day: date) -> pl.DataFrame:
    """What the operator owes a customer offsets its debts, but does not add to its limit."""
    terms = terms_on(evaluator.tariff, day)
    limits, held = credit_limits(terms, evaluator, day), balances(session)
    invoiced: Counter[str] = Counter()
    for invoice in invoices_of(session, only_open=True):
        invoiced[invoice.customer] += invoice.open_cents
    unbilled = _unsettled_awards(session, site)
    for statement in statements_of(session, NOT_INVOICED):
        unbilled[statement.customer] += statement.cents
    rows = []
    for customer in sorted(barred(terms, evaluator, day)):
        collateral, limit = -held.get((Account.COLLATERAL, customer), 0), limits.get(customer)
        unpaid = invoiced[customer] + held.get((Account.UNAPPLIED, customer), 0)
        available = max(0, (limit or 0) + collateral - max(0, unpaid + unbilled[customer]))
        rows.append((customer, limit, collateral, unpaid, unbilled[customer], available))
    return table(
        rows, customer=TEXT, **dict.fromkeys(("limit", "collateral", "unpaid", "unbilled", "available"), MONEY)
    )


def _unsettled_awards(session: Session, site: Site) -> Counter[str]:
    """In cents, from the auctions whose results no run has read yet."""
    read = select(PinRow.run_id).join(PieceRow).join(FileRow).where(FileRow.import_number == AuctionRow.import_number)
    query = select(AuctionRow).where(
        AuctionRow.kind == RIGHTS, col(AuctionRow.import_number).is_not(None), ~read.exists()
    )
    owed: Counter[str] = Counter()
    for auction in session.exec(query):
        for name in ("awards", "releases"):
            totals = stored_table(site.objects, auction, name).group_by("customer").agg(pl.sum("amount") * 100)
            owed.update({customer: int(cents) for customer, cents in totals.iter_rows()})
    return owed
