"""Commands for a nodal market."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from gridsettle.cli.options import Day, Format, FormatOption, Out, parse_days, working_in
from gridsettle.cli.terminal import note, say

app = typer.Typer(rich_markup_mode=None)
dispatch = typer.Typer(rich_markup_mode=None, no_args_is_help=True)
app.add_typer(dispatch, name="dispatch", help="Clear schedules and bids on the network, and see the results.")


@dispatch.command("add-network")
def add_network(
    context: typer.Context,
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", help="The network, and any flowgates, hubs and outages.")],
    days: Annotated[str | None, typer.Option(metavar="DAY[..DAY]", help="The default is all days.")] = None,
) -> None:
    """Store a base case to dispatch on."""
    span = parse_days(days) if days else [None]
    with working_in(context) as workspace:
        added = workspace.dispatch.add_network(folder, first=span[0], last=span[-1])
    note(added.notices)
    say(f"Stored as base case {added.number}.")


@dispatch.command()
def run(
    context: typer.Context,
    day: Day,
    stage: Annotated[str | None, typer.Option(metavar="S", help="The default is each that has its input.")] = None,
) -> None:
    """Clear a day now, with all that was received, and post the results."""
    with working_in(context) as workspace:
        said = workspace.dispatch.run(day, stage)
    say("\n".join(said))


@dispatch.command()
def show(
    context: typer.Context,
    stage: Annotated[str, typer.Argument(metavar="STAGE")],
    day: Day,
    table: Annotated[Literal["blocks", "flowgates", "intervals"], typer.Option()] = "blocks",
    customer: Annotated[str | None, typer.Option(metavar="C", help="Only this customer's blocks.")] = None,
    form: FormatOption = Format.TABLE,
    out: Out = None,
) -> None:
    """Show a stage's schedules and bids, its binding flowgates, or each interval's price and shortage."""
    from gridsettle.cli.formats import write_table

    if customer is not None and table != "blocks":
        raise typer.BadParameter(f"{table} are no one customer's; leave out --customer")
    with working_in(context) as workspace:
        market = workspace.dispatch
        rows = market.blocks(stage, day, customer=customer) if table == "blocks" else getattr(market, table)(stage, day)
    write_table(rows, form, out)
