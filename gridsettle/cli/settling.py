"""Commands that settle a day, and show what it bills and why."""

import json
from datetime import date
from typing import Annotated

import typer

import gridsettle
from engine.problems import Refusal
from engine.wording import counted, show_dollars
from gridsettle.cli.contents import Commands
from gridsettle.cli.options import (
    Cluster,
    Day,
    Days,
    Detail,
    DocumentFormat,
    Format,
    FormatOption,
    OnlyCodes,
    OnlyCustomer,
    Out,
    Paths,
    Run,
    TreeFormat,
    Workers,
    check_spread,
    day_option,
    parse_codes,
    parse_days,
    working_in,
)
from gridsettle.cli.printing import write_table, write_text
from gridsettle.cli.terminal import note, say, showing_progress, warn
from gridsettle.results import Settled

app = Commands()


@app.command()
def settle(
    context: typer.Context,
    days: Days,
    run: Annotated[str | None, typer.Option(metavar="KIND", help="The kind of run. The default is the first.")] = None,
    workers: Workers = None,
    cluster: Cluster = None,
) -> None:
    """Settle each day, and store its run."""
    first, last = parse_days(days)
    refused = set[str]()
    check_spread(workers, cluster)
    from gridsettle.operations.spreading.ranges import DaysRefused

    def report(day: date, outcome: Settled | Refusal) -> None:
        if isinstance(outcome, Refusal):
            if str(outcome) not in refused:  # a fault in the rules is the same on every day
                warn(outcome)
            if first < last:
                warn(f"{day} was not settled.")
            refused.add(str(outcome))
            return
        note(outcome.notices)
        figures = f"{counted(outcome.lines, 'line')}, {show_dollars(outcome.amount)} billed"
        say(
            f"{day} {outcome.run}: {figures if outcome.new else 'settled before, and nothing has changed'}.", flush=True
        )

    try:
        with working_in(context) as workspace:
            workspace.settle_days(first, last, run, workers=workers, cluster=cluster, report=report)
    except DaysRefused:
        raise typer.Exit(1) from None


@app.command()
def runs(context: typer.Context, form: FormatOption = Format.TABLE, out: Out = None) -> None:
    """List the stored runs."""
    with working_in(context) as workspace:
        table = workspace.runs()
    write_table(table, form, out, "There are no runs.")


@app.command()
def statement(
    context: typer.Context,
    day: Day,
    run: Run = None,
    customer: OnlyCustomer = None,
    detail: Detail = False,
    form: DocumentFormat = "table",
    out: Out = None,
) -> None:
    """Show what a run bills."""
    from gridsettle.cli.statement_formats import write_statement

    with working_in(context) as workspace:
        found = workspace.statement(day, run, customer=customer)
    write_statement(found, form, out, detail=detail)


@app.command()
def explain(
    context: typer.Context,
    day: Day,
    customer: Annotated[str, typer.Option(metavar="C", help="Whose line it is.")],
    charge_type: Annotated[str, typer.Option(metavar="T", help="The charge type's code.")],
    at: Annotated[str | None, typer.Option(metavar="TIME", help="As 18:05. The default is the largest line.")] = None,
    item: Annotated[str | None, typer.Option(metavar="ID", help="Only this resource's or tag's lines.")] = None,
    run: Run = None,
    operator: Annotated[bool, typer.Option("--operator", help="Show other customers' values too.")] = False,
    full: Annotated[bool, typer.Option("--full", help="Show every term of every sum.")] = False,
    form: TreeFormat = "table",
    out: Out = None,
) -> None:
    """Trace a line down to rule lines and input rows."""
    with working_in(context) as workspace:
        found = workspace.statement(day, run).explain(
            customer, charge_type, at=at, item=item, operator=operator, full=full
        )
    write_text(json.dumps(found.to_dict(), indent=2) if form == "json" else found, out)


@app.command()
def calc(
    paths: Paths,
    tariff: Annotated[str, typer.Option(metavar="NAME|WORKSPACE", help="Whose rules to use.")],
    day: Annotated[date, day_option("--day", "The operating day, as 2024-06-03.")],
    only: OnlyCodes = None,
    detail: Detail = False,
    form: DocumentFormat = "table",
    out: Out = None,
) -> None:
    """Settle a day straight from files, storing nothing."""
    codes = parse_codes(only)
    with showing_progress() as progress:
        found = gridsettle.calc(paths, tariff=tariff, day=day, only=codes, progress=progress)
    from gridsettle.cli.statement_formats import write_statement

    note(found.notices)
    write_statement(found, form, out, detail=detail)
