"""Commands for the cycle: its dates, adjustments, changed days and notices."""

from datetime import date
from typing import Annotated, Literal

import typer

from gridsettle.cli.contents import Commands
from gridsettle.cli.options import Day, Format, FormatOption, Out, day_option, format_option, group, working_in
from gridsettle.cli.printing import write_document, write_table
from gridsettle.cli.terminal import say

app = Commands()
adjustment = group("Bill an amount that no formula gives.")
app.add_typer(adjustment, name="adjustment")


@app.command()
def timeline(
    context: typer.Context,
    day: Day,
    form: Annotated[Literal["table", "csv", "json", "ics"], format_option()] = "table",
    out: Out = None,
) -> None:
    """Show a day's deadlines, and its statement, invoice and payment dates."""
    with working_in(context) as workspace:
        found = workspace.timeline_ics(day) if form == "ics" else workspace.timeline(day)
    if isinstance(found, bytes):
        write_document(found, form, out)
    else:
        write_table(found.select("date", "title", "rule") if form == "table" else found, Format(form), out)


@adjustment.command("add")
def add_adjustment(
    context: typer.Context,
    customer: Annotated[str, typer.Option(metavar="C", help="The customer to bill.")],
    amount: Annotated[str, typer.Option(metavar="USD", help="In dollars, as 1250.00. Negative for a credit.")],
    reason: Annotated[str, typer.Option(metavar="TEXT", help="Why. The customer sees it.")],
    day: Annotated[date | None, day_option("--day", "Wait for this day's next run.")] = None,
    charge_type: Annotated[
        str | None, typer.Option(metavar="T", help="A code for adjustments. The default is the tariff's first.")
    ] = None,
    reference: Annotated[
        str, typer.Option(metavar="REF", help="Your own, which the customer sees. A repeat records nothing more.")
    ] = "",
) -> None:
    """Put an amount on a customer's next statement."""
    with working_in(context) as workspace:
        number = workspace.adjust(customer, amount, reason, day=day, charge_type=charge_type, reference=reference)
        billed_on = workspace.adjustments().filter(adjustment=number)["statement"].item()
    if billed_on:
        say(f"Adjustment {number} is on the statement {billed_on}.")
    else:
        say(f"Adjustment {number} will be on the next statement{f' for {day}' if day else ''}.")


@adjustment.command("list")
def list_adjustments(context: typer.Context, form: FormatOption = Format.TABLE, out: Out = None) -> None:
    """List adjustments, and the statement that carries each."""
    with working_in(context) as workspace:
        table = workspace.adjustments()
    write_table(table, form, out, "There are no adjustments.")


@app.command()
def changes(context: typer.Context, form: FormatOption = Format.TABLE, out: Out = None) -> None:
    """List the days that a resettlement would change."""
    with working_in(context) as workspace:
        table = workspace.changes()
    write_table(table, form, out, "No day has changed since its last run.")


@app.command()
def notices(
    context: typer.Context,
    to: Annotated[str | None, typer.Option(metavar="PARTY", help="Only those to this customer or party.")] = None,
    form: FormatOption = Format.TABLE,
    out: Out = None,
) -> None:
    """List the notices on record."""
    with working_in(context) as workspace:
        table = workspace.notices(to)
    if_empty = f"There are no notices{f' to {to}' if to else ''}."
    write_table(table.drop("text") if form is Format.TABLE else table, form, out, if_empty)
