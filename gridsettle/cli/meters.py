"""Commands for meter readings that are missing, late, flagged, rejected or estimated."""

from typing import TYPE_CHECKING, Annotated

import typer

from gridsettle.cli.options import Day, Format, FormatOption, Out, parse_days, working_in
from gridsettle.cli.terminal import counted, say

if TYPE_CHECKING:
    import polars as pl

app = typer.Typer(rich_markup_mode=None)
meters = typer.Typer(rich_markup_mode=None, no_args_is_help=True)
app.add_typer(meters, name="meters", help="Report on meter readings, and reject or accept them.")

Meter = Annotated[str, typer.Argument(metavar="METER", help="The input that holds the readings.")]
Member = Annotated[str, typer.Argument(metavar="ID", help="The resource or meter point.")]
Reason = Annotated[str, typer.Option(metavar="TEXT", help="Why. It stays on record.")]
At = Annotated[str | None, typer.Option(metavar="TIME", help="As 18:05. The default is the whole day.")]
Through = Annotated[str | None, typer.Option(metavar="TIME", help="The last interval of a range.")]


@meters.command()
def report(
    context: typer.Context,
    days: Annotated[str, typer.Argument(metavar="DAY[..DAY]")],
    customer: Annotated[str | None, typer.Option(metavar="C", help="Only this customer's.")] = None,
    form: FormatOption = Format.TABLE,
    out: Out = None,
) -> None:
    """List what is missing, late, flagged, rejected or estimated."""
    from gridsettle.cli.formats import write_table

    wanted = parse_days(days)
    with working_in(context) as workspace:
        table = workspace.meters.report(wanted[0], wanted[-1], customer=customer)
    if table.is_empty() and form is Format.TABLE and not out:
        say("Nothing is missing, late, flagged, rejected or estimated.")
    else:
        write_table(_folded(table) if form is Format.TABLE else table, form, out)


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


def _folded(table: "pl.DataFrame") -> "pl.DataFrame":
    from gridsettle.operations.metering.folding import folded

    return folded(table).drop("last", "check")
