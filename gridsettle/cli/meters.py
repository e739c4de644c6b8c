"""Commands for meter readings that are missing, late, flagged, rejected or estimated."""

from typing import Annotated

import typer

from engine.wording import counted
from gridsettle.cli.contents import Commands
from gridsettle.cli.options import (
    Day,
    Days,
    Format,
    FormatOption,
    OnlyCustomer,
    Out,
    Reason,
    group,
    parse_days,
    working_in,
)
from gridsettle.cli.printing import write_table
from gridsettle.cli.terminal import say

app = Commands()
meters = group("Report on meter readings, and reject or accept them.")
app.add_typer(meters, name="meters")

Meter = Annotated[str, typer.Argument(metavar="METER", help="The input that holds the readings.")]
Member = Annotated[str, typer.Argument(metavar="ID", help="The resource or meter point.")]
At = Annotated[str | None, typer.Option(metavar="TIME", help="As 18:05. The default is the whole day.")]
Through = Annotated[str | None, typer.Option(metavar="TIME", help="The last interval of a range.")]


@meters.command()
def report(
    context: typer.Context,
    days: Days,
    customer: OnlyCustomer = None,
    form: FormatOption = Format.TABLE,
    out: Out = None,
) -> None:
    """List what is missing, late, flagged, rejected or estimated."""
    from gridsettle.operations.metering.folding import folded

    first, last = parse_days(days)
    with working_in(context) as workspace:
        table = workspace.meters.report(first, last, customer=customer)
    if form is Format.TABLE and not table.is_empty():
        table = folded(table).drop("last", "check")
    write_table(table, form, out, "Nothing is missing, late, flagged, rejected or estimated.")


@meters.command()
def reject(
    context: typer.Context,
    meter: Meter,
    member: Member,
    day: Day,
    reason: Reason,
    at: At = None,
    through: Through = None,
) -> None:
    """Have readings estimated instead, until they are corrected."""
    with working_in(context) as workspace:
        count = workspace.meters.reject(meter, member, day, reason=reason, at=at, through=through)
    say(f"Rejected {counted(count, 'reading')} of {member} on {day}.")


@meters.command()
def accept(
    context: typer.Context,
    meter: Meter,
    member: Member,
    day: Day,
    reason: Reason,
    at: At = None,
    through: Through = None,
) -> None:
    """Have readings used, even if staff or a check rejected them."""
    with working_in(context) as workspace:
        count = workspace.meters.accept(meter, member, day, reason=reason, at=at, through=through)
    say(f"Accepted {counted(count, 'reading')} of {member} on {day}.")
