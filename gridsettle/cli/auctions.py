"""The `auction` commands."""

import typer

from gridsettle.cli.rights import rights

app = typer.Typer(rich_markup_mode=None)
auction = typer.Typer(rich_markup_mode=None, no_args_is_help=True)
app.add_typer(auction, name="auction", help="Clear an auction.")
auction.command()(rights)
