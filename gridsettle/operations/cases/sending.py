"""Opening cases, sending their events, and asking for eligibility decisions."""

from collections.abc import Mapping

from engine.protocol.case import Case
from engine.protocol.casework import Casework
from engine.protocol.facts import Finding
from gridsettle.operations.cases.records import load_case
from gridsettle.operations.cases.registry import StoredRegistry
from gridsettle.operations.cases.reserved import check_unreserved
from gridsettle.operations.site import Site

# The clock is read once the lock is held, so that a case's steps are in order of time.


def open_case(site: Site, protocol: str, role: str, customer: str, fields: Mapping[str, str]) -> Case:
    check_unreserved(protocol)
    with site.database.writing() as session:
        return Casework(StoredRegistry(site, session), site.clock()).open(protocol, role, customer, fields)


def advance_case(site: Site, reference: str, event: str, role: str, customer: str, fields: Mapping[str, str]) -> Case:
    with site.database.writing() as session:
        case = load_case(session, site, reference, customer)
        check_unreserved(case.protocol, event)
        return Casework(StoredRegistry(site, session), site.clock()).advance(case, event, role, customer, fields)


def assess(site: Site, rule_set: str, customer: str, fields: Mapping[str, str]) -> Finding:
    with site.database.reading() as session:
        return Casework(StoredRegistry(site, session), site.clock()).assess(rule_set, customer, fields)
