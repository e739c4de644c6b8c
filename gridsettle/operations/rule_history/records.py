"""A rule change's case, its rule files, and the rules that it starts from."""

from collections.abc import Mapping

from sqlmodel import Session, col, select

from engine.comparison.rule_changes import RuleChange, RuleTexts, rule_changes
from engine.problems import refuse
from engine.protocol.case import Case
from engine.protocol.casework import Casework
from gridsettle.operations.cases.records import case_number, load_case
from gridsettle.operations.rule_sources import read_charges, shipped_folder, tariff_names
from gridsettle.operations.site import Site
from gridsettle.store.rule_tables import ProposalRow, publications
from gridsettle.store.runs import get_rules, stored_rules
from gridsettle.store.tables import RunRow


def load_proposal(session: Session, site: Site, reference: str) -> tuple[Case, ProposalRow]:
    if not (number := case_number(reference)) or not (proposal := session.get(ProposalRow, number)):
        raise refuse(f"there is no rule change {reference}", hint="`gridsettle rules history --all` lists them.")
    return load_case(session, site, reference), proposal


def proposed_rules(site: Site, proposal: ProposalRow) -> RuleTexts:
    return RuleTexts(proposal.tariff, get_rules(site.objects, proposal.rules_digest))


def base_rules(site: Site, proposal: ProposalRow) -> RuleTexts:
    return RuleTexts(proposal.base_tariff, get_rules(site.objects, proposal.base_digest))


def changes_in(site: Site, proposal: ProposalRow) -> list[RuleChange]:
    return rule_changes(base_rules(site, proposal), proposed_rules(site, proposal))


def starting_point(session: Session, site: Site) -> RuleTexts:
    """The last rules published. Before any are, those of the last run, or else the tariff as it is shipped."""
    if published := publications(session):
        return proposed_rules(site, published[-1][1])
    if run := session.exec(select(RunRow).order_by(col(RunRow.id).desc()).limit(1)).first():
        return RuleTexts(run.tariff, stored_rules(site.objects, run))
    name, shipped = site.settings.tariff, shipped_folder()
    return RuleTexts(name, read_charges(shipped, name, {}).files if name in tariff_names(shipped) else {})


def person(name: str) -> str:
    """In one spelling, so that capitals or spaces do not make a second person."""
    if not (spelt := " ".join(name.split()).casefold()) or not spelt.isprintable():
        raise refuse(f"{name!r} cannot be a person's id")
    return spelt


def send(work: Casework, case: Case, event: str, fields: Mapping[str, str]) -> Case:
    """In the role that the protocol gives the event."""
    return work.advance(case, event, case.procedure.events[event].roles[0], "", fields)
