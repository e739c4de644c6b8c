"""Commands for the registry of transmission rights, and for their auctions."""

from datetime import date, timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

import gridsettle
from gridsettle.cli.options import Day, Format, FormatOption, Out, parse_day, working_in
from gridsettle.cli.terminal import counted, note, say, warn

if TYPE_CHECKING:
    import polars as pl

app = typer.Typer(rich_markup_mode=None)
rights = typer.Typer(rich_markup_mode=None, no_args_is_help=True)
app.add_typer(rights, name="rights", help="Register, auction and monitor transmission rights.")

Kind = Annotated[str, typer.Argument(metavar="AUCTION", help="Its kind, such as monthly.")]
Held = Annotated[date, typer.Argument(parser=parse_day, metavar="DAY", help="The day on which it is held.")]
Customer = Annotated[str | None, typer.Option(metavar="C", help="Show only what is this customer's.")]
Range = Annotated[str, typer.Argument(metavar="DAY[..DAY]")]
DaysOption = Annotated[str, typer.Option(metavar="DAY[..DAY]")]
Hours = Annotated[str, typer.Option(metavar="H", help="all, peak, off_peak, or hours ending like HE17 or HE7-22.")]
Megawatts = Annotated[str, typer.Option("--mw", metavar="MW")]
RightId = Annotated[str, typer.Argument(metavar="RIGHT")]
Table = Literal[
    "awards", "rejections", "releases", "retained", "flowgate-prices", "point-prices", "revenue", "afc", "products"
]

_PRIVATE = ("awards", "rejections", "releases", "retained")
_REJECTIONS_SHOWN = 20


@rights.command("add-network")
def add_network(
    context: typer.Context,
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", help="The network, and any flowgates, hubs and outages.")],
    days: Annotated[str | None, typer.Option(metavar="DAY[..DAY]", help="The default is all days.")] = None,
    hours: Hours = "all",
    auction: Annotated[str | None, typer.Option(metavar="KIND", help="Use it for this auction alone.")] = None,
) -> None:
    """Store a base case for auctions to be held on."""
    first, last = _ends(days) if days else (None, None)
    with working_in(context) as workspace:
        added = workspace.rights.add_network(folder, first=first, last=last, hours=hours, auction=auction)
    note(added.notices)
    say(f"Stored as base case {added.number}.")


@rights.command()
def networks(context: typer.Context, form: FormatOption = Format.TABLE, out: Out = None) -> None:
    """List the base cases."""
    with working_in(context) as workspace:
        table = workspace.rights.networks()
    _write(table, form, out)


@rights.command()
def calendar(
    context: typer.Context,
    days: Annotated[str | None, typer.Argument(metavar="[DAY[..DAY]]", help="The default is the next week.")] = None,
    form: FormatOption = Format.TABLE,
    out: Out = None,
) -> None:
    """List auctions, with their closing times and what they sell."""
    with working_in(context) as workspace:
        today = context.obj.now.date() if context.obj.now else date.today()  # noqa: DTZ011
        table = workspace.rights.calendar(*(_ends(days) if days else (today, today + timedelta(days=7))))
    _write(table, form, out)


@rights.command("open")
def open_(context: typer.Context, auction: Kind, day: Held) -> None:
    """Post an auction's AFC and PUFs as they stand now."""
    with working_in(context) as workspace:
        opened = workspace.rights.open(auction, day)
    note(opened.notices)
    say(f"Posted AFC and PUFs for {counted(len(opened.products()), 'product')}, as auction {opened.number}.")


@rights.command()
def clear(
    context: typer.Context,
    auction: Kind,
    day: Held,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Show the awards, and store nothing.")] = False,
) -> None:
    """Clear an auction whose bids have closed. Its awards are final."""
    from engine.numbers.decimals import show_money

    with working_in(context) as workspace:
        cleared = workspace.rights.clear(auction, day, dry_run=dry_run)
    note(cleared.notices)
    for row in (rejections := cleared.rejections()).head(_REJECTIONS_SHOWN).iter_rows(named=True):
        warn(f"{row['file']}:{row['line']}: {row['kind']} {row['id']} is rejected: {row['reason']}")
    if (more := len(rejections) - _REJECTIONS_SHOWN) > 0:
        warn(f"There {'is' if more == 1 else 'are'} {counted(more, 'more rejection')}.")
    awards = cleared.awards()
    if dry_run:
        _write(awards, Format.TABLE, None)
    won, revenue = awards.filter(awards["mw"] > 0)["bid"].n_unique(), show_money(int(cleared.net_revenue * 100))
    lead = "\nNothing is stored." if dry_run else f"Auction {cleared.number}:"
    say(f"{lead} {won:,} of {counted(awards['bid'].n_unique(), 'bid')} won. Net revenue is {revenue}.")


@rights.command()
def results(
    context: typer.Context,
    auction: Kind,
    day: Held,
    table: Annotated[Table | None, typer.Option(help="The default is awards, or afc before it is cleared.")] = None,
    customer: Customer = None,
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
    _write(read(customer) if name in _PRIVATE else read(), form, out)


@rights.command()
def why(
    context: typer.Context,
    auction: Kind,
    day: Held,
    bid: Annotated[str, typer.Argument(metavar="BID")],
    customer: Customer = None,
) -> None:
    """Say why a bid won, lost or was rejected, and which flowgates priced it."""
    with working_in(context) as workspace:
        held = workspace.rights.results(auction, day)
    explain_bid(held, bid, customer)


def explain_bid(held: "gridsettle.RightsAuction", bid: str, customer: str | None = None) -> None:
    say(held.why(bid, customer=customer))
    if bid in held.awards(customer)["bid"] and len(lines := held.pricing(bid, customer=customer)):
        say()
        _write(lines, Format.TABLE, None)


@rights.command("list")
def list_(
    context: typer.Context, day: Day, customer: Customer = None, form: FormatOption = Format.TABLE, out: Out = None
) -> None:
    """List the rights that are held on a day."""
    with working_in(context) as workspace:
        table = workspace.rights.holdings(day, customer=customer)
    _write(table, form, out)


@rights.command()
def history(
    context: typer.Context,
    right: Annotated[str | None, typer.Argument(metavar="[RIGHT]")] = None,
    customer: Customer = None,
    form: FormatOption = Format.TABLE,
    out: Out = None,
) -> None:
    """List every change to a right, or to all of them."""
    with working_in(context) as workspace:
        table = workspace.rights.history(right, customer=customer)
    _write(table, form, out)


@rights.command()
def transfer(
    context: typer.Context,
    right: RightId,
    seller: Annotated[str, typer.Option(metavar="C")],
    buyer: Annotated[str, typer.Option(metavar="C")],
    mw: Megawatts,
    days: DaysOption,
    hours: Hours = "all",
    reference: Annotated[str, typer.Option(metavar="TEXT", help="The trade's own. It makes a retry harmless.")] = "",
) -> None:
    """Register a bilateral trade."""
    first, last = _ends(days)
    with working_in(context) as workspace:
        new = workspace.rights.transfer(
            right, seller=seller, buyer=buyer, mw=mw, first=first, last=last, hours=hours, reference=reference
        )
    say(f"Registered. {buyer} holds it as {new}.")


@rights.command()
def grant(
    context: typer.Context,
    customer: Annotated[str, typer.Argument(metavar="CUSTOMER")],
    source: Annotated[str, typer.Option(metavar="POINT")],
    sink: Annotated[str, typer.Option(metavar="POINT")],
    mw: Megawatts,
    days: DaysOption,
    reference: Annotated[str, typer.Option(metavar="TEXT", help="The expansion project.")],
    hours: Hours = "all",
) -> None:
    """Register a right that comes from an expansion of the network."""
    first, last = _ends(days)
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
    reference: Annotated[str, typer.Option(metavar="TEXT", help="Why. It stays on record.")],
    hours: Hours = "all",
) -> None:
    """Take MW out of the registry without payment."""
    first, last = _ends(days)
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
    _write(table, form, out)


@rights.command()
def concentration(context: typer.Context, days: Range, form: FormatOption = Format.TABLE, out: Out = None) -> None:
    """Show who holds the rights for some days, in all and into each sink."""
    with working_in(context) as workspace:
        table = workspace.rights.concentration(*_ends(days))
    _write(table, form, out)


@rights.command()
def patterns(context: typer.Context, days: Range, form: FormatOption = Format.TABLE, out: Out = None) -> None:
    """Show the MWh that each customer bought, sold, transferred and resold for some days."""
    with working_in(context) as workspace:
        table = workspace.rights.patterns(*_ends(days))
    _write(table, form, out)


@rights.command("x-factors")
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
    _write(table, form, out)


def _ends(text: str) -> tuple[date, date]:
    first, dots, last = text.partition("..")
    return parse_day(first), parse_day(last if dots else first)


def _write(table: "pl.DataFrame", form: Format, out: Path | None) -> None:
    from gridsettle.cli.formats import write_table

    write_table(table, form, out)
