"""The command line as a whole. Commands import heavy modules only when they run, so that --help answers at once."""

from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer

from gridsettle.cli.contents import Contents
from gridsettle.cli.options import Globals, parse_now
from gridsettle.cli.terminal import say

app = typer.Typer(
    cls=Contents, add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None
)


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        say(f"gridsettle {version('gridsettle')}")
        raise typer.Exit


@app.callback()
def gridsettle_(
    context: typer.Context,
    workspace: Annotated[
        Path,
        typer.Option(
            "--workspace", "-w", metavar="DIR", help="The workspace. The default is here.", show_default=False
        ),
    ] = Path(),
    now: Annotated[
        datetime | None,
        typer.Option(parser=parse_now, metavar="TIME", help="Set the clock, as 2024-06-05T09:00-07:00."),
    ] = None,
    _version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Settle wholesale electricity from a tariff written in YAML. Start with: gridsettle demo"""
    context.obj = Globals(workspace, now)
