"""The books of some customers, or of all, without reading the whole ledger."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any, Literal

import polars as pl
from sqlmodel import col, func, select

from engine.billing.terms import Terms
from engine.numbers.decimals import to_dollars
from gridsettle.operations.billing import reports
from gridsettle.operations.billing.invoices import InvoiceRecord, find_invoice, invoices_of, left_open
from gridsettle.operations.billing.ledger import Account, balances
from gridsettle.operations.billing.reports import DAY, MONEY, TEXT, table
from gridsettle.operations.billing.transfers import Kind, find_transfer, unapplied_payments
from gridsettle.operations.listings import Listing, within
from gridsettle.operations.site import Site
from gridsettle.store.ledger_tables import AllocationRow, CycleRow, EntryRow, InvoiceRow, PostingRow, TransferRow

Status = Literal["open", "due", "overdue", "to pay out", "closed"]  # the first takes in the next three


@dataclass(frozen=True)
class Books:
    site: Site
    customers: Sequence[str] | None  # None for everyone

    @property
    def today(self) -> date:
        return self.site.tariff().timekeeper.day_of(self.site.clock())

    def invoices(self, status: Status | None = None, first: date | None = None, last: date | None = None) -> Listing:
        """Those issued from `first` through `last`."""
        today, left = self.today, left_open()
        by_status = {
            None: [],
            "open": [left != 0],
            "due": [_in_cycles(CycleRow.due >= today), left > 0],
            "overdue": [_in_cycles(CycleRow.due < today), left > 0],
            "to pay out": [left < 0],
            "closed": [left == 0],
        }
        conditions = [*self._own(InvoiceRow), _in_cycles(*within(CycleRow.day, first, last)), *by_status[status]]
        return Listing(
            self.site,
            [col(InvoiceRow.number)],
            conditions,
            lambda session, *wanted: reports.invoice_table(invoices_of(session, *wanted), today),
        )

    def invoice(self, reference: str) -> InvoiceRecord | None:
        with self.site.database.reading() as session:
            found = find_invoice(session, reference)
        return found if found and (self.customers is None or found.customer in self.customers) else None

    def applied_to(self, invoice: InvoiceRecord) -> pl.DataFrame:
        """The money that was set against it. Together with what is open, it comes to the invoice's amount."""
        query = select(TransferRow, AllocationRow.cents).join(AllocationRow)
        query = query.where(AllocationRow.invoice == invoice.number).order_by(col(AllocationRow.id))
        with self.site.database.reading() as session:
            rows = [
                (each.day, each.kind, session.get_one(TransferRow, each.undoes or each.id).reference, cents)
                for each, cents in session.exec(query).all()
            ]
        return table(rows, date=DAY, kind=TEXT, reference=TEXT, amount=MONEY)

    def invoiced_by_day(self, most: int) -> list[tuple[date, Decimal]]:
        """The net of the latest invoice days, the earliest first."""
        day = col(CycleRow.day)
        query = select(day, func.sum(InvoiceRow.cents)).join(InvoiceRow).where(*self._own(InvoiceRow)).group_by(day)
        with self.site.database.reading() as session:
            rows = session.exec(query.order_by(day.desc()).limit(most)).all()
        return [(when, to_dollars(int(cents))) for when, cents in reversed(rows)]

    def transfers(self, kind: Kind | None = None, first: date | None = None, last: date | None = None) -> Listing:
        conditions = [*self._own(TransferRow), *within(TransferRow.day, first, last)]
        conditions += [TransferRow.kind == kind.value] if kind else []
        return Listing(self.site, [col(TransferRow.id)], conditions, reports.transfer_table)

    def transfer(self, customer: str, reference: str) -> pl.DataFrame:
        """The transfer, and then its reversal or refund if it has one. Empty if there is none."""
        with self.site.database.reading() as session:
            id_ = found.id if (found := find_transfer(session, customer, reference)) else 0
            its = (col(TransferRow.id) == id_) | (col(TransferRow.undoes) == id_)
            return reports.transfer_table(session, its, *self._own(TransferRow))

    def left_of(self, customer: str, reference: str) -> Decimal:
        """The part of a payment that no invoice has used."""
        with self.site.database.reading() as session:
            found = unapplied_payments(session, customer)
        return to_dollars(sum(cents for payment, cents in found if payment.reference == reference))

    def postings(self, account: Account | None = None, first: date | None = None, last: date | None = None) -> Listing:
        conditions = self._own(PostingRow) + ([PostingRow.account == account.value] if account else [])
        if dated := within(EntryRow.day, first, last):
            conditions.append(col(PostingRow.entry).in_(select(EntryRow.number).where(*dated)))
        return Listing(self.site, [col(PostingRow.entry), col(PostingRow.line)], conditions, reports.ledger_table)

    def ageing(self) -> pl.DataFrame:
        terms, today = Terms(self.site.tariff()), self.today
        with self.site.database.reading() as session:
            return reports.ageing_table(session, today, terms, *self._own(InvoiceRow))

    def accounts(self) -> pl.DataFrame:
        """Where each customer stands that has any entry. No amount is negative."""
        cents: Counter[tuple[str, str]] = Counter()
        late = _in_cycles(CycleRow.due < self.today), InvoiceRow.cents > 0, *self._own(InvoiceRow)
        with self.site.database.reading() as session:
            cents.update(balances(session, self.customers[0] if self.customers and not self.customers[1:] else None))
            for invoice in invoices_of(session, *late, only_open=True):
                cents["overdue", invoice.customer] += invoice.open_cents
        held = (Account.PAYABLE, Account.UNAPPLIED, Account.COLLATERAL)
        rows = (
            (each, cents[Account.RECEIVABLE, each], cents["overdue", each], *(-cents[name, each] for name in held))
            for each in sorted({customer for _, customer in cents})
            if self.customers is None or each in self.customers
        )
        money = dict.fromkeys(("owing", "overdue", "to_pay_out", "unapplied", "collateral"), MONEY)
        return table(rows, customer=TEXT, **money)

    def _own(self, row: type[InvoiceRow | TransferRow | PostingRow]) -> list[Any]:
        return [] if self.customers is None else [col(row.customer).in_(self.customers)]


def _in_cycles(*conditions: Any) -> Any:
    return col(InvoiceRow.cycle_id).in_(select(CycleRow.id).where(*conditions))
