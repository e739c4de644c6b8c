"""Commands for a nodal market."""

from typing import Annotated, Literal

import typer

from gridsettle.cli.contents import Commands
from gridsettle.cli.options import (
    Day,
    Format,
    FormatOption,
    NetworkDays,
    NetworkFolder,
    OnlyCustomer,
    Out,
    group,
    parse_any_days,
    working_in,
)
from gridsettle.cli.printing import write_table
from gridsettle.cli.terminal import note, say

app = Commands()
dispatch = group("Clear schedules and bids on the network, and see the results.")
app.add_typer(dispatch, name="dispatch")


@dispatch.command("add-network")
def add_network(
    context: typer.Context,
    folder: NetworkFolder,
    days: NetworkDays = None,
) -> None:
    """Store a base case to dispatch on."""
    first, last = parse_any_days(days)
    with working_in(context) as workspace:
        added = workspace.dispatch.add_network(folder, first=first, last=last)
    note(added.notices)
    say(f"Stored as base case {added.number}.")


@dispatch.command()
def run(
    context: typer.Context,
    day: Day,
    stage: Annotated[
        str | None, typer.Option(metavar="S", help="Only this stage. The default is each that has its input.")
    ] = None,
) -> None:
    """Clear a day now, with all that was received, and post the results."""
    with working_in(context) as workspace:
        said = workspace.dispatch.run(day, stage)
    say("\n".join(said))


@dispatch.command()
def show(
    context: typer.Context,
    stage: Annotated[str, typer.Argument(metavar="STAGE", help="Its name in the rules.")],
    day: Day,
    table: Annotated[Literal["blocks", "flowgates", "intervals"], typer.Option(help="Which to show.")] = "blocks",
    customer: OnlyCustomer = None,
    form: FormatOption = Format.TABLE,
    out: Out = None,
) -> None:
    """Show a stage's schedules and bids, its binding flowgates, or each interval's price and shortage."""
    if customer is not None and table != "blocks":
        raise typer.BadParameter(f"{table} are no one customer's; leave out --customer")
    with working_in(context) as workspace:
        market = workspace.dispatch
        rows = market.blocks(stage, day, customer=customer) if table == "blocks" else getattr(market, table)(stage, day)
    write_table(rows, form, out, "No flowgate binds." if table == "flowgates" else f"There are no {table}.")
