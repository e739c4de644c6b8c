"""Commands for auctions."""

from pathlib import Path
from typing import Annotated, Literal

import typer

import gridsettle
from gridsettle.cli.options import Day, Format, FormatOption, Out, working_in
from gridsettle.cli.rights import rights
from gridsettle.cli.terminal import counted, note, say

app = typer.Typer(rich_markup_mode=None)
auction = typer.Typer(rich_markup_mode=None, no_args_is_help=True)
app.add_typer(auction, name="auction", help="Clear auctions, and see why an offer won or lost.")

Which = Annotated[str, typer.Argument(metavar="AUCTION", help="Its number, or a day for that day's latest.")]
Market = Annotated[str | None, typer.Option(metavar="M", help="Needed if the tariff has several.")]
Customer = Annotated[str | None, typer.Option(metavar="C", help="Show only what is this customer's.")]


@auction.command()
def reserves(
    folder: Annotated[Path, typer.Argument(metavar="FOLDER")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the results.")],
    tariff: Annotated[str | None, typer.Option(metavar="NAME|WORKSPACE", help="Whose rules to use.")] = None,
    why: Annotated[str | None, typer.Option(metavar="OFFER", help="Say why this offer won or lost.")] = None,
) -> None:
    """Clear the reserve offers in a folder, storing nothing."""
    cleared = gridsettle.auction_reserves(folder, out=out, tariff=tariff)
    note(cleared.notices)
    say(f"{_summary(cleared)} The results are in {out}." if why is None else cleared.why(why))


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
    from gridsettle.cli.formats import write_table

    with working_in(context) as workspace:
        table = workspace.auctions.list()
    write_table(table, form, out)


@auction.command()
def show(
    context: typer.Context,
    which: Which,
    table: Annotated[Literal["prices", "offers", "calls"] | None, typer.Option(help="The default is prices.")] = None,
    customer: Customer = None,
    market: Market = None,
    form: FormatOption = Format.TABLE,
    out: Out = None,
) -> None:
    """Show an auction's prices, its offers and awards, or its calls for more offers."""
    from gridsettle.cli.formats import write_table

    if table == "prices" and customer is not None:
        raise typer.BadParameter("prices are no one customer's; leave out --customer")
    with working_in(context) as workspace:
        cleared = workspace.auctions.show(which, market)
    if table == "calls":
        rows = cleared.calls(customer)
    elif table == "offers" or customer is not None:
        rows = cleared.offers(customer).drop(("reason", "file", "line") if form is Format.TABLE else ())
    else:
        rows = cleared.prices()
    write_table(rows, form, out)


@auction.command()
def why(
    context: typer.Context,
    which: Which,
    offer: Annotated[str, typer.Argument(metavar="OFFER")],
    customer: Customer = None,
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
