"""Invoices, payments and the ledger."""

from datetime import date
from pathlib import Path
from typing import Any

import polars as pl
from sqlmodel import col

from adapters.documents import check_form, render_invoice
from engine.billing.terms import Terms
from gridsettle.operations.arguments import PathLike, to_day
from gridsettle.operations.billing import documents, issuing, payment_files, payments, payouts, reports
from gridsettle.operations.billing.amounts import Amount, moved_cents
from gridsettle.operations.billing.invoices import invoices_of
from gridsettle.operations.billing.issuing import Issued
from gridsettle.operations.billing.payments import Recorded
from gridsettle.operations.billing.transfers import Kind
from gridsettle.operations.site import Site
from gridsettle.store.ledger_tables import InvoiceRow, PostingRow, TransferRow

__all__ = ["Billing", "Issued", "Recorded"]


class Billing:
    """Amounts are dollars, as a Decimal or text. Giving a customer's `reference` again records nothing more."""

    def __init__(self, site: Site) -> None:
        self._site = site

    def issue(self) -> Issued:
        """Give each customer one invoice for all its statements that are on none, and any interest."""
        return issuing.issue(self._site, self._terms())

    def invoices(self, *, customer: str | None = None) -> pl.DataFrame:
        only = self._only(InvoiceRow.customer, customer)
        with self._site.database.reading() as session:
            return reports.invoice_table(invoices_of(session, *only), self._today())

    def invoice(self, invoice: str) -> pl.DataFrame:
        """The lines of an invoice, named as INV-000001."""
        return documents.invoice_lines(self._site, invoice)

    def document(self, invoice: str, format: str) -> bytes:
        """An invoice as "pdf", "xlsx" or "xml"."""
        check_form(format)
        return render_invoice(documents.invoice_document(self._site, invoice), format)

    def record_payment(
        self, customer: str, amount: Amount, *, reference: str, invoice: str | None = None, on: date | str | None = None
    ) -> Recorded:
        """It pays `invoice`, then the longest due; the rest waits for the next. `on` is the day it was received."""
        return self._record(Kind.PAYMENT, customer, amount, reference, on, invoice)

    def import_payments(self, path: PathLike) -> list[Recorded]:
        """Record a table of payments: all of them, or none. The results are in the order of its rows."""
        return payment_files.import_payments(self._site, Path(path))

    def reverse_payment(self, customer: str, reference: str, *, reason: str) -> Recorded:
        """Undo a payment, or a draw of collateral, by a new entry."""
        return payments.reverse(self._site, customer, reference, reason)

    def refund_payment(self, customer: str, reference: str) -> Recorded:
        """Send back the part of a payment that no invoice has used."""
        return payments.refund(self._site, customer, reference)

    def payments(self, *, customer: str | None = None) -> pl.DataFrame:
        """All money that has moved: payments, payouts and collateral."""
        only = self._only(TransferRow.customer, customer)
        with self._site.database.reading() as session:
            return reports.transfer_table(session, *only)

    def deposit_collateral(
        self, customer: str, amount: Amount, *, reference: str, on: date | str | None = None
    ) -> Recorded:
        return self._record(Kind.DEPOSIT, customer, amount, reference, on)

    def return_collateral(
        self, customer: str, amount: Amount, *, reference: str, on: date | str | None = None
    ) -> Recorded:
        return self._record(Kind.RETURN, customer, amount, reference, on)

    def draw_collateral(self, customer: str, amount: Amount, *, reference: str) -> Recorded:
        """Pay overdue invoices from the customer's collateral."""
        return self._record(Kind.DRAW, customer, amount, reference, None)

    def collateral(self) -> pl.DataFrame:
        """What is held for each customer."""
        with self._site.database.reading() as session:
            return reports.collateral_table(session)

    def pay_out(self) -> pl.DataFrame:
        """Pay the payees whose day has come, and repay those who were cut. Returns the draws and payouts made."""
        made = payouts.pay_out(self._site, self._terms())
        with self._site.database.reading() as session:
            return reports.transfer_table(session, col(TransferRow.id).in_(made))

    def ageing(self) -> pl.DataFrame:
        """The open invoices. `interest` has accrued and is not yet billed; it is null where a rate is missing."""
        with self._site.database.reading() as session:
            return reports.ageing_table(session, self._today(), self._terms())

    def ledger(self, *, customer: str | None = None) -> pl.DataFrame:
        """Every posting, in order."""
        only = self._only(PostingRow.customer, customer)
        with self._site.database.reading() as session:
            return reports.ledger_table(session, *only)

    def balances(self, *, customer: str | None = None) -> pl.DataFrame:
        """Those that are not zero, by account and customer. A credit balance is negative."""
        self._only(PostingRow.customer, customer)
        with self._site.database.reading() as session:
            return reports.balance_table(session, customer)

    def _terms(self) -> Terms:
        return Terms(self._site.tariff())

    def _today(self) -> date:
        return self._site.tariff().timekeeper.day_of(self._site.clock())

    def _only(self, column: Any, customer: str | None) -> list[Any]:
        """The conditions for one customer's rows. A misspelt id must not look like an empty account."""
        if customer is None:
            return []
        payments.check_account(self._site, self._site.tariff(), customer)
        return [column == customer]

    def _record(
        self,
        kind: Kind,
        customer: str,
        amount: Amount,
        reference: str,
        on: date | str | None,
        invoice: str | None = None,
    ) -> Recorded:
        day = None if on is None else to_day(on)
        return payments.record(self._site, kind, customer, moved_cents(amount), reference, day, invoice)
