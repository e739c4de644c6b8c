"""Commands that take a change to the rules from draft to publication, and show the history."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import gridsettle
from engine.wording import counted
from gridsettle.cli.contents import Commands
from gridsettle.cli.options import (
    CaseId,
    Format,
    FormatOption,
    ImpactFormat,
    Out,
    Reason,
    group,
    parse_any_days,
    working_in,
)
from gridsettle.cli.printing import write_table, write_text
from gridsettle.cli.terminal import note, say

if TYPE_CHECKING:
    import polars as pl

app = Commands()
rules = group("Propose, approve and publish changes to the rules, and show their history.")
app.add_typer(rules, name="rules")

By = Annotated[str, typer.Option(metavar="ID", help="Who does this.")]
Comment = Annotated[str, typer.Option(metavar="TEXT", help="It stays on record.")]


@rules.command()
def status(context: typer.Context, form: FormatOption = Format.TABLE, out: Out = None) -> None:
    """List the rules in the folder that differ from those last published."""
    with working_in(context) as workspace:
        table = workspace.rules.status()
    write_table(table, form, out, "No rule in the folder has changed.")


@rules.command()
def propose(
    context: typer.Context,
    by: By,
    reason: Reason,
    days: Annotated[
        str | None, typer.Option(metavar="DAY[..DAY]", help="Work out the impact on these, and not on last month.")
    ] = None,
) -> None:
    """Check the rules in the folder, run their scenarios, work out their impact, and put them up for review."""
    first, last = parse_any_days(days)
    from gridsettle.cli.comparison_formats import write_impact

    with working_in(context) as workspace:
        case = workspace.rules.propose(reason, by=by, first=first, last=last)
    if case.closed:
        say(workspace.rules.scenarios(case.id))
        _tell(case)
        raise typer.Exit(1)
    say(f"Changes: {case.fields['changes']}.\nScenarios passed: {case.fields['scenarios_passed']}.\n")
    write_impact(workspace.rules.impact(case.id), Format.TABLE)
    if count := int(case.fields["days_backdated"]):
        say(f"\nIt is backdated, and changes {counted(count, 'settled day')}: gridsettle rules backdated {case.id}")
    else:
        say("\nIt changes no settled day.")
    _tell(case)
    say(f"Next: gridsettle rules show {case.id}, then rules approve and rules publish.")


@rules.command()
def show(context: typer.Context, case: CaseId) -> None:
    """Show a change for review: its steps so far, its scenarios, and its edits to the files."""
    from gridsettle.operations.cases.wording import whole

    with working_in(context) as workspace:
        parts = workspace.rules.scenarios(case).rstrip(), workspace.rules.edits(case) or "No file differs."
        found = workspace.cases.show(case)
    say("\n\n".join((whole(found), *parts)))


@rules.command()
def impact(context: typer.Context, case: CaseId, form: ImpactFormat = "table", out: Out = None) -> None:
    """Show a change's impact, as it was worked out when it was proposed."""
    from gridsettle.cli.comparison_formats import write_impact

    with working_in(context) as workspace:
        found = workspace.rules.impact(case)
    write_impact(found, form, out)


@rules.command()
def approve(context: typer.Context, case: CaseId, by: By, comment: Comment = "") -> None:
    """Approve someone else's change."""
    with working_in(context) as workspace:
        found = workspace.rules.approve(case, comment, by=by)
    _tell(found)


@rules.command()
def reject(context: typer.Context, case: CaseId, by: By, comment: Comment) -> None:
    """Reject a change, and say why."""
    with working_in(context) as workspace:
        found = workspace.rules.reject(case, comment, by=by)
    _tell(found)


@rules.command()
def withdraw(context: typer.Context, case: CaseId, by: By, comment: Comment = "") -> None:
    """Take back a change that has not been published."""
    with working_in(context) as workspace:
        found = workspace.rules.withdraw(case, comment, by=by)
    _tell(found)


@rules.command()
def publish(context: typer.Context, case: CaseId, by: By) -> None:
    """Put a change in force, and list the settled days that it touches."""
    with working_in(context) as workspace:
        published = workspace.rules.publish(case, by=by)
    _tell(published)
    say(f"  {published.fields['changes']}")
    try:  # the change is published, whatever state the folder is in
        with working_in(context) as workspace:
            drafted, touched = workspace.rules.status(), workspace.rules.backdated(case)
    except gridsettle.Refusal as refusal:
        note([f"the settled days that it touches cannot be listed: {refusal.problems[0]}"])
        return
    if not drafted.is_empty():
        note(["the folder has been edited since the change was proposed; see `gridsettle rules status`"])
    _show_backdated(touched, Format.TABLE, None, f"To resettle them: gridsettle rules backdated {case} --resettle")


@rules.command()
def backdated(
    context: typer.Context,
    case: CaseId,
    resettle: Annotated[bool, typer.Option("--resettle", help="Ask for them to be resettled.")] = False,
    form: FormatOption = Format.TABLE,
    out: Out = None,
) -> None:
    """List the settled days whose amounts a change alters."""
    with working_in(context) as workspace:
        touched = workspace.rules.backdated(case, resettle=resettle)
    asked = "Each day's next run will bill it. `gridsettle changes` lists those that wait for a resettlement."
    _show_backdated(
        touched, form, out, asked if resettle else "Once the change is published, --resettle has them resettled."
    )


@rules.command()
def history(
    context: typer.Context,
    rule: Annotated[str | None, typer.Argument(metavar="[RULE]", help="A name, or a charge type's code.")] = None,
    unpublished: Annotated[bool, typer.Option("--all", help="With changes that were not published.")] = False,
    form: FormatOption = Format.TABLE,
    out: Out = None,
) -> None:
    """Show who changed what, when and why."""
    with working_in(context) as workspace:
        table = workspace.rules.history(rule, unpublished=unpublished)
    if form is Format.TABLE and not table.is_empty():
        write_text("\n\n".join(map(_entry, table.partition_by("at", "case", "reason", maintain_order=True))), out)
    else:
        write_table(table, form, out, "No change is on record.")


def _tell(case: "gridsettle.Case") -> None:
    from gridsettle.operations.cases.wording import latest

    say(latest(case))


def _show_backdated(table: "pl.DataFrame", form: Format, out: Path | None, offer: str) -> None:
    write_table(table, form, out, "It changes no settled day.")
    if form is Format.TABLE and not table.is_empty():
        say(offer)


def _entry(rows: "pl.DataFrame") -> str:
    own = rows.row(0, named=True)
    people = (f"{role} {own[role]}" for role in ("author", "reviewer", "publisher") if own[role])
    heading = "  ".join(filter(None, (f"{own['at']:%Y-%m-%d %H:%M %Z}", own["case"], own["state"], ", ".join(people))))
    lines = [heading, f"  {' '.join(own['reason'].split())}"]
    for row in rows.drop_nulls("rule").iter_rows(named=True):
        dates = "".join(f" {edge} {row[edge]}" for edge in ("from", "through") if row[edge])
        lines.append(f"    {row['section']} {row['rule']}{dates}: {row['change']}")
    return "\n".join(lines)
