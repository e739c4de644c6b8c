"""The command for the reports that a tariff defines."""

from datetime import date
from typing import Annotated

import typer

from gridsettle.cli.options import Format, FormatOption, Out, parse_day, working_in

app = typer.Typer(rich_markup_mode=None)


@app.command()
def report(
    context: typer.Context,
    name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="Leave it out for a list.")] = None,
    day: Annotated[date | None, typer.Argument(parser=parse_day, metavar="[DAY]")] = None,
    customer: Annotated[str | None, typer.Option(metavar="C", help="Only what this customer may see.")] = None,
    form: FormatOption = Format.TABLE,
    out: Out = None,
) -> None:
    """Show one of the tariff's reports, such as requirements or instructions."""
    from gridsettle.cli.formats import write_table

    if name and not day:
        raise typer.BadParameter("name the operating day, as 2024-06-03")
    with working_in(context) as workspace:
        table = workspace.report(name, day, customer=customer) if name and day else workspace.reports()
    write_table(table, form, out)
