"""The terms of invoicing and payment, checked."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from itertools import pairwise
from typing import Any, cast

from engine.deadlines import Recurrence, Span
from engine.local_time import ONE_DAY
from engine.numbers.decimals import parse_number
from engine.problems import Place, did_you_mean, refuse
from engine.tariff.entry import Entry
from engine.tariff.model import Dated, Tariff
from engine.tariff.rulebook import Rulebook
from engine.tariff.schema import Described, InForce, Names
from engine.tariff.usage import used

Reader = Callable[[Entry[Any], Rulebook], object]


class BillingVersion(InForce):
    value: Names | None = None
    placeholder: bool = False


class BillingRule(BillingVersion, Described):
    versions: tuple[BillingVersion, ...] = ()


@dataclass(frozen=True)
class Term:
    value: object
    placeholder: bool


@dataclass(frozen=True)
class Billing(Dated[Term]):
    """One term. Its name says what kind of value it has."""


def read_billing(entry: Entry[BillingRule], book: Rulebook) -> Billing:
    if not (read := _READERS.get(entry.name)):
        raise refuse(
            f"{entry.name} is not a term of billing", entry.place(), did_you_mean(entry.name, _READERS, list_up_to=12)
        )
    if lacking := [name for name in _NEEDS.get(entry.name, ()) if name not in book.files.sections["billing"]]:
        raise refuse(f"{entry.name} needs {' and '.join(lacking)} under billing too", entry.place())
    versions = entry.versions(lambda version: Term(read(version, book), version.get("placeholder")))
    return Billing(entry.name, entry.fields.title, entry.place(), versions)


@dataclass(frozen=True)
class Terms:
    """A tariff's terms, looked up by day."""

    tariff: Tariff

    def last_invoice_day(self, today: date) -> date | None:
        """The latest day, up to today, for which invoices were scheduled."""
        term, latest = self.tariff.billing.get("invoice_day"), self.tariff.timekeeper.latest
        days = [
            day
            for version in (term.versions if term else ())
            if (day := latest(cast(Recurrence, version.rule.value), min(today, version.last)))
            >= max(version.first, self.tariff.first_day)
        ]
        return max(days, default=None)

    def next_invoice_day(self, day: date) -> date | None:
        """The first day, from this one on, for which invoices are scheduled."""
        term, latest = self.tariff.billing.get("invoice_day"), self.tariff.timekeeper.latest
        days = []
        for version in term.versions if term else ():
            found = max(day, version.first)
            while found <= version.last and latest(cast(Recurrence, version.rule.value), found) != found:
                found += ONE_DAY
            days += [found] if found <= version.last else []
        if term and days:
            used(term.required_on(min(days)).rule)
        return min(days, default=None)

    def due(self, invoiced: date) -> date:
        return self.tariff.timekeeper.shifted(invoiced, self.span("payment_due", invoiced))

    def payout_day(self, invoiced: date, received: date) -> date:
        """When the payees of an invoice date get money that was due, or came late, on another."""
        return self.tariff.timekeeper.shifted(received, self.span("payout", invoiced))

    def draws_collateral(self, day: date) -> bool:
        return self._on("draw_collateral", day) is True

    def own_fees(self, operating_day: date) -> tuple[str, ...]:
        return cast(tuple[str, ...], self._on("own_fees", operating_day) or ())

    @property
    def charges_interest(self) -> bool:
        return "interest_rate" in self.tariff.billing

    def daily_rate(self, day: date) -> Fraction | None:
        rate, year = self._on("interest_rate", day), self._on("interest_year", day)
        return rate / year if isinstance(rate, Fraction) and isinstance(year, int) else None

    def compounds_on(self, day: date) -> bool:
        """Whether interest so far starts to bear interest itself, as this day begins."""
        months = self._on("interest_compounds", day) if day.day == 1 else None
        return isinstance(months, int) and (day.month - 1) % months == 0

    def ageing_limits(self, day: date) -> tuple[int, ...]:
        return cast(tuple[int, ...], self._on("ageing", day) or ())

    def _on(self, name: str, day: date) -> object:
        term = self.tariff.billing.get(name)
        version = term.version_on(day) if term else None
        return used(version.rule).value if version else None

    def span(self, name: str, day: date) -> Span:
        if name not in self.tariff.billing:
            hint = "Add it to a section `billing`, or include protocols/common/billing.yaml."
            raise refuse(f"{self.tariff.name} has no term {name}", hint=hint)
        return cast(Span, self.tariff.billing[name].required_on(day).rule.value)


def _single(version: Entry[Any]) -> tuple[str, Place]:
    texts, place = version.required("value"), version.place("value")
    if len(texts) != 1:
        raise refuse(f"{version.name} has one value, not a list", place)
    return texts[0], place


def _delay(version: Entry[Any], book: Rulebook) -> Span:
    text, place = _single(version)
    if (span := book.span(text, place)).unit == "minute" or span.count < 1:
        raise refuse(f"{version.name} is a day or more later, as in 5 business days", place)
    return span


def _yes_or_no(version: Entry[Any], _book: Rulebook) -> bool:
    text, place = _single(version)
    if text not in ("yes", "no"):
        raise refuse(f"{version.name} is yes or no", place)
    return text == "yes"


def _rate(version: Entry[Any], _book: Rulebook) -> Fraction:
    text, place = _single(version)
    percent = parse_number(text.removesuffix("%").strip()) if text.endswith("%") else None
    if percent is None or not 0 <= percent <= 100:
        raise refuse(f"{text} is not a yearly rate like 7.5%", place)
    return percent / 100


def _days(text: str, place: Place, book: Rulebook) -> int:
    if (span := book.span(text, place)).unit != "day" or span.count < 1:
        raise refuse(f"{text} is not a number of calendar days, like 30 days", place)
    return span.count


def _months(version: Entry[Any], book: Rulebook) -> int:
    text, place = _single(version)
    if (span := book.span(text, place)).unit != "month" or span.count < 1 or 12 % span.count:
        raise refuse(f"{text} is not an even part of the calendar year, like 3 months", place)
    return span.count


def _limits(version: Entry[Any], book: Rulebook) -> tuple[int, ...]:
    limits = tuple(_days(text, version.place("value"), book) for text in version.required("value"))
    if any(earlier >= later for earlier, later in pairwise(limits)):
        raise refuse("each limit must be longer than the one before", version.place("value"))
    return limits


def _codes(version: Entry[Any], book: Rulebook) -> tuple[str, ...]:
    known = [*book.files.sections["charge_types"], *book.files.sections["adjustments"]]
    for code in version.required("value"):
        if code not in known:
            raise refuse(f"unknown charge type {code}", version.place("value"), did_you_mean(code, known))
    return tuple(version.get("value"))


_READERS: Mapping[str, Reader] = {
    "invoice_day": lambda version, book: book.recurrence(*_single(version)),
    "payment_due": _delay,
    "payout": _delay,
    "draw_collateral": _yes_or_no,
    "own_fees": _codes,
    "interest_rate": _rate,
    "interest_year": lambda version, book: _days(*_single(version), book),
    "interest_compounds": _months,
    "ageing": _limits,
}
_NEEDS = {"invoice_day": ("payment_due", "payout"), "interest_rate": ("interest_year",)}
