"""Commands for a workspace's auctions of transmission rights."""

from datetime import date
from pathlib import Path
from typing import Annotated, Literal

import typer

import gridsettle
from engine.wording import counted, show_dollars
from gridsettle.cli.contents import Commands
from gridsettle.cli.options import (
    Format,
    FormatOption,
    NetworkDays,
    NetworkFolder,
    OnlyCustomer,
    Out,
    parse_any_days,
    parse_day,
    working_in,
)
from gridsettle.cli.printing import write_table
from gridsettle.cli.terminal import note, note_rejections, say

app = Commands()

Kind = Annotated[str, typer.Argument(metavar="AUCTION", help="Its kind, such as monthly.")]
Held = Annotated[date, typer.Argument(parser=parse_day, metavar="DAY", help="The day on which it is held.")]
Hours = Annotated[str, typer.Option(metavar="H", help="all, peak, off_peak, or hours ending like HE17 or HE7-22.")]
Table = Literal[
    "awards", "rejections", "releases", "retained", "flowgate-prices", "point-prices", "revenue", "afc", "products"
]

_PRIVATE = ("awards", "rejections", "releases", "retained")


@app.command("add-network")
def add_network(
    context: typer.Context,
    folder: NetworkFolder,
    days: NetworkDays = None,
    hours: Hours = "all",
    auction: Annotated[str | None, typer.Option(metavar="KIND", help="Use it for this auction alone.")] = None,
) -> None:
    """Store a base case for auctions to be held on."""
    first, last = parse_any_days(days)
    with working_in(context) as workspace:
        added = workspace.rights.add_network(folder, first=first, last=last, hours=hours, auction=auction)
    note(added.notices)
    say(f"Stored as base case {added.number}.")


@app.command()
def networks(context: typer.Context, form: FormatOption = Format.TABLE, out: Out = None) -> None:
    """List the base cases."""
    with working_in(context) as workspace:
        table = workspace.rights.networks()
    write_table(table, form, out, "There are no base cases.")


@app.command()
def calendar(
    context: typer.Context,
    days: Annotated[str | None, typer.Argument(metavar="[DAY[..DAY]]", help="The default is the next week.")] = None,
    form: FormatOption = Format.TABLE,
    out: Out = None,
) -> None:
    """List auctions, with their closing times and what they sell."""
    first, last = parse_any_days(days)
    with working_in(context) as workspace:
        table = workspace.rights.calendar(first, last)
    write_table(table, form, out, "There are no auctions.")


@app.command("open")
def open_(context: typer.Context, auction: Kind, day: Held) -> None:
    """Post an auction's AFC and PUFs as they stand now."""
    with working_in(context) as workspace:
        opened = workspace.rights.open(auction, day)
    note(opened.notices)
    say(f"Posted AFC and PUFs for {counted(len(opened.products()), 'product')}, as auction {opened.number}.")


@app.command()
def clear(
    context: typer.Context,
    auction: Kind,
    day: Held,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Show the awards, and store nothing.")] = False,
) -> None:
    """Clear an auction whose bids have closed. Its awards are final."""
    with working_in(context) as workspace:
        cleared = workspace.rights.clear(auction, day, dry_run=dry_run)
    note(cleared.notices)
    whole_list = f"To list them all: gridsettle rights results {auction} {day} --table rejections"
    note_rejections(cleared.rejections(), "" if dry_run else whole_list)
    awards = cleared.awards()
    if dry_run:
        write_table(awards, Format.TABLE, None, "There are no bids.")
    won, revenue = awards.filter(awards["mw"] > 0)["bid"].n_unique(), show_dollars(cleared.net_revenue)
    lead = "\nNothing is stored." if dry_run else f"Auction {cleared.number}:"
    say(f"{lead} {won:,} of {counted(awards['bid'].n_unique(), 'bid')} won. Net revenue is {revenue}.")


@app.command()
def results(
    context: typer.Context,
    auction: Kind,
    day: Held,
    table: Annotated[
        Table | None, typer.Option(help="Which to show. The default is awards, or afc before it is cleared.")
    ] = None,
    customer: OnlyCustomer = None,
    form: FormatOption = Format.TABLE,
    out: Out = None,
) -> None:
    """Show an auction's awards, prices or AFC."""
    if customer is not None and table not in (None, *_PRIVATE):
        raise typer.BadParameter(f"{table} is no one customer's; leave out --customer")
    with working_in(context) as workspace:
        held: gridsettle.RightsAuction = workspace.rights.results(auction, day)
    name = table or ("awards" if held.cleared or customer is not None else "afc")
    read = getattr(held, name.replace("-", "_"))
    write_table(read(customer=customer) if name in _PRIVATE else read(), form, out, "There are no rows.")


@app.command()
def why(
    context: typer.Context,
    auction: Kind,
    day: Held,
    bid: Annotated[str, typer.Argument(metavar="BID", help="Its id.")],
    customer: OnlyCustomer = None,
) -> None:
    """Say why a bid won, lost or was rejected, and which flowgates priced it."""
    with working_in(context) as workspace:
        held = workspace.rights.results(auction, day)
    explain_bid(held, bid, customer)


def explain_bid(held: "gridsettle.RightsAuction", bid: str, customer: str | None = None) -> None:
    say(held.why(bid, customer=customer))
    if bid in held.awards(customer=customer)["bid"] and len(lines := held.pricing(bid, customer=customer)):
        say()
        write_table(lines, Format.TABLE)


@app.command("x-factors")
def x_factors(
    context: typer.Context,
    auction: Kind,
    day: Held,
    flows: Annotated[Path, typer.Argument(metavar="FILE", help="Past flows: flowgate, mw, and perhaps period.")],
    form: FormatOption = Format.TABLE,
    out: Out = None,
) -> None:
    """Propose X-factors from past flows."""
    with working_in(context) as workspace:
        table = workspace.rights.x_factors(auction, day, flows)
    write_table(table, form, out)
