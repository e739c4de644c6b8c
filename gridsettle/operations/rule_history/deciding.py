"""Approving, rejecting, withdrawing and publishing a proposed change."""

from collections.abc import Mapping

from sqlmodel import Session

from engine.problems import refuse
from engine.protocol.case import Case, case_id
from engine.protocol.casework import Casework
from gridsettle.operations.cases.registry import StoredRegistry
from gridsettle.operations.cases.reserved import APPROVE, PUBLISH, WITHDRAW
from gridsettle.operations.rule_history.records import load_proposal, person, send
from gridsettle.operations.site import Site
from gridsettle.store.rule_tables import ProposalRow, PublicationRow, publications


def decide(site: Site, reference: str, event: str, by: str, comment: str) -> Case:
    fields = {
        "withdrawn_by" if event == WITHDRAW else "reviewer": person(by),
        **({"comment": comment} if comment else {}),
    }
    with site.database.writing() as session:
        case, proposal = load_proposal(session, site, reference)
        case = _send(site, session, case, event, fields)
        if event == APPROVE:
            if fields["reviewer"] == case.fields.get("author"):  # a first draft is judged by its own protocol
                raise refuse(f"{reference} must be approved by someone other than its author")
            _check_current(session, proposal)
        return case


def publish(site: Site, reference: str, by: str) -> Case:
    """The files that were proposed are published, whatever is in the folder by now."""
    required = site.settings.rules.approval
    fields = {"publisher": person(by), "approval_required": "yes" if required else "no"}
    with site.database.writing() as session:
        case, proposal = load_proposal(session, site, reference)
        case = _send(site, session, case, PUBLISH, fields)
        _check_current(session, proposal)
        approved = any(step.trigger == APPROVE for step in case.steps)
        if required and not approved:  # under a protocol that lets this pass, every run would then be refused
            raise refuse(f"{reference} has not been approved")
        number = proposal.follows + 1
        session.add(
            PublicationRow(
                number=number, case_number=proposal.case_number, published_at=site.clock(), approved=approved
            )
        )
        return case


def _send(site: Site, session: Session, case: Case, event: str, fields: Mapping[str, str]) -> Case:
    """Under the case's own rules, since none may be in force yet."""
    return send(Casework(StoredRegistry(site.under(lambda: case.tariff), session), site.clock()), case, event, fields)


def _check_current(session: Session, proposal: ProposalRow) -> None:
    """Or it would undo the other change, unseen by its reviewer."""
    if later := publications(session)[proposal.follows :]:
        cause = f"{case_id(later[-1][0].case_number)} was published after {case_id(proposal.case_number)} was proposed"
        raise refuse(cause, hint="Withdraw it, and propose the rules again.")
