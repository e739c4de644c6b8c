"""Commands that take files in, and list them."""

from typing import Annotated

import typer

import gridsettle
from engine.wording import counted
from gridsettle.cli.contents import Commands
from gridsettle.cli.options import Format, FormatOption, Out, Paths, site_of, working_in
from gridsettle.cli.printing import write_table
from gridsettle.cli.terminal import note, say, showing_progress

app = Commands()


@app.command("import")
def import_(
    context: typer.Context,
    paths: Paths,
    read_as: Annotated[
        str | None, typer.Option("--as", metavar="NAME", help="The list or input that they hold.")
    ] = None,
    withdraw: Annotated[bool, typer.Option("--withdraw", help="Take back these files, or imports by number.")] = False,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Show how the files are understood and what would change.")
    ] = False,
) -> None:
    """Import tables, meter files, e-Tags and price reports: all or none."""
    if withdraw:
        if read_as or dry_run:
            raise typer.BadParameter(f"{'--as' if read_as else '--dry-run'} does not go with --withdraw")
        with working_in(context) as workspace:
            withdrawn = workspace.withdraw(*paths)
        say("\n".join(f"Withdrew {name}." for name in withdrawn))
        return
    from gridsettle.operations.reading_ahead import reading_ahead

    with reading_ahead(paths) as ahead, showing_progress() as progress:
        from gridsettle.operations.importing import import_files  # imported while the largest file is being read

        imported = import_files(site_of(context), paths, read_as, progress, dry_run=dry_run, ahead=ahead)
    note(imported.notices)
    if imported.preview:
        say("\n".join(imported.preview))
    say_imported(imported, "file")
    if imported.unchanged:
        say(f"Nothing new in {', '.join(imported.unchanged)}.")
    if dry_run:
        say("This was a dry run. Nothing was stored.")


@app.command()
def imports(context: typer.Context, form: FormatOption = Format.TABLE, out: Out = None) -> None:
    """List every file that was imported."""
    with working_in(context) as workspace:
        table = workspace.imports()
    write_table(table.drop("sha256") if form is Format.TABLE else table, form, out, "There are no imports.")


def say_imported(imported: "gridsettle.Imported", noun: str) -> None:
    if imported.number:
        days = " to ".join(map(str, dict.fromkeys(imported.days[:1] + imported.days[-1:])))
        say(f"Import {imported.number}: {counted(len(imported.files), noun)}{f', for {days}' if days else ''}.")
