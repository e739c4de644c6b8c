"""Changes to the registry that no auction makes: transfers, expansion rights, and retirements."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import date
from decimal import Decimal
from fractions import Fraction

import numpy as np
from sqlmodel import Session, col

from engine.evaluation.evaluator import Evaluator
from engine.intake.holdings import Holdings
from engine.markets.reconfiguration import participants
from engine.markets.reconfiguration.hours import Block, Mask, Whole, parse_hours
from engine.markets.reconfiguration.inventory import MOST_MW, Entry, Inventory, Position, to_mw, to_units
from engine.markets.reconfiguration.terms import terms_on
from engine.numbers.decimals import parse_number, show_number
from engine.problems import Refusal, refuse
from gridsettle.operations.arguments import to_days
from gridsettle.operations.audience import discreetly
from gridsettle.operations.notices import notify
from gridsettle.operations.rights import networks
from gridsettle.operations.rights.entries import (
    Change,
    Event,
    entry_of,
    inventory_of,
    next_entry,
    record,
    right_id,
    rows_where,
)
from gridsettle.operations.site import Site
from gridsettle.store.inputs import StoredShelf
from gridsettle.store.rights_tables import RightEntryRow

Megawatts = Decimal | int | str


def to_block(first: date | str, last: date | str, hours: str) -> Block:
    days = to_days(first, last)
    try:
        return Block(days, parse_hours(hours))
    except ValueError as error:
        raise refuse(str(error)) from None


def transfer(
    site: Site,
    right: str,
    seller: str,
    buyer: str,
    mw: Megawatts,
    block: Block,
    reference: str,
    *,
    for_operator: bool = True,
) -> str:
    """The buyer's new right. Only the operator is told why a buyer cannot take it."""
    with _desk(site, block, mw, for_operator) as desk:
        if done := desk.repeated(reference, (Event.TRANSFERRED, seller, right), (Event.RECEIVED, buyer, None)):
            return done
        if seller == buyer:
            raise refuse(f"{seller} cannot transfer a right to itself")
        desk.check_may_trade(seller)
        closes = desk.terms.registration.closes(block.days.first, desk.tariff.timekeeper)
        if desk.now >= closes:
            raise refuse(f"a transfer for {block.days.first} had to be registered before {closes:%Y-%m-%d %H:%M %Z}")
        given = desk.giving_up(right, seller)
        try:
            desk.check_may_trade(buyer)
            desk.check_cap(buyer)
        except Refusal:
            if for_operator:
                raise
            hint = "Check the id with the buyer, or ask the operator."
            raise refuse(f"the buyer {buyer} cannot receive this transfer", hint=hint) from None
        received = replace(given, right="", customer=buyer, units=desk.units)
        new = right_id(next_entry(desk.session) + 1)
        changes = [Change(Event.TRANSFERRED, given, new), Change(Event.RECEIVED, received, right)]
        record(desk.session, desk.now, changes, reference)
        desk.tell(seller, f"You transferred {desk.what(given)} of {right} to {buyer}.", right)
        desk.tell(buyer, f"{seller} transferred {desk.what(given)} to you. It is your right {new}.", new)
        return new


def grant(site: Site, customer: str, source: str, sink: str, mw: Megawatts, block: Block, reference: str) -> str:
    with _desk(site, block, mw) as desk:
        if not reference.strip():
            raise refuse("a grant needs a reference, such as the name of the expansion project")
        if done := desk.repeated(reference, (Event.GRANTED, customer, None), path=(source, sink)):
            return done
        if customer not in desk.barred:
            raise refuse(f"{customer} is not a customer on {desk.today}")
        if source == sink:
            raise refuse("the source and the sink are the same")
        networks.check_points(desk.session, site, desk.inventory.hours, block, (source, sink))
        entry = Entry("", customer, source, sink, block, desk.units)
        (new,) = record(desk.session, desk.now, [Change(Event.GRANTED, entry)], reference)
        desk.tell(customer, f"You are granted {desk.what(entry)}. It is your right {new}. ({reference})", new)
        return new


def retire(site: Site, right: str, customer: str, mw: Megawatts, block: Block, reference: str) -> None:
    with _desk(site, block, mw) as desk:
        if not reference.strip():
            raise refuse("a retirement needs a reference that says why")
        if right in desk.inventory.existing:
            raise refuse(f"{right} is an existing right", hint=f"Correct its row in {desk.terms.lists.existing}.")
        if not desk.repeated(reference, (Event.RETIRED, customer, right)):
            entry = desk.giving_up(right, customer)
            record(desk.session, desk.now, [Change(Event.RETIRED, entry)], reference)
            desk.tell(customer, f"Of your right {right}, {desk.what(entry)} is retired. ({reference})", right)


@contextmanager
def _desk(site: Site, block: Block, mw: Megawatts, for_operator: bool = True) -> Iterator["_Desk"]:
    with site.database.writing() as session:
        yield _Desk(site, session, block, mw, for_operator)


class _Desk:
    """One request, checked and recorded under the writers' lock."""

    def __init__(self, site: Site, session: Session, block: Block, mw: Megawatts, for_operator: bool) -> None:
        self.session, self.block, self.now, self.tariff = session, block, site.clock(), site.tariff()
        self.today = self.tariff.timekeeper.day_of(self.now)
        self.terms = terms_on(self.tariff, self.today)
        size = None if isinstance(mw, float) else parse_number(str(mw).strip())
        if size is None or not 0 < size <= MOST_MW or size % Fraction(self.terms.step):
            raise refuse(f"{mw} is not a number of MW up to {MOST_MW:,} in steps of {self.terms.step}")
        self.units = to_units(size)
        holdings = Holdings(self.tariff, StoredShelf.standing(site.database, site.objects))
        with discreetly(for_operator, "the registry"):
            self.barred = participants.barred(self.terms, Evaluator(holdings), self.today)
            self.inventory: Inventory = inventory_of(session, holdings, self.terms, block.days)
        self._hours: Mask = self.inventory.hours.of(block)
        if not self._hours.any():
            raise refuse(f"there are no {block}")

    def repeated(
        self, reference: str, *expected: tuple[Event, str, str | None], path: Sequence[str] = ()
    ) -> str | None:
        """The last right that this request named when it was made before. A retry is harmless."""
        events = col(RightEntryRow.event).in_([event.value for event, _, _ in expected])
        rows = rows_where(self.session, events, RightEntryRow.reference == reference) if reference else []
        if expected[0][0] is Event.TRANSFERRED:  # each seller has references of its own
            own = (pair for pair in zip(rows[::2], rows[1::2], strict=True) if pair[0].customer == expected[0][1])
            rows = next(own, ())
        if not rows:
            return None
        for row, (event, customer, right) in zip(rows, expected, strict=True):
            entry = entry_of(row)
            same = (row.event, row.customer, entry.block, abs(entry.units)) == (event, customer, self.block, self.units)
            if not same or right not in (None, row.right_id) or tuple(path) not in ((), (row.source, row.sink)):
                raise refuse(f"the reference {reference} is on record with other terms, as entry {row.number}")
        return rows[-1].right_id

    def giving_up(self, right: str, customer: str) -> Entry:
        own = [each for each in self.inventory.positions(right) if each.customer == customer]
        if not own:
            raise refuse(f"{customer} holds no right {right} on {self.block.days}")
        position: Position = max(own, key=lambda each: int(each.tradable[self._hours].min()))
        if len(short := np.flatnonzero(self._hours & (position.tradable < self.units))):
            left, when = _shown(position.tradable[short[0]]), self.inventory.hours.show(short[0])
            hint = "Only the translated part of an existing right can be traded." if position.row else ""
            if self.inventory.released(right)[short[0]]:
                hint = "Only what was retained in the day-ahead auction can still be traded."
            raise refuse(f"only {left} of {right} is left to {customer} on {when}", hint=hint)
        if not (position.source and position.sink):
            raise refuse(f"right {right} has no source and sink", position.row.place if position.row else None)
        return Entry(right, customer, position.source, position.sink, self.block, -self.units)

    def check_may_trade(self, customer: str) -> None:
        if reason := participants.why_barred(self.barred, customer, self.today):
            raise refuse(f"{customer} may not transfer rights: {reason}")

    def check_cap(self, customer: str) -> None:
        if (cap := self.terms.holding_cap) is not None:
            held: Whole = self.inventory.held_by(customer)
            if len(over := np.flatnonzero(self._hours & (held + self.units > to_units(cap)))):
                when = self.inventory.hours.show(over[0])
                raise refuse(f"{customer} would be over the holding cap of {cap} MW on {when}")

    def what(self, entry: Entry) -> str:
        return f"{_shown(self.units)} from {entry.source} to {entry.sink} in {self.block}"

    def tell(self, customer: str, text: str, right: str) -> None:
        notify(self.session, self.now, customer, f"A change to transmission right {right}", text, right)


def _shown(units: int) -> str:
    return f"{show_number(Fraction(to_mw(units)))} MW"
