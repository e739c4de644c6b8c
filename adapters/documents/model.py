"""What a statement or an invoice says, whatever its form. Positive cents are owed by the customer."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime

import polars as pl

ADJUSTMENT = "adjustment"  # the method of a line whose marks are its reason
MARK_SEPARATOR = "; "


@dataclass(frozen=True)
class Issuer:
    """The operator. Any of these may be blank, and the last two may have several lines."""

    name: str = ""
    address: str = ""
    payment_instructions: str = ""


@dataclass(frozen=True)
class InvoicedStatement:
    id: str
    day: date
    run: str
    cents: int


@dataclass(frozen=True)
class ChargeTotal:
    code: str
    title: str
    cents: int


@dataclass(frozen=True)
class OtherLine:
    """An amount that is on no statement, such as interest."""

    text: str
    cents: int


@dataclass(frozen=True, kw_only=True)
class InvoiceDocument:
    number: str
    operator: Issuer
    customer_id: str
    customer_name: str = ""
    issued_on: date
    due_on: date  # the payout date, if the net is owed to the customer
    statements: tuple[InvoicedStatement, ...]
    charge_totals: tuple[ChargeTotal, ...] = ()  # the statements' amounts again, by charge type
    other_lines: tuple[OtherLine, ...] = ()
    net_cents: int  # the statements and the other lines
    paid_cents: int = 0  # what the customer had paid over before, which is set against the net

    @property
    def due_cents(self) -> int:
        return self.net_cents - self.paid_cents


@dataclass(frozen=True)
class Billed:
    """Cents in this run and in the run before it. Only the difference is billed."""

    current: int
    previous: int

    @property
    def amount(self) -> int:
        return self.current - self.previous

    @property
    def figures(self) -> tuple[int, int, int]:
        return self.current, self.previous, self.amount

    @classmethod
    def total(cls, parts: Sequence["Billed"]) -> "Billed":
        return cls(sum(part.current for part in parts), sum(part.previous for part in parts))


@dataclass(frozen=True)
class Charge:
    """One charge type on one customer's statement."""

    code: str
    title: str
    billed: Billed
    marks: tuple[str, ...] = ()


@dataclass(frozen=True)
class Adjustment:
    """The reason for an amount that is part of the `Charge` with its code."""

    code: str
    reference: str
    reason: str
    billed: Billed


@dataclass(frozen=True)
class CustomerStatement:
    id: str  # blank for a calculation
    customer_id: str
    customer_name: str
    charges: tuple[Charge, ...]
    adjustments: tuple[Adjustment, ...] = ()

    @property
    def billed(self) -> Billed:
        return Billed.total([charge.billed for charge in self.charges])


@dataclass(frozen=True, kw_only=True, eq=False)
class StatementDocument:
    operator: Issuer
    tariff: str
    time_zone: str
    day: date
    run: str
    issued_at: datetime | None  # on the tariff's clock; None for a calculation, which is not a statement
    for_customer: bool  # or else for the operator, with a section for each customer
    sections: tuple[CustomerStatement, ...]
    mark_meanings: Mapping[str, str] = field(default_factory=dict)
    lines: pl.DataFrame | None = None  # the columns of a statement's detail
    workings: Mapping[str, pl.DataFrame] = field(default_factory=dict)  # further sheets of a workbook, by name

    @property
    def billed(self) -> Billed:
        return Billed.total([section.billed for section in self.sections])

    def lines_by_customer(self) -> dict[str, pl.DataFrame]:
        parts = {} if self.lines is None else self.lines.partition_by("customer", as_dict=True)
        return {customer: lines for (customer,), lines in parts.items()}
