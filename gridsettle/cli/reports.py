"""The command for the reports that a tariff defines."""

from typing import Annotated

import typer

from gridsettle.cli.contents import Commands
from gridsettle.cli.options import Format, FormatOption, OnlyCustomer, Out, parse_any_days, working_in
from gridsettle.cli.printing import write_table

app = Commands()


@app.command()
def report(
    context: typer.Context,
    name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="Leave it out for a list.")] = None,
    days: Annotated[str | None, typer.Argument(metavar="[DAY[..DAY]]", help="Needed with a NAME.")] = None,
    customer: OnlyCustomer = None,
    form: FormatOption = Format.TABLE,
    out: Out = None,
) -> None:
    """Show one of the tariff's reports, such as requirements or instructions."""
    first, last = parse_any_days(days)
    if name and not first:
        raise typer.BadParameter("name the operating day, as 2024-06-03")
    with working_in(context) as workspace:
        table = workspace.report(name, first, last, customer=customer) if name and first else workspace.reports()
    write_table(table, form, out, "The report has no rows." if name else "The tariff has no reports.")
