"""Commands for OASIS: CAISO's prices, and postings in the NAESB templates."""

from pathlib import Path
from typing import Annotated

import typer

from engine.wording import counted
from gridsettle.cli.contents import Commands
from gridsettle.cli.imports import say_imported
from gridsettle.cli.options import Days, Format, FormatOption, Out, group, parse_days, working_in
from gridsettle.cli.printing import write_table
from gridsettle.cli.terminal import note, say

app = Commands()
oasis = group("Download CAISO's prices, and read OASIS postings.")
app.add_typer(oasis, name="oasis")


@oasis.command()
def fetch(context: typer.Context, days: Days) -> None:
    """Download CAISO's prices for the workspace's nodes, and import those that are new."""
    first, last = parse_days(days)
    with working_in(context) as workspace:
        imported = workspace.oasis.fetch(first, last)
    note(imported.notices)
    say_imported(imported, "download")
    if imported.unchanged:
        say(f"Nothing new in {counted(len(imported.unchanged), 'download')}.")


@oasis.command()
def read(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A reply or an upload in a NAESB template.")],
    form: FormatOption = Format.TABLE,
    out: Out = None,
) -> None:
    """Check a posting, and show its rows. Times are in UTC."""
    from adapters.oasis.postings import read_posting

    posting = read_posting(str(file), file.read_bytes())
    rows = posting.rows
    if form is Format.TABLE:
        if out is None:
            provider = ", ".join(filter(None, [posting.provider.code, f"DUNS {posting.provider.duns}"]))
            when = f" at {posting.stamp:%Y-%m-%d %H:%M:%S %Z}" if posting.stamp else ""
            say(f"{posting.template} from {provider}{when}: {counted(len(rows), 'row')}.\n")
        rows = rows.select([column.name for column in rows if column.count()] or rows.columns)
    write_table(rows, form, out)
