"""Cases of any protocol, and eligibility decisions."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

import polars as pl

from engine.problems import refuse
from engine.protocol import case as engine_case
from engine.protocol.admission import protocol_named
from engine.protocol.facts import Finding
from gridsettle.operations.cases import deadlines, sending, views
from gridsettle.operations.cases.records import load_case
from gridsettle.operations.cases.views import Case, CaseStep
from gridsettle.operations.site import Site
from gridsettle.operations.wall_clock import in_local_time

__all__ = ["Case", "CaseStep", "Cases", "Finding"]

Fields = Mapping[str, str | bool | int | Decimal | date]


class Cases:
    """Callers vouch for `role` and `customer`: the rules say what each party may do, not who is at the keyboard."""

    def __init__(self, site: Site) -> None:
        self._site = site

    def open(
        self,
        protocol: str,
        fields: Fields | None = None,
        *,
        role: str,
        customer: str | None = None,
        reference: str = "",
    ) -> Case:
        """Send a protocol's opening event. `customer` is the one whose case it is.

        With a `reference`, a retry is harmless: it gives the earlier case.
        """
        return self._view(sending.open_case(self._site, protocol, role, _named(customer), _texts(fields), reference))

    def advance(
        self, case: str, event: str, fields: Fields | None = None, *, role: str, customer: str | None = None
    ) -> Case:
        """Send an event, after firing any deadlines that have passed. `customer` is the sender, if that is one."""
        return self._view(sending.advance_case(self._site, case, event, role, _named(customer), _texts(fields)))

    def show(self, case: str, *, customer: str | None = None) -> Case:
        """With `customer`, only a case of that customer's."""
        with self._site.database.reading() as session:
            return self._view(load_case(session, self._site, case, _named(customer)))

    def list(
        self, *, protocol: str | None = None, customer: str | None = None, only_open: bool = False
    ) -> pl.DataFrame:
        """Each case, with its state and its next deadline. That is `overdue` if it has passed but not yet fired."""
        table = views.list_cases(self._site, protocol, _named(customer) or None, only_open=only_open)
        return in_local_time(self._site, table)

    def deadlines(self) -> pl.DataFrame:
        """Every deadline that is running, soonest first."""
        return in_local_time(self._site, deadlines.upcoming(self._site))

    def protocols(self) -> pl.DataFrame:
        """The tariff's protocols and eligibility rule sets."""
        return views.list_protocols(self._site.tariff())

    def events(self, protocol: str) -> pl.DataFrame:
        """The events of a case that is opened now, with a row for each of their fields."""
        tariff = self._site.tariff()
        version = protocol_named(tariff, protocol).required_on(tariff.timekeeper.day_of(self._site.clock()))
        return views.list_events(version.rule)

    def assess(self, rule_set: str, fields: Fields | None = None, *, customer: str) -> Finding:
        """Decide whether a customer is eligible now. Nothing is stored."""
        return sending.assess(self._site, rule_set, _named(customer), _texts(fields))

    def _view(self, case: engine_case.Case) -> Case:
        return views.case_view(case, self._site.clock())


def _named(customer: str | None) -> str:
    """A blank id must not pass for staff, who name no customer and see every case."""
    if customer is not None and not (customer and customer.isprintable()):
        raise refuse(f"{customer!r} cannot be a customer's id")
    return customer or ""


def _texts(fields: Fields | None) -> dict[str, str]:
    return {name: _text(name, value) for name, value in (fields or {}).items()}


def _text(name: str, value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, str | int | Decimal):
        return str(value)
    raise refuse(f"{name} cannot be a {type(value).__name__}", hint="Give text, a Decimal, a date or a datetime.")
