"""Commands for auctions of reserves."""

from pathlib import Path
from typing import Annotated, Literal

import typer

import gridsettle
from engine.wording import counted
from gridsettle.cli.contents import Commands
from gridsettle.cli.options import Day, Format, FormatOption, OnlyCustomer, Out, OutFolder, group, working_in
from gridsettle.cli.printing import write_table
from gridsettle.cli.rights_folder import rights
from gridsettle.cli.terminal import note, say

app = Commands()
auction = group("Clear auctions, and see why an offer won or lost.")
app.add_typer(auction, name="auction")

Which = Annotated[str, typer.Argument(metavar="AUCTION", help="Its number, or a day for that day's latest.")]
Market = Annotated[str | None, typer.Option(metavar="M", help="The market, if the tariff has several.")]


@auction.command()
def reserves(
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", help="The offers and requirements.")],
    out: OutFolder,
    tariff: Annotated[str | None, typer.Option(metavar="NAME|WORKSPACE", help="Whose rules to use.")] = None,
    why: Annotated[list[str] | None, typer.Option(metavar="OFFER", help="Say why it won or lost. Repeatable.")] = None,
) -> None:
    """Clear the reserve offers in a folder, storing nothing."""
    cleared = gridsettle.auction_reserves(folder, out=out, tariff=tariff)
    note(cleared.notices)
    say("\n\n".join(map(cleared.why, why)) if why else f"{_summary(cleared)} The results are in {out}.")


auction.command()(rights)


@auction.command()
def run(context: typer.Context, day: Day, market: Market = None) -> None:
    """Clear a day now, with every offer received, and post the results."""
    with working_in(context) as workspace:
        cleared = workspace.auctions.run(day, market)
    note(cleared.notices)
    say(f"Auction {cleared.number}, {cleared.market} for {day}: {_summary(cleared)}")


@auction.command("list")
def list_(context: typer.Context, form: FormatOption = Format.TABLE, out: Out = None) -> None:
    """List the auctions on record."""
    with working_in(context) as workspace:
        table = workspace.auctions.list()
    write_table(table, form, out, "There are no auctions.")


@auction.command()
def show(
    context: typer.Context,
    which: Which,
    table: Annotated[
        Literal["prices", "offers", "calls"] | None, typer.Option(help="Which to show. The default is prices.")
    ] = None,
    customer: OnlyCustomer = None,
    market: Market = None,
    form: FormatOption = Format.TABLE,
    out: Out = None,
) -> None:
    """Show an auction's prices, its offers and awards, or its calls for more offers."""
    if table == "prices" and customer is not None:
        raise typer.BadParameter("prices are no one customer's; leave out --customer")
    with working_in(context) as workspace:
        cleared = workspace.auctions.show(which, market)
    name = table or ("prices" if customer is None else "offers")
    if name == "calls":
        rows = cleared.calls(customer=customer)
    elif name == "offers":
        rows = cleared.offers(customer=customer).drop(("reason", "file", "line") if form is Format.TABLE else ())
    else:
        rows = cleared.prices()
    write_table(rows, form, out, f"There are no {name}.")


@auction.command()
def why(
    context: typer.Context,
    which: Which,
    offer: Annotated[str, typer.Argument(metavar="OFFER", help="Its id.")],
    customer: OnlyCustomer = None,
    market: Market = None,
) -> None:
    """Say why an offer won, lost or was rejected."""
    with working_in(context) as workspace:
        reason = workspace.auctions.show(which, market).why(offer, customer=customer)
    say(reason)


@auction.command()
def post(context: typer.Context, which: Which, market: Market = None) -> None:
    """Write an auction's OASIS postings to their folder again."""
    with working_in(context) as workspace:
        paths = workspace.auctions.post(which, market)
    say("\n".join(map(str, paths)) or "The auction has no postings.")


def _summary(cleared: "gridsettle.Auction") -> str:
    outcomes = cleared.offers()["outcome"]
    counts = (f"{(outcomes == each).sum():,} {each}" for each in ("won", "partly won", "lost", "rejected"))
    return f"{counted(len(outcomes), 'offer')}: {', '.join(counts)}."
