"""What staff record: payments, collateral, and the undoing of mistakes."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from sqlmodel import Session, select

from engine.numbers.decimals import show_money, to_dollars
from engine.problems import refuse
from engine.tariff.model import Tariff
from gridsettle.operations.billing import transfers
from gridsettle.operations.billing.invoices import InvoiceRecord, invoice_id, required_invoice
from gridsettle.operations.billing.ledger import Account, held
from gridsettle.operations.billing.transfers import Kind, add_transfer, allocate, owing, post_transfer
from gridsettle.operations.customers import check_customer
from gridsettle.operations.notices import notify
from gridsettle.operations.site import Site
from gridsettle.store.ledger_tables import AllocationRow, InvoiceRow, TransferRow


@dataclass(frozen=True, kw_only=True)
class Recorded:
    """A payment, a movement of collateral, or the undoing of one."""

    new: bool  # False if it was on record already
    amount: Decimal
    invoices: tuple[str, ...]  # those that it was set against, or that it opened again
    owing: Decimal  # these three are the customer's balances afterwards
    unapplied: Decimal
    collateral: Decimal
    notices: tuple[str, ...]


def record(
    site: Site, kind: Kind, customer: str, cents: int, reference: str, day: date | None, invoice: str | None = None
) -> Recorded:
    tariff, reference = site.tariff(), transfers.checked_reference(reference)
    check_account(site, tariff, customer)
    with site.database.writing() as session:
        return record_in(session, site, tariff, kind, customer, cents, reference, day, invoice)


def record_in(
    session: Session,
    site: Site,
    tariff: Tariff,
    kind: Kind,
    customer: str,
    cents: int,
    reference: str,
    day: date | None,
    invoice: str | None,
) -> Recorded:
    now = site.clock()
    today = tariff.timekeeper.day_of(now)
    if day and day > today:
        raise refuse(f"{day} is still to come", hint="Record money once it has moved.")
    transfer = TransferRow(
        recorded_at=now,
        day=day or today,
        kind=kind.value,
        customer=customer,
        cents=cents,
        reference=reference,
        invoice=None if invoice is None else _payable_by(session, customer, invoice),
    )
    if earlier := transfers.recorded_before(session, transfer, dated=day is not None):
        undone = transfers.undoing(session, earlier)
        hint = "To record it again, give it another reference."
        warn = undone and undone.kind == Kind.REVERSAL and f"{reference} was reversed on {undone.day}. {hint}"
        return _outcome(session, earlier, new=False, notices=(warn,) if warn else ())
    _BOOK[kind](session, add_transfer(session, transfer))
    return _outcome(session, transfer, new=True)


def reverse(site: Site, customer: str, reference: str, reason: str) -> Recorded:
    """Undo a payment or a draw. Its invoices are open again as if it had never been, and no payout is taken back."""
    if not reason.strip() or not "".join(reason.split()).isprintable():
        raise refuse("a reversal needs a reason, in plain text")

    def book(session: Session, original: TransferRow, reversal: TransferRow) -> None:
        reversal.cents, reversal.reason = original.cents, reason.strip()
        add_transfer(session, reversal)
        applied = transfers.allocations_of(session, original)
        session.add_all(
            AllocationRow(transfer_id=reversal.id, invoice=each.invoice, day=each.day, cents=-each.cents)
            for each in applied
        )
        reopened = sum(each.cents for each in applied)
        source = Account.CASH if original.kind == Kind.PAYMENT else Account.COLLATERAL
        legs = {Account.RECEIVABLE: reopened, Account.UNAPPLIED: original.cents - reopened, source: -original.cents}
        post_transfer(session, reversal, legs, reference.strip())
        transfers.apply_overpayments(session, reversal.recorded_at, reversal.day, customer)

    return _undo(site, Kind.REVERSAL, customer, reference, (Kind.PAYMENT, Kind.DRAW), book)


def refund(site: Site, customer: str, reference: str) -> Recorded:
    """Send back what is left of a payment that was too much."""

    def book(session: Session, original: TransferRow, repayment: TransferRow) -> None:
        left = {payment.id: cents for payment, cents in transfers.unapplied_payments(session, customer)}
        if original.id not in left:
            raise refuse(f"all of {original.reference} has gone to pay invoices, so nothing is left to refund")
        repayment.cents = cents = left[original.id]
        legs = {Account.UNAPPLIED: cents, Account.CASH: -cents}
        post_transfer(session, add_transfer(session, repayment), legs, reference.strip())

    return _undo(site, Kind.REFUND, customer, reference, (Kind.PAYMENT,), book)


def check_account(site: Site, tariff: Tariff, customer: str) -> None:
    """One that has been invoiced can still pay if the import that listed it is withdrawn."""
    with site.database.reading() as session:
        invoiced = set(session.exec(select(InvoiceRow.customer).distinct()))
    if customer not in invoiced:
        check_customer(site, tariff, customer)


def draw_against(session: Session, draw: TransferRow, invoices: list[InvoiceRecord]) -> None:
    allocate(session, draw, draw.cents, invoices)
    post_transfer(session, draw, {Account.COLLATERAL: draw.cents, Account.RECEIVABLE: -draw.cents})
    paid = ", ".join(_invoices_touched(session, draw))
    left = show_money(held(session, Account.COLLATERAL, draw.customer))
    text = f"{show_money(draw.cents)} of your collateral was drawn to pay {paid}. {left} is left."
    notify(session, draw.recorded_at, draw.customer, "Collateral drawn", text, draw.reference or "")


def _receive(session: Session, payment: TransferRow) -> None:
    applied = allocate(session, payment, payment.cents, owing(session, payment.customer))
    legs = {Account.CASH: payment.cents, Account.RECEIVABLE: -applied, Account.UNAPPLIED: applied - payment.cents}
    post_transfer(session, payment, legs)


def _deposit(session: Session, deposit: TransferRow) -> None:
    post_transfer(session, deposit, {Account.CASH: deposit.cents, Account.COLLATERAL: -deposit.cents})


def _return(session: Session, returned: TransferRow) -> None:
    _check_collateral(session, returned)
    post_transfer(session, returned, {Account.COLLATERAL: returned.cents, Account.CASH: -returned.cents})


def _draw(session: Session, draw: TransferRow) -> None:
    _check_collateral(session, draw)
    overdue = [invoice for invoice in owing(session, draw.customer) if invoice.due < draw.day]
    if (most := sum(invoice.open_cents for invoice in overdue)) < draw.cents:
        raise refuse(f"{draw.customer} has {show_money(most)} overdue, so {show_money(draw.cents)} cannot be drawn")
    draw_against(session, draw, overdue)


_BOOK = {Kind.PAYMENT: _receive, Kind.DEPOSIT: _deposit, Kind.RETURN: _return, Kind.DRAW: _draw}


def _check_collateral(session: Session, wanted: TransferRow) -> None:
    if (cents := held(session, Account.COLLATERAL, wanted.customer)) < wanted.cents:
        raise refuse(f"{wanted.customer} has {show_money(cents)} of collateral, less than {show_money(wanted.cents)}")


def _undo(
    site: Site,
    kind: Kind,
    customer: str,
    reference: str,
    undoable: tuple[Kind, ...],
    book: Callable[[Session, TransferRow, TransferRow], None],
) -> Recorded:
    timekeeper = site.tariff().timekeeper
    with site.database.writing() as session:
        plain = (customer + reference.strip()).isprintable()
        if not (plain and (original := transfers.find_transfer(session, customer, reference.strip()))):
            raise refuse(f"{customer} has no payment {reference}", hint="See them all with: gridsettle payment list")
        if original.kind not in undoable:
            raise refuse(f"{reference} is a {original.kind}, but a {kind} is of a {' or a '.join(undoable)}")
        if earlier := transfers.undoing(session, original):
            if earlier.kind != kind:
                raise refuse(f"{reference} had a {earlier.kind} on {earlier.day}, so it cannot have a {kind} too")
            return _outcome(session, earlier, new=False)
        now = site.clock()
        row = TransferRow(
            recorded_at=now, day=timekeeper.day_of(now), kind=kind.value, customer=customer, cents=0, undoes=original.id
        )
        book(session, original, row)
        return _outcome(session, row, new=True)


def _payable_by(session: Session, customer: str, reference: str) -> int:
    invoice = required_invoice(session, reference)
    if invoice.customer != customer:
        raise refuse(f"{invoice.id} is {invoice.customer}'s, not {customer}'s")
    if invoice.cents <= 0:
        raise refuse(f"{invoice.id} asks for no payment: its amount is {show_money(invoice.cents)}")
    return invoice.number


def _invoices_touched(session: Session, transfer: TransferRow) -> tuple[str, ...]:
    return tuple(dict.fromkeys(invoice_id(each.invoice) for each in transfers.allocations_of(session, transfer)))


def _outcome(session: Session, transfer: TransferRow, *, new: bool, notices: tuple[str, ...] = ()) -> Recorded:
    return Recorded(
        new=new,
        amount=to_dollars(transfer.cents),
        invoices=_invoices_touched(session, transfer),
        owing=to_dollars(-held(session, Account.RECEIVABLE, transfer.customer)),
        unapplied=to_dollars(held(session, Account.UNAPPLIED, transfer.customer)),
        collateral=to_dollars(held(session, Account.COLLATERAL, transfer.customer)),
        notices=notices,
    )
