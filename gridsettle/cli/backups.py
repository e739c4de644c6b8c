"""Commands that back a workspace up, and bring it back."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

import gridsettle
from engine.wording import counted
from gridsettle.cli.contents import Commands
from gridsettle.cli.options import DatabaseOption, NewFolder, ObjectsOption, working_in
from gridsettle.cli.terminal import note, say, showing_progress

app = Commands()


@app.command()
def backup(context: typer.Context, file: Annotated[Path, typer.Argument(metavar="FILE", help="A new file.")]) -> None:
    """Copy the whole workspace to one new file, even while it is in use."""
    with working_in(context) as workspace:
        made = workspace.backup(file)
    note(made.notices)
    files = f"{counted(made.stored_files, 'stored file')} and {counted(made.files, 'other file')}"
    say(f"Backed up the records, {files} to {file} ({made.size / 10**6:,.1f} MB).")


@app.command()
def restore(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The backup.")],
    folder: NewFolder,
    database: DatabaseOption = None,
    objects: ObjectsOption = None,
) -> None:
    """Check a backup, and make a new workspace from it."""
    with showing_progress() as progress:
        gridsettle.restore(file, folder, database=database, objects=objects, progress=progress)
    say(f"Restored {file} to {folder}. To replay its runs: gridsettle -w {shlex.quote(str(folder))} verify")
