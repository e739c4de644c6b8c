"""Commands that make a workspace, and check its rules and its store."""

from pathlib import Path
from typing import Annotated

import typer

import gridsettle
from engine.wording import counted
from gridsettle.cli.contents import Commands
from gridsettle.cli.options import DatabaseOption, NewFolder, ObjectsOption, working_in
from gridsettle.cli.terminal import note, say

app = Commands()


@app.command()
def demo(
    folder: Annotated[Path, typer.Argument(metavar="[DIR]", help="A new folder, or an earlier demo's.")] = Path(
        "gridsettle-demo"
    ),
    tariff: Annotated[str | None, typer.Option(metavar="NAME", help="A tariff that comes with gridsettle.")] = None,
) -> None:
    """Make a workspace, and take a made-up day through the whole cycle."""
    from gridsettle.cli.tour import run_demo

    run_demo(folder, tariff)


@app.command()
def init(
    folder: NewFolder,
    tariff: Annotated[str, typer.Option(metavar="NAME", help="A tariff that comes with gridsettle.")],
    database: DatabaseOption = None,
    objects: ObjectsOption = None,
) -> None:
    """Make a workspace with its own copy of a tariff."""
    gridsettle.init(folder, tariff=tariff, database=database, objects=objects)
    say(f"Made the workspace {folder} for {tariff}. Next, import its lists and a day's data.")


@app.command()
def check(context: typer.Context) -> None:
    """Check the workspace's rules, and report every problem."""
    with working_in(context) as workspace:
        checked = workspace.check()
    note(checked.notices)
    counts = f"{counted(checked.files, 'file')} and {counted(checked.charge_types, 'charge type')}"
    say(f"{checked.tariff}: no problems in {counts}.")


@app.command()
def test(
    context: typer.Context,
    features: Annotated[list[Path] | None, typer.Argument(metavar="[FEATURE...]", help="Files or folders.")] = None,
    coverage: Annotated[
        bool, typer.Option("--coverage", help="List what no scenario reaches, and fail on it.")
    ] = False,
) -> None:
    """Run the workspace's Gherkin scenarios."""
    if not gridsettle.Workspace(context.obj.workspace).test(features or (), coverage=coverage):
        raise typer.Exit(1)


@app.command()
def verify(context: typer.Context) -> None:
    """Check every stored file, and replay every run."""
    with working_in(context) as workspace:
        verified = workspace.verify()
    say(f"{counted(verified.files, 'stored file')} intact; {counted(verified.runs, 'run')} replayed to the same lines.")
