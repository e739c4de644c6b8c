"""Commands for OASIS: CAISO's prices, and postings in the NAESB templates."""

from pathlib import Path
from typing import Annotated

import typer

from gridsettle.cli.options import Format, FormatOption, Out, parse_days, working_in
from gridsettle.cli.terminal import counted, note, say

app = typer.Typer(rich_markup_mode=None)
oasis = typer.Typer(rich_markup_mode=None, no_args_is_help=True)
app.add_typer(oasis, name="oasis", help="Download CAISO's prices, and read OASIS postings.")


@oasis.command()
def fetch(context: typer.Context, days: Annotated[str, typer.Argument(metavar="DAY[..DAY]")]) -> None:
    """Download CAISO's prices for the workspace's nodes, and import those that are new."""
    wanted = parse_days(days)
    with working_in(context) as workspace:
        imported = workspace.oasis.fetch(wanted[0], wanted[-1])
    note(imported.notices)
    if imported.number:
        span = " to ".join(map(str, dict.fromkeys(imported.days[:1] + imported.days[-1:])))
        say(f"Import {imported.number}: {counted(len(imported.files), 'download')}{f', for {span}' if span else ''}.")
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
    from gridsettle.cli.formats import write_table

    posting = read_posting(str(file), file.read_bytes())
    rows = posting.rows
    if form is Format.TABLE:
        if out is None:
            provider = ", ".join(filter(None, [posting.provider.code, f"DUNS {posting.provider.duns}"]))
            when = f" at {posting.stamp:%Y-%m-%d %H:%M:%S %Z}" if posting.stamp else ""
            say(f"{posting.template} from {provider}{when}: {counted(len(rows), 'row')}.\n")
        rows = rows.select([column.name for column in rows if column.count()] or rows.columns)
    write_table(rows, form, out)
