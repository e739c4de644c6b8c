"""Opening cases, sending their events, and asking for eligibility decisions."""

import json
from collections.abc import Mapping
from typing import cast

from engine.problems import refuse
from engine.protocol.case import Case, case_id
from engine.protocol.casework import Casework
from engine.protocol.facts import Finding
from gridsettle.operations.arguments import to_reference
from gridsettle.operations.cases.records import case_number, load_case
from gridsettle.operations.cases.registry import StoredRegistry
from gridsettle.operations.cases.reserved import check_unreserved
from gridsettle.operations.site import Site
from gridsettle.store.case_tables import CaseReferenceRow

# The clock is read once the lock is held, so that a case's steps are in order of time.


def open_case(
    site: Site, protocol: str, role: str, customer: str, fields: Mapping[str, str], reference: str = ""
) -> Case:
    """A reference that the customer has used already gives the earlier case, as it stands now."""
    check_unreserved(protocol)
    reference = to_reference(reference) if reference else ""
    request = {"protocol": protocol, "role": role, "fields": dict(fields)}
    with site.database.writing() as session:
        if reference and (earlier := session.get(CaseReferenceRow, (customer, reference))):
            if json.loads(earlier.request) != request:
                raise refuse(
                    f"{reference} is the reference of {case_id(earlier.case_number)}, which differs from this one",
                    hint="Give this one a reference of its own.",
                )
            return load_case(session, site, case_id(earlier.case_number))
        case = Casework(StoredRegistry(site, session), site.clock()).open(protocol, role, customer, fields)
        if reference:
            number, given = cast(int, case_number(case.id)), json.dumps(request)
            session.add(CaseReferenceRow(customer=customer, reference=reference, case_number=number, request=given))
        return case


def advance_case(site: Site, reference: str, event: str, role: str, customer: str, fields: Mapping[str, str]) -> Case:
    with site.database.writing() as session:
        case = load_case(session, site, reference, customer)
        check_unreserved(case.protocol, event)
        return Casework(StoredRegistry(site, session), site.clock()).advance(case, event, role, customer, fields)


def assess(site: Site, rule_set: str, customer: str, fields: Mapping[str, str]) -> Finding:
    with site.database.reading() as session:
        return Casework(StoredRegistry(site, session), site.clock()).assess(rule_set, customer, fields)
