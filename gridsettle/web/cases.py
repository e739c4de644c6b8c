"""Cases as a visitor has them, for the pages and the API alike."""

from typing import cast

from engine.protocol.case import Case
from engine.protocol.model import Procedure
from engine.tariff.model import CUSTOMER
from gridsettle.operations.accounts.roles import User
from gridsettle.operations.cases.parties import Party
from gridsettle.web.faults import NotFound
from gridsettle.web.routes import ARBITRATOR, SETTLEMENT
from gridsettle.web.routes import CUSTOMER as CUSTOMERS
from gridsettle.web.visit import Visit

PARTIES = CUSTOMERS | SETTLEMENT | ARBITRATOR


def party_of(visit: Visit) -> Party:
    return Party(visit.site, cast(User, visit.user))


def case_of(visit: Visit, reference: str) -> Case:
    if case := party_of(visit).case(reference):
        return case
    raise NotFound("case")


def procedure_of(visit: Visit, protocol: str) -> Procedure:
    if procedure := party_of(visit).procedures().get(protocol):
        return procedure
    raise NotFound("protocol in which you can open a case")


def whose(visit: Visit, procedure: Procedure, chosen: str | None) -> str:
    """The customer of a new case. The engine refuses one that is named where there should be none."""
    return visit.customer(chosen) if CUSTOMER in procedure.roles or chosen else ""
