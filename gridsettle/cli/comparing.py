"""Commands that set one result beside another: whatif, diff and reconcile."""

from datetime import date
from pathlib import Path
from typing import Annotated, Literal

import typer

from gridsettle.cli.options import (
    Cluster,
    Day,
    Format,
    FormatOption,
    Out,
    Run,
    Workers,
    check_spread,
    parse_day,
    parse_days,
    working_in,
)
from gridsettle.cli.terminal import counted, note, warn

app = typer.Typer(rich_markup_mode=None)

Span = Annotated[str, typer.Argument(metavar="DAY[..DAY]")]
ImpactFormat = Annotated[Literal["table", "csv", "json", "html"], typer.Option("--format")]
Customer = Annotated[str | None, typer.Option(metavar="C", help="Only this customer's amounts.")]


@app.command()
def whatif(
    context: typer.Context,
    days: Span,
    rules: Annotated[Path | None, typer.Option(metavar="WORKSPACE", help="Try this workspace's rules.")] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="PARAMETER=VALUE", help="Or PARAMETER.KEY=VALUE. It may be repeated."),
    ] = None,
    as_of: Annotated[
        date | None, typer.Option(parser=parse_day, metavar="DAY", help="Take every rule as it is on this day.")
    ] = None,
    form: ImpactFormat = "table",
    out: Out = None,
    workers: Workers = None,
    cluster: Cluster = None,
) -> None:
    """Show who would pay more and who less under draft rules or other parameters."""
    span, parameters = parse_days(days), dict[str, str]()
    check_spread(workers, cluster)
    for name, equals, value in (setting.partition("=") for setting in settings or ()):
        if not equals or name.strip() in parameters:
            raise typer.BadParameter(f"{name} is set twice" if equals else f"{name} is not like PARAMETER=VALUE")
        parameters[name.strip()] = value
    with working_in(context) as workspace:
        impact = workspace.whatif(
            span[0], span[-1], rules=rules, parameters=parameters, as_of=as_of, workers=workers, cluster=cluster
        )
    from gridsettle.cli.comparison_formats import write_impact

    write_impact(impact, form, out)


@app.command()
def diff(
    context: typer.Context,
    day: Day,
    from_run: Annotated[str | None, typer.Argument(metavar="[FROM]", help="The default is the run before TO.")] = None,
    to_run: Annotated[str | None, typer.Argument(metavar="[TO]", help="The default is the latest run.")] = None,
    customer: Customer = None,
    form: FormatOption = Format.TABLE,
    out: Out = None,
) -> None:
    """Say why two runs of a day differ, with the dollars due to each cause."""
    from gridsettle.cli.comparison_formats import write_causes

    with working_in(context) as workspace:
        table = workspace.diff(day, from_run, to_run, customer=customer)
    write_causes(table, form, out)


@app.command()
def reconcile(
    context: typer.Context,
    days: Span,
    statement: Annotated[Path, typer.Argument(metavar="FILE", help="Their statement, as CSV.")],
    run: Run = None,
    customer: Customer = None,
    only: Annotated[str | None, typer.Option(metavar="CODE,...", help="Only these charge types.")] = None,
    tolerance: Annotated[str, typer.Option(metavar="USD", help="List only larger differences.")] = "0",
    bill: Annotated[str | None, typer.Option(metavar="ID", help="The statement's id, for the disputes.")] = None,
    disputes: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draft a dispute for each difference: .csv, .json or text.")
    ] = None,
    form: FormatOption = Format.TABLE,
    out: Out = None,
) -> None:
    """Compare someone else's statement with our own. The exit status is 1 if they differ."""
    span = parse_days(days)
    codes = None if only is None else [code.strip() for code in only.split(",") if code.strip()]
    paths = [path.resolve() for path in (statement, disputes, out) if path]
    if len(set(paths)) < len(paths):
        raise typer.BadParameter("the statement, --disputes and --out must be different files")
    from gridsettle.cli.comparison_formats import write_differences, write_disputes

    with working_in(context) as workspace:
        found = workspace.reconcile(
            statement, span[0], span[-1], run=run, customer=customer, only=codes, tolerance=tolerance, bill=bill
        )
        if disputes:
            write_disputes(found.disputes(), disputes)
    note(found.notices)
    write_differences(found, form, out)
    if count := len(found.differences()):
        warn(
            f"Drafted {counted(count, 'dispute')} in {disputes}."
            if disputes
            else "To draft disputes, add --disputes FILE."
        )
        raise typer.Exit(1)
