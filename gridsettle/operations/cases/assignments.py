"""Which arbitrator has which case."""

from typing import cast

from sqlmodel import col, select

from engine.problems import refuse
from engine.protocol.case import case_id
from gridsettle.operations.accounts.roles import Role
from gridsettle.operations.accounts.users import required_user, user_of
from gridsettle.operations.cases.records import case_number, load_case
from gridsettle.operations.site import Site
from gridsettle.store.portal_tables import AssignmentRow


def assign(site: Site, reference: str, name: str) -> None:
    """In place of any earlier arbitrator. A blank name leaves the case with none."""
    with site.database.writing() as session:
        case = load_case(session, site, reference)
        if Role.ARBITRATOR not in case.procedure.roles:
            raise refuse(f"a case of {case.protocol} has no arbitrator")
        if name:
            user = user_of(required_user(session, name))
            if Role.ARBITRATOR not in user.roles or user.disabled:
                raise refuse(f"{user.name} is not an active arbitrator")
            name = user.name
        number = cast(int, case_number(reference))
        session.add(AssignmentRow(case_number=number, user_name=name, made_at=site.clock()))


def arbitrators(site: Site) -> dict[str, str]:
    """By case, for those that have one."""
    rows = site.database.rows(
        select(AssignmentRow.case_number, AssignmentRow.user_name).order_by(col(AssignmentRow.id))
    )
    latest = {case_id(number): name for number, name in rows}
    return {case: name for case, name in latest.items() if name}
