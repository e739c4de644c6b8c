"""Who changed which rule, when and why, and what is still a draft."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime
from difflib import unified_diff
from itertools import pairwise

import polars as pl
from sqlmodel import Session, col, select

from engine.comparison.rule_changes import RuleChange, RuleTexts, rule_changes
from engine.problems import did_you_mean, refuse
from gridsettle.impact import Impact
from gridsettle.operations import checking
from gridsettle.operations.cases.reserved import check_usable
from gridsettle.operations.rule_history import records
from gridsettle.operations.rule_history.evidence import get_evidence
from gridsettle.operations.rule_history.summaries import summaries
from gridsettle.operations.site import Site
from gridsettle.results import Checked
from gridsettle.store.rule_tables import ProposalRow, publications
from gridsettle.store.runs import get_rules
from gridsettle.store.tables import RunRow

UNRECORDED = "unrecorded"
_MOMENT = pl.Datetime("us", "UTC")
_CHANGE = {
    **dict.fromkeys(("section", "rule", "change"), pl.String()),
    **dict.fromkeys(("from", "through"), pl.Date()),
}
_RECORD = {
    "at": _MOMENT,
    **dict.fromkeys(("case", "state", "author", "reviewer", "publisher", "reason"), pl.String()),
}

Row = tuple[object, ...]


def check_draft(site: Site) -> Checked:
    """`check` is about the folder, whichever rules are in force."""
    checked = checking.check(site.under(site.draft))
    check_usable(site.draft())
    if not site.settings.rules.approval:
        return checked
    if not (approved := site.approved()):
        notice = "no approved rules are in force, so nothing can be settled; start with `gridsettle rules propose`"
    elif approved.files != site.draft().files:
        notice = "these rules are a draft, which no run uses; `gridsettle rules status` shows what differs"
    else:
        return checked
    return replace(checked, notices=(*checked.notices, notice))


def draft_changes(site: Site) -> pl.DataFrame:
    draft = site.draft()
    with site.database.reading() as session:
        base = records.starting_point(session, site)
    changes = rule_changes(base, RuleTexts(draft.name, draft.files))
    return pl.DataFrame([row for change in changes for row in _rows(change)], _CHANGE, orient="row")


def history(site: Site, rule: str | None, *, unpublished: bool) -> pl.DataFrame:
    """`at` is when the change was published; failing that, when it was proposed or a run first used it."""
    rows: list[Row] = []
    with site.database.reading() as session:
        published = {each.case_number: each.published_at for each, _ in publications(session)}
        for case in summaries(session):
            proposal = case.proposal
            if unpublished or proposal.case_number in published:
                given = map(case.fields.get, ("author", "reviewer", "publisher", "reason"))
                at = published.get(proposal.case_number, case.opened_at)
                lead = (at, case.id, case.state, *given)
                changes = [row for change in records.changes_in(site, proposal) for row in _rows(change)]
                rows += [(*lead, *row) for row in changes or [(None,) * len(_CHANGE)]]
        rows += _unrecorded(session, site)
    table = pl.DataFrame(rows, _RECORD | _CHANGE, orient="row").sort("at", maintain_order=True)
    if rule is None or rule in table["rule"]:
        return table if rule is None else table.filter(rule=rule)
    with site.database.reading() as session:
        known = {name for _, name in records.starting_point(session, site).entries}
    if rule not in known:  # a misspelt name must not look like a rule that never changed
        raise refuse(f"no rule {rule} is on record", hint=did_you_mean(rule, {*known, *table["rule"].drop_nulls()}))
    return table.clear()


def edits(site: Site, reference: str) -> str:
    """The lines of the files that a change alters, as a unified diff."""
    proposal = _proposal(site, reference)
    old, new = records.base_rules(site, proposal).files, records.proposed_rules(site, proposal).files
    lines = (
        line
        for path in sorted({*old, *new})
        for line in unified_diff(
            old.get(path, "").splitlines(), new.get(path, "").splitlines(), path, path, lineterm=""
        )
    )
    return "\n".join(lines)


def scenario_report(site: Site, reference: str) -> str:
    return get_evidence(site.objects, _proposal(site, reference).evidence_digest).scenarios


def impact(site: Site, reference: str) -> Impact:
    return get_evidence(site.objects, _proposal(site, reference).evidence_digest).impact


def _proposal(site: Site, reference: str) -> ProposalRow:
    with site.database.reading() as session:
        return records.load_proposal(session, site, reference)[1]


def _rows(change: RuleChange) -> Sequence[Row]:
    """One for each stretch of days. An open end is blank."""
    spans = [
        (change.described(first), None if first == date.min else first, None if last == date.max else last)
        for first, last in change.spans
    ]
    return [(change.section, change.name, *span) for span in spans or [(change.kind, None, None)]]


def _unrecorded(session: Session, site: Site) -> Iterator[Row]:
    """Without approval a run takes whatever is in the folder, so its own copy is the only record of an edit."""
    published = [(each.published_at, proposal) for each, proposal in publications(session)]
    on_record = {proposal.rules_digest for _, proposal in published}
    runs = [(run.settled_at, run) for run in session.exec(select(RunRow).order_by(col(RunRow.id)))]
    uses: list[tuple[datetime, ProposalRow | RunRow]] = sorted([*runs, *published], key=lambda use: use[0])
    for (_, last), (at, run) in pairwise(uses):
        if isinstance(run, RunRow) and run.rules_digest not in (last.rules_digest, *on_record):
            before, after = (RuleTexts(its.tariff, get_rules(site.objects, its.rules_digest)) for its in (last, run))
            lead = (at, None, UNRECORDED, None, None, None, f"First used by the {run.name} run of {run.day}")
            yield from ((*lead, *row) for change in rule_changes(before, after) for row in _rows(change))
