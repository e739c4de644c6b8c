"""A signed-in user as a party to cases: which they may see, and in which role they send an event."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import polars as pl
from sqlmodel import col

from engine.evaluation.column import Column
from engine.intake.holdings import Holdings
from engine.local_time import EARLIEST, LATEST, Days
from engine.problems import Problems, refuse
from engine.protocol.case import Case
from engine.protocol.fields import Field
from engine.protocol.model import Event, Procedure
from engine.tariff.model import CUSTOMER, Tariff
from gridsettle.operations.accounts.roles import OUTSIDERS, Role, User
from gridsettle.operations.cases import sending, views
from gridsettle.operations.cases.assignments import arbitrators
from gridsettle.operations.cases.records import case_number, find_case
from gridsettle.operations.cases.reserved import RULE_CHANGE
from gridsettle.operations.notices import OPERATOR
from gridsettle.operations.site import Site
from gridsettle.store.case_tables import CaseRow
from gridsettle.store.inputs import StoredShelf


@dataclass(frozen=True)
class Party:
    """A customer has its own cases, an arbitrator those assigned to them, and settlement staff all.

    Staff send the events of every role but those two. Rule changes are no party's: they have operations of their own.
    """

    site: Site
    user: User

    def cases(self, customer: str | None = None, *, only_open: bool = False) -> pl.DataFrame:
        """The soonest deadline first, then the newest."""
        conditions = [col(CaseRow.protocol) != RULE_CHANGE]
        if customer:
            conditions.append(col(CaseRow.customer) == customer)
        if Role.CUSTOMER in self.user.roles:
            conditions.append(col(CaseRow.customer).in_(self.user.customers))
        elif Role.SETTLEMENT not in self.user.roles:
            conditions.append(col(CaseRow.number).in_([case_number(each) for each in self._assigned]))
        table = views.case_table(self.site, *conditions, only_open=only_open)
        return table.sort("due", "case", descending=[False, True], nulls_last=True)

    def case(self, reference: str) -> Case | None:
        with self.site.database.reading() as session:
            case = find_case(session, self.site, reference)
        if not case or case.protocol == RULE_CHANGE:
            return None
        own = Role.SETTLEMENT in self.user.roles or case.customer in self.user.customers or case.id in self._assigned
        return case if own else None

    def role_for(self, event: Event) -> str | None:
        if outside := self.user.roles & OUTSIDERS:
            return next((role for role in event.roles if role in outside), None)
        own = [role for role in event.roles if role not in OUTSIDERS and Role.SETTLEMENT in self.user.roles]
        return OPERATOR if OPERATOR in own else next(iter(own), None)

    def events(self, case: Case) -> dict[str, Event]:
        """Those that the user can send now."""
        events = case.procedure.events.items()
        return {name: event for name, event in events if case.state in event.states and self.role_for(event)}

    def procedures(self) -> dict[str, Procedure]:
        """The protocols in which the user can open a case now."""
        tariff = self.site.tariff()
        today, found = self._today(tariff), {}
        for name, protocol in tariff.protocols.items():
            if name != RULE_CHANGE and (version := protocol.version_on(today)):
                found[name] = version.rule
        opens = Role.ARBITRATOR not in self.user.roles  # the case would be nobody's, and so hidden from them
        return {name: procedure for name, procedure in found.items() if opens and self.role_for(procedure.opening)}

    def open(self, protocol: str, customer: str, fields: Mapping[str, str]) -> Case:
        if not (procedure := self.procedures().get(protocol)):
            raise refuse(f"there is no protocol {protocol} in which you can open a case")
        if Role.CUSTOMER in self.user.roles and customer not in self.user.customers:
            raise refuse(f"you do not act for {customer}")
        self._check_own(self.site.tariff(), procedure, customer, fields)
        return sending.open_case(self.site, protocol, self.role_for(procedure.opening) or "", customer, fields)

    def advance(self, case: Case, event: str, fields: Mapping[str, str]) -> Case:
        """`case` is one that `case()` gave."""
        if event not in case.procedure.events or not (role := self.role_for(case.procedure.events[event])):
            raise refuse(f"{case.id} has no event {event} that you can send")
        self._check_own(case.tariff, case.procedure, case.customer, fields)
        return sending.advance_case(self.site, case.id, event, role, case.customer if role == CUSTOMER else "", fields)

    def members(self, tariff: Tariff, field: Field, customer: str) -> list[str] | None:
        """The customer's own, if the field names something that customers own: today, or else when last listed."""
        dimension = tariff.dimensions.get(field.type.refers_to)
        if not dimension or not dimension.owner or not customer:
            return None
        holdings = Holdings(tariff, StoredShelf.standing(self.site.database, self.site.objects))
        whole, today, owners = holdings.whole_list(dimension.list_name), self._today(tariff), dict[str, object]()
        for roster in (whole.during(Days(EARLIEST, LATEST)), whole.during(Days(today, today))):
            owners.update(zip(roster.rows["id"], Column(roster.attributes[dimension.owner]).values(), strict=True))
        return sorted(member for member, owner in owners.items() if owner == customer)

    @cached_property
    def _assigned(self) -> list[str]:
        if Role.ARBITRATOR not in self.user.roles:
            return []
        return [case for case, name in arbitrators(self.site).items() if name == self.user.name]

    def _today(self, tariff: Tariff) -> date:
        return tariff.timekeeper.day_of(self.site.clock())

    def _check_own(self, tariff: Tariff, procedure: Procedure, customer: str, fields: Mapping[str, str]) -> None:
        """Before any condition is tried, since its figures would describe what is another's."""
        problems = Problems()
        for name, text in fields.items() if Role.CUSTOMER in self.user.roles else ():
            if (field := procedure.fields.get(name)) and text.strip():
                own = self.members(tariff, field, customer)
                if own is not None and text.strip() not in own:
                    problems.add(f"{name}: {customer} has no {field.type.refers_to} {text.strip()}")
        problems.raise_any()
