"""Commands for the registry of transmission rights."""

from typing import Annotated

import typer

from gridsettle.cli import rights_auctions
from gridsettle.cli.contents import Commands
from gridsettle.cli.options import (
    Customer,
    Day,
    Days,
    Format,
    FormatOption,
    OnlyCustomer,
    Out,
    group,
    parse_days,
    working_in,
)
from gridsettle.cli.printing import write_table
from gridsettle.cli.rights_auctions import Hours
from gridsettle.cli.terminal import say

app = Commands()
rights = group("Register, auction and monitor transmission rights.")
app.add_typer(rights, name="rights")
rights.add_typer(rights_auctions.app)

RightId = Annotated[str, typer.Argument(metavar="RIGHT", help="Its id.")]
Megawatts = Annotated[str, typer.Option("--mw", metavar="MW", help="How much, in each hour.")]
DaysOption = Annotated[str, typer.Option(metavar="DAY[..DAY]", help="The days that it is for.")]


@rights.command("list")
def list_(
    context: typer.Context, day: Day, customer: OnlyCustomer = None, form: FormatOption = Format.TABLE, out: Out = None
) -> None:
    """List the rights that are held on a day."""
    with working_in(context) as workspace:
        table = workspace.rights.holdings(day, customer=customer)
    write_table(table, form, out, f"No rights are held on {day}.")


@rights.command()
def history(
    context: typer.Context,
    right: Annotated[str | None, typer.Argument(metavar="[RIGHT]", help="Its id. The default is all.")] = None,
    customer: OnlyCustomer = None,
    form: FormatOption = Format.TABLE,
    out: Out = None,
) -> None:
    """List every change to a right, or to all of them."""
    with working_in(context) as workspace:
        table = workspace.rights.history(right, customer=customer)
    write_table(table, form, out, "No change is on record.")


@rights.command()
def transfer(
    context: typer.Context,
    right: RightId,
    seller: Annotated[str, typer.Option(metavar="C", help="Who holds it.")],
    buyer: Annotated[str, typer.Option(metavar="C", help="Who is to hold it.")],
    mw: Megawatts,
    days: DaysOption,
    hours: Hours = "all",
    reference: Annotated[str, typer.Option(metavar="REF", help="The trade's own. A repeat records nothing more.")] = "",
) -> None:
    """Register a bilateral trade."""
    first, last = parse_days(days)
    with working_in(context) as workspace:
        new = workspace.rights.transfer(
            right, seller=seller, buyer=buyer, mw=mw, first=first, last=last, hours=hours, reference=reference
        )
    say(f"Registered. {buyer} holds it as {new}.")


@rights.command()
def grant(
    context: typer.Context,
    customer: Customer,
    source: Annotated[str, typer.Option(metavar="POINT", help="Where the power goes in.")],
    sink: Annotated[str, typer.Option(metavar="POINT", help="Where it comes out.")],
    mw: Megawatts,
    days: DaysOption,
    reference: Annotated[str, typer.Option(metavar="REF", help="The project. A repeat records nothing more.")],
    hours: Hours = "all",
) -> None:
    """Register a right that comes from an expansion of the network."""
    first, last = parse_days(days)
    with working_in(context) as workspace:
        new = workspace.rights.grant(
            customer, source=source, sink=sink, mw=mw, first=first, last=last, hours=hours, reference=reference
        )
    say(f"Registered. {customer} holds it as {new}.")


@rights.command()
def retire(
    context: typer.Context,
    right: RightId,
    customer: Annotated[str, typer.Option(metavar="C", help="Who holds it.")],
    mw: Megawatts,
    days: DaysOption,
    reference: Annotated[str, typer.Option(metavar="REF", help="Says why. A repeat records nothing more.")],
    hours: Hours = "all",
) -> None:
    """Take MW out of the registry without payment."""
    first, last = parse_days(days)
    with working_in(context) as workspace:
        workspace.rights.retire(
            right, customer=customer, mw=mw, first=first, last=last, hours=hours, reference=reference
        )
    say(f"Retired {mw} MW of {right}.")


@rights.command()
def credit(context: typer.Context, form: FormatOption = Format.TABLE, out: Out = None) -> None:
    """Show what each customer could bid now."""
    with working_in(context) as workspace:
        table = workspace.rights.credit()
    write_table(table, form, out, "There are no customers.")


@rights.command()
def concentration(context: typer.Context, days: Days, form: FormatOption = Format.TABLE, out: Out = None) -> None:
    """Show who holds the rights for some days, in all and into each sink."""
    with working_in(context) as workspace:
        table = workspace.rights.concentration(*parse_days(days))
    write_table(table, form, out, "No rights are held for these days, other than existing ones.")


@rights.command()
def patterns(context: typer.Context, days: Days, form: FormatOption = Format.TABLE, out: Out = None) -> None:
    """Show the MWh that each customer bought, sold, transferred and resold for some days."""
    with working_in(context) as workspace:
        table = workspace.rights.patterns(*parse_days(days))
    write_table(table, form, out, "No rights were traded for these days.")
