"""The command for the reports that a tariff defines."""

from typing import TYPE_CHECKING, Annotated

import typer

from gridsettle.cli.options import Format, FormatOption, Out, parse_days, working_in

if TYPE_CHECKING:
    import polars as pl

app = typer.Typer(rich_markup_mode=None)


@app.command()
def report(
    context: typer.Context,
    name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="Leave it out for a list.")] = None,
    days: Annotated[str | None, typer.Argument(metavar="[DAY[..DAY]]")] = None,
    customer: Annotated[str | None, typer.Option(metavar="C", help="Only what this customer may see.")] = None,
    form: FormatOption = Format.TABLE,
    out: Out = None,
) -> None:
    """Show one of the tariff's reports, such as requirements or instructions."""
    from gridsettle.cli.formats import write_table

    span = parse_days(days) if days else []
    if name and not span:
        raise typer.BadParameter("name the operating day, as 2024-06-03")
    with working_in(context) as workspace:
        table = workspace.report(name, span[0], span[-1], customer=customer) if name else workspace.reports()
    write_table(_with_seconds(table) if form is Format.TABLE else table, form, out)


def _with_seconds(table: "pl.DataFrame") -> "pl.DataFrame":
    """Times are shown to the minute, which would make rows of ten seconds look alike."""
    times = [column for column in table if column.dtype.is_temporal()]
    return table.with_columns(each.dt.strftime("%Y-%m-%d %H:%M:%S %Z") for each in times if each.dt.second().max())
