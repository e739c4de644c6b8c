"""One proposal, as someone who may act on it needs to see it."""

from collections.abc import Mapping
from dataclasses import dataclass

from engine.protocol.case import Case, case_id
from engine.protocol.model import Event
from gridsettle.operations.cases.reserved import APPROVE, PUBLISH, WITHDRAW, is_reserved
from gridsettle.operations.cases.sending import advance_case
from gridsettle.operations.editing.differences import Difference, differences
from gridsettle.operations.rule_history import records
from gridsettle.operations.rule_history.evidence import Evidence, get_evidence
from gridsettle.operations.site import Site
from gridsettle.store.rule_tables import publications

PEOPLE = ("author", "reviewer", "publisher", "withdrawn_by")  # the fields that say who acted


@dataclass(frozen=True)
class Review:
    case: Case
    edits: list[Difference]
    evidence: Evidence
    is_published: bool
    overtaken_by: str  # a change that was published after this one was proposed
    needs_approval: bool  # before it can be published

    @property
    def events(self) -> dict[str, Event]:
        """Those that its state allows."""
        return {name: event for name, event in self.case.procedure.events.items() if self.case.state in event.states}

    @property
    def further_events(self) -> dict[str, Event]:
        """Those of them that the tariff has added, such as a second sign-off."""
        return {name: event for name, event in self.events.items() if not is_reserved(name)}

    def offered_to(self, by: str) -> set[str]:
        """The events that are worth a button. The protocol still has the last word."""
        is_author = self.case.fields["author"] == records.person(by)
        barred = {APPROVE: is_author or self.overtaken_by, PUBLISH: self.needs_approval or self.overtaken_by}
        return {name for name in self.events if not (barred | {WITHDRAW: not is_author}).get(name)}


def review(site: Site, reference: str) -> Review:
    with site.database.reading() as session:
        case, proposal = records.load_proposal(session, site, reference)
        later = [each.case_number for each, _ in publications(session)[proposal.follows :]]
    is_published = proposal.case_number in later
    return Review(
        case,
        differences(records.base_rules(site, proposal).files, records.proposed_rules(site, proposal).files),
        get_evidence(site.objects, proposal.evidence_digest),
        is_published,
        case_id(later[-1]) if later and not is_published else "",
        site.settings.rules.approval and not any(step.trigger == APPROVE for step in case.steps),
    )


def send_further(site: Site, reference: str, event: str, by: str, fields: Mapping[str, str]) -> Case:
    """An event that the tariff has added. A field that says who acted can only name the sender."""
    with site.database.reading() as session:
        case, _ = records.load_proposal(session, site, reference)
    its = case.procedure.events.get(event)
    people = {name: records.person(by) for name in PEOPLE if its and name in (*its.needs, *its.takes)}
    return advance_case(site, reference, event, its.roles[0] if its else "", "", {**fields, **people})
