"""Cases, protocols and decisions in words."""

from collections.abc import Iterator

import polars as pl

from engine.protocol.facts import Finding, show_due
from gridsettle.operations.cases.views import Case, CaseStep

NOT_FIRED = "The scheduler has yet to act on a deadline that has passed, which may change the state shown."


def latest(case: Case) -> str:
    """What the last step came to."""
    step = case.history[-1]
    unmet = [f"  Not met: {each}" for each in step.conditions if each.holds is False]
    return "\n".join([_heading(case), *unmet, *(f"  {effect}" for effect in step.effects), *_deadlines(case)])


def whole(case: Case) -> str:
    possible = [f"{name} can be sent by {' or '.join(roles)}." for name, roles in case.events.items()]
    origin = [f"It was opened by {case.parent}."] if case.parent else []
    history = [line for step in case.history for line in _step(step)]
    parts = ([_heading(case), *origin], history, [*_deadlines(case), *possible])
    return "\n\n".join("\n".join(part) for part in parts if part)


def events(table: pl.DataFrame) -> str:
    lines, width = [], max(map(len, table["field"].drop_nulls()), default=0)
    for rows in table.partition_by("event", maintain_order=True):
        event = rows.row(0, named=True)
        when = " or ".join(
            filter(None, ("to open a case" if event["opens"] else "", event["in"] and f"in {event['in']}"))
        )
        lines += ["", f"{event['event']}: {event['title']}. Sent by {event['by'].replace(', ', ' or ')}, {when}."]
        for field in rows.drop_nulls("field").rows(named=True):
            notes = (field["accepts"] or field["type"], "required" if field["required"] else "")
            lines.append(f"  {field['field']:{width}}  {field['label']} ({'; '.join(filter(None, notes))})")
    return "\n".join(lines[1:])


def verdict(decision: Finding, customer: str) -> str:
    words = {True: "is eligible", False: "is not eligible", None: "cannot be assessed, as something is missing"}
    return f"{decision.title}: {customer} {words[decision.holds]}."


def criteria(decision: Finding) -> pl.DataFrame:
    rows = [(each.name, each.result, each.figure, each.title, each.source) for each in decision.criteria]
    columns = ("criterion", "result", "figure", "title", "source")
    return pl.DataFrame(rows, dict.fromkeys(columns, pl.String()), orient="row")


def _heading(case: Case) -> str:
    whose = f", {case.customer}" if case.customer else ""
    return f"{case.id} ({case.title}{whose}): {case.state}"


def _deadlines(case: Case) -> list[str]:
    lines = [
        f"{name} {'passed at' if name in case.overdue else 'runs until'} {show_due(due)}."
        for name, due in case.deadlines.items()
    ]
    return [*lines, NOT_FIRED] if case.overdue else lines


def _step(step: CaseStep) -> Iterator[str]:
    yield f"{step.at:%Y-%m-%d %H:%M %Z}  {step.name}{f' by {step.role}' if step.role else ''} → {step.state}"
    for name, text in step.fields.items():
        # Indented further, so that a user's second line cannot pass for a step.
        yield f"    {name}: " + "\n        ".join(text.splitlines())
    for finding in step.conditions:
        for each in finding.criteria or ([] if finding.holds else [finding]):
            yield f"    {each.result}: {each}"
    yield from (f"    {effect}" for effect in step.effects)
