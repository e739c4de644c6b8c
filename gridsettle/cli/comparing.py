"""Commands that set one result beside another: whatif, diff and reconcile."""

from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from engine.wording import counted
from gridsettle.cli.contents import Commands
from gridsettle.cli.options import (
    Cluster,
    Day,
    Days,
    Format,
    FormatOption,
    ImpactFormat,
    OnlyCodes,
    OnlyCustomer,
    Out,
    Run,
    Workers,
    check_spread,
    day_option,
    parse_codes,
    parse_days,
    parse_pairs,
    working_in,
)
from gridsettle.cli.terminal import note, warn

app = Commands()


@app.command()
def whatif(
    context: typer.Context,
    days: Days,
    rules: Annotated[Path | None, typer.Option(metavar="WORKSPACE", help="Try this workspace's rules.")] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="PARAMETER=VALUE", help="Try this value. A key is PARAMETER.KEY. Repeatable."),
    ] = None,
    as_of: Annotated[date | None, day_option("--as-of", "Take every rule as it is on this day.")] = None,
    form: ImpactFormat = "table",
    out: Out = None,
    workers: Workers = None,
    cluster: Cluster = None,
) -> None:
    """Show who would pay more and who less under draft rules or other parameters."""
    first, last = parse_days(days)
    parameters = parse_pairs(settings, "PARAMETER=VALUE")
    check_spread(workers, cluster)
    with working_in(context) as workspace:
        impact = workspace.whatif(
            first, last, rules=rules, parameters=parameters, as_of=as_of, workers=workers, cluster=cluster
        )
    from gridsettle.cli.comparison_formats import write_impact

    write_impact(impact, form, out)


@app.command()
def diff(
    context: typer.Context,
    day: Day,
    from_run: Annotated[
        str | None, typer.Argument(metavar="[FROM]", help="A run. The default is the one before TO.")
    ] = None,
    to_run: Annotated[str | None, typer.Argument(metavar="[TO]", help="A run. The default is the latest.")] = None,
    customer: OnlyCustomer = None,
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
    days: Days,
    statement: Annotated[Path, typer.Argument(metavar="FILE", help="Their statement, as a table.")],
    run: Run = None,
    customer: OnlyCustomer = None,
    only: OnlyCodes = None,
    tolerance: Annotated[str, typer.Option(metavar="USD", help="List only larger differences.")] = "0",
    bill: Annotated[str | None, typer.Option(metavar="ID", help="The statement's id, for the disputes.")] = None,
    disputes: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draft a dispute for each difference: .csv, .json or text.")
    ] = None,
    form: FormatOption = Format.TABLE,
    out: Out = None,
) -> None:
    """Compare someone else's statement with our own. The exit status is 1 if they differ."""
    first, last = parse_days(days)
    codes = parse_codes(only)
    paths = [path.resolve() for path in (statement, disputes, out) if path]
    if len(set(paths)) < len(paths):
        raise typer.BadParameter("the statement, --disputes and --out must be different files")
    from gridsettle.cli.comparison_formats import write_differences, write_disputes

    with working_in(context) as workspace:
        found = workspace.reconcile(
            statement, first, last, run=run, customer=customer, only=codes, tolerance=tolerance, bill=bill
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
