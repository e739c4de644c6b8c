"""Cases to and from their rows."""

import json
import re
from collections.abc import Sequence
from dataclasses import asdict
from datetime import datetime
from typing import Any, cast

from sqlalchemy.orm import aliased
from sqlmodel import Session, col, select

from engine.problems import refuse
from engine.protocol.case import Case, Step, case_id
from engine.protocol.facts import Finding
from gridsettle.operations.rule_sources import checked_tariff
from gridsettle.operations.site import Site
from gridsettle.store.case_tables import CaseRow, StepRow


def load_case(session: Session, site: Site, reference: str, customer: str = "") -> Case:
    """To a customer, another's case is no different from one that does not exist."""
    if not (case := find_case(session, site, reference)) or customer not in ("", case.customer):
        cause = f"{f'{customer} has' if customer else 'there is'} no case {reference}"
        raise refuse(cause, hint="`gridsettle case list` shows the cases.")
    return case


def find_case(session: Session, site: Site, reference: str) -> Case | None:
    if not (number := case_number(reference)) or not (row := session.get(CaseRow, number)):
        return None
    tariff = checked_tariff(row.tariff, json.loads(site.objects.get(row.rules_digest)))
    steps = session.exec(select(StepRow).where(StepRow.case_number == number).order_by(col(StepRow.sequence)))
    return Case(reference, tariff, row.protocol, row.customer, row.opened_at, row.parent, tuple(map(_step, steps)))


def case_number(reference: str) -> int | None:
    found = re.search(r"[0-9]{1,9}$", reference)
    return int(found[0]) if found and case_id(int(found[0])) == reference else None


def last_step_row(case: Case, now: datetime) -> StepRow:
    step = case.steps[-1]
    details = {"fields": step.fields, "findings": list(map(asdict, step.findings)), "effects": step.effects}
    return StepRow(
        case_number=cast(int, case_number(case.id)),
        sequence=len(case.steps),
        happened_at=step.at,
        recorded_at=now,
        name=step.trigger,
        role=step.role,
        passed_at=step.passed,
        state=step.state,
        entered=step.entered,
        closed=case.procedure.states[step.state].final,
        details=json.dumps(details),
        running=json.dumps({name: due.isoformat() for name, due in step.running.items()}),
        next_due=min(step.running.values(), default=None),
    )


def standing(session: Session, *conditions: Any) -> Sequence[tuple[CaseRow, StepRow]]:
    """The cases that meet the conditions, each with its last step. No rules are loaded."""
    later = aliased(StepRow)
    superseded = select(later.sequence).where(
        later.case_number == StepRow.case_number, later.sequence == StepRow.sequence + 1
    )
    query = select(CaseRow, StepRow).join(StepRow).where(~superseded.exists(), *conditions)
    return session.exec(query.order_by(col(CaseRow.number))).all()


def running_after(row: StepRow) -> dict[str, datetime]:
    return {name: datetime.fromisoformat(due) for name, due in json.loads(row.running).items()}


def _step(row: StepRow) -> Step:
    details = json.loads(row.details)
    return Step(
        at=row.happened_at,
        trigger=row.name,
        role=row.role,
        state=row.state,
        entered=row.entered,
        fields=details["fields"],
        findings=tuple(map(_finding, details["findings"])),
        effects=tuple(details["effects"]),
        running=running_after(row),
        passed=row.passed_at,
    )


def _finding(kept: dict[str, Any]) -> Finding:
    return Finding(**{**kept, "criteria": tuple(map(_finding, kept["criteria"]))})
