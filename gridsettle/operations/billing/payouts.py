"""Paying a cycle's payees, in full or short, and repaying them later."""

from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from sqlmodel import Session, col, func, select

from engine.billing.short_pay import passed_on, payable
from engine.billing.terms import Terms
from engine.numbers.decimals import show_money
from gridsettle.operations.billing.invoices import InvoiceRecord, invoices_of
from gridsettle.operations.billing.ledger import Account, held
from gridsettle.operations.billing.payments import draw_against
from gridsettle.operations.billing.transfers import Kind, add_transfer, arrears, post_transfer
from gridsettle.operations.notices import OPERATOR, notify
from gridsettle.operations.site import Site
from gridsettle.store.ledger_tables import AllocationRow, CycleRow, InvoiceRow, PayoutRow, TransferRow


@dataclass(frozen=True)
class Round:
    """A cycle's next payout, as things stand."""

    cycle: CycleRow
    earlier: list[PayoutRow]
    payers: list[InvoiceRecord]  # only those still open, as are the payees
    payees: list[InvoiceRecord]
    passed_on_cents: int  # what is still to be set aside for whomever the net is passed on to

    @property
    def number(self) -> int:
        return len(self.earlier) + 1

    @property
    def owed(self) -> list[int]:
        return [*(-invoice.open_cents for invoice in self.payees), self.passed_on_cents]

    @property
    def shortfall_cents(self) -> int:
        return sum(invoice.open_cents for invoice in self.payers)


def rounds_waiting(session: Session, today: date, *conditions: Any) -> list[Round]:
    """First payouts whose day has come, and repayments for which there is money."""
    reached = (CycleRow.payout_day <= today, *conditions)
    paid_out = select(PayoutRow.number).where(PayoutRow.cycle_id == CycleRow.id).exists()
    first = select(CycleRow.id).join(InvoiceRow).where(*reached, ~paid_out).distinct()
    cut = invoices_of(session, InvoiceRow.cents < 0, *reached, only_open=True)
    rounds = [_round(session, id_) for id_ in sorted({*session.exec(first), *(each.cycle_id for each in cut)})]
    return [each for each in rounds if not each.earlier or sum(each.owed) > each.shortfall_cents]


def pay_out(site: Site, terms: Terms, only: tuple[int, int] | None = None) -> list[int]:
    """Make every waiting round, or only that with this cycle and number. Returns the ids of the new transfers."""
    with site.database.writing() as session:
        now = site.clock()
        today = terms.tariff.timekeeper.day_of(now)
        made = []
        for waiting in rounds_waiting(session, today, *([CycleRow.id == only[0]] if only else [])):
            if not only or waiting.number == only[1]:
                if not waiting.earlier and terms.draws_collateral(today):
                    made += _draw(session, waiting, now, today)
                made += _pay(session, _round(session, waiting.cycle.id), now, today)
        return [transfer.id for transfer in made]


def _round(session: Session, cycle_id: int) -> Round:
    invoices = invoices_of(session, InvoiceRow.cycle_id == cycle_id)
    earlier = session.exec(
        select(PayoutRow).where(PayoutRow.cycle_id == cycle_id).order_by(col(PayoutRow.number))
    ).all()
    own = sum(invoice.fee_cents + invoice.interest_cents for invoice in invoices)
    return Round(
        session.get_one(CycleRow, cycle_id),
        list(earlier),
        [invoice for invoice in invoices if invoice.open_cents > 0],
        [invoice for invoice in invoices if invoice.open_cents < 0],
        passed_on(sum(invoice.cents for invoice in invoices), own) - sum(each.passed_on_cents for each in earlier),
    )


def _transfer(invoice: InvoiceRecord, kind: Kind, label: str, cents: int, now: datetime, today: date) -> TransferRow:
    return TransferRow(
        recorded_at=now,
        day=today,
        kind=kind.value,
        customer=invoice.customer,
        cents=cents,
        reference=f"{invoice.id}/{label}",
        invoice=invoice.number,
    )


def _draw(session: Session, waiting: Round, now: datetime, today: date) -> list[TransferRow]:
    draws = []
    for invoice in waiting.payers:
        if cents := min(invoice.open_cents, held(session, Account.COLLATERAL, invoice.customer)):
            draws.append(add_transfer(session, _transfer(invoice, Kind.DRAW, "draw", cents, now, today)))
            draw_against(session, draws[-1], [invoice])
    return draws


def _pay(session: Session, waiting: Round, now: datetime, today: date) -> list[TransferRow]:
    *shares, set_aside = payable(waiting.owed, waiting.shortfall_cents)
    payouts = []
    for invoice, cents in zip(waiting.payees, shares, strict=True):
        if cents:
            payout = add_transfer(
                session, _transfer(invoice, Kind.PAYOUT, f"payout-{waiting.number}", cents, now, today)
            )
            session.add(AllocationRow(transfer_id=payout.id, invoice=invoice.number, day=today, cents=-cents))
            post_transfer(session, payout, {Account.PAYABLE: cents, Account.CASH: -cents})
            payouts.append(payout)
            if overdue := arrears(session, invoice.customer, today):
                paid = f"{invoice.customer} is paid {show_money(cents)} for {invoice.id}"
                text = f"{paid}, while {overdue}. The two are not set off."
                notify(session, now, OPERATOR, "A payout goes to a customer in arrears", text, invoice.id)
        if cents or not waiting.earlier:
            text = f"{show_money(cents)} is paid to you for {invoice.id}."
            if rest := -invoice.open_cents - cents:
                text += f" Others have paid short, so {show_money(rest)} is held back until their money comes."
            notify(session, now, invoice.customer, f"Payout of {invoice.id}", text, invoice.id)
    last = session.exec(select(func.max(AllocationRow.id))).one() or 0
    session.add(
        PayoutRow(
            cycle_id=waiting.cycle.id,
            number=waiting.number,
            made_at=now,
            passed_on_cents=set_aside,
            last_allocation=last,
        )
    )
    if waiting.payers and not waiting.earlier:
        _tell_of_short_pay(session, waiting, now)
    return payouts


def _tell_of_short_pay(session: Session, waiting: Round, now: datetime) -> None:
    lines = []
    for invoice in waiting.payers:
        text = f"{show_money(invoice.open_cents)} of {invoice.id}, due {invoice.due}, is unpaid."
        notify(session, now, invoice.customer, f"{invoice.id} is overdue", text, invoice.id)
        lines.append(f"{invoice.customer}: {text}")
    notify(session, now, OPERATOR, f"Short pay on the invoices of {waiting.cycle.day}", "\n".join(lines))
