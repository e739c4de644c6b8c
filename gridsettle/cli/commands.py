"""The commands. Heavy modules are imported inside them, so that --help answers at once."""

import json
from datetime import date, datetime
from pathlib import Path
from typing import Annotated, Literal

import typer

import gridsettle
from engine.problems import Refusal
from gridsettle.cli import (
    auctions,
    authoring,
    backups,
    billing,
    cases,
    comparing,
    cycle,
    dispatch,
    imports,
    meters,
    oasis,
    portal,
    registry,
    reports,
    rule_history,
)
from gridsettle.cli.options import (
    Cluster,
    DatabaseOption,
    Day,
    Detail,
    Format,
    FormatOption,
    Globals,
    ObjectsOption,
    Out,
    Run,
    StatementFormatOption,
    Workers,
    check_spread,
    parse_day,
    parse_days,
    parse_now,
    working_in,
)
from gridsettle.cli.terminal import counted, note, say, showing_progress, warn
from gridsettle.results import Settled

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        say(f"gridsettle {version('gridsettle')}")
        raise typer.Exit


@app.callback()
def gridsettle_(
    context: typer.Context,
    workspace: Annotated[Path, typer.Option("--workspace", "-w", metavar="DIR", help="The workspace.")] = Path(),
    now: Annotated[
        datetime | None, typer.Option(parser=parse_now, metavar="TIME", help="Use this as the time.")
    ] = None,
    _version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Settle wholesale electricity from a tariff written in YAML. Start with: gridsettle demo"""
    context.obj = Globals(workspace, now)


@app.command()
def demo(
    folder: Annotated[Path, typer.Argument(metavar="[DIR]")] = Path("gridsettle-demo"),
    tariff: Annotated[str | None, typer.Option(metavar="NAME")] = None,
) -> None:
    """Make a workspace, and take a made-up day through the whole cycle."""
    from gridsettle.cli.tour import run_demo

    run_demo(folder, tariff)


@app.command()
def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR")],
    tariff: Annotated[str, typer.Option(metavar="NAME")],
    database: DatabaseOption = None,
    objects: ObjectsOption = None,
) -> None:
    """Make a workspace with its own copy of a tariff."""
    gridsettle.init(folder, tariff=tariff, database=database, objects=objects)
    say(f"Made the workspace {folder} for {tariff}. Next, import its lists and a day's data.")


@app.command()
def check(context: typer.Context) -> None:
    """Check the workspace's rules, and report every problem."""
    with working_in(context) as workspace:
        checked = workspace.check()
    note(checked.notices)
    counts = f"{counted(checked.files, 'file')} and {counted(checked.charge_types, 'charge type')}"
    say(f"{checked.tariff}: no problems in {counts}.")


@app.command()
def settle(
    context: typer.Context,
    days: Annotated[str, typer.Argument(metavar="DAY[..DAY]")],
    run: Annotated[str | None, typer.Option(metavar="KIND", help="The kind of run. The default is the first.")] = None,
    workers: Workers = None,
    cluster: Cluster = None,
) -> None:
    """Settle each day, and store its run."""
    wanted, refused = parse_days(days), set[str]()
    check_spread(workers, cluster)
    from gridsettle.operations.spreading.ranges import DaysRefused

    def report(day: date, outcome: Settled | Refusal) -> None:
        if isinstance(outcome, Refusal):
            if str(outcome) not in refused:  # a fault in the rules is the same on every day
                warn(outcome)
            if len(wanted) > 1:
                warn(f"{day} was not settled.")
            refused.add(str(outcome))
            return
        note(outcome.notices)
        figures = f"{counted(outcome.lines, 'line')}, {'-' * (outcome.amount < 0)}${abs(outcome.amount):,} billed"
        say(
            f"{day} {outcome.run}: {figures if outcome.new else 'settled before, and nothing has changed'}.", flush=True
        )

    try:
        with working_in(context) as workspace:
            workspace.settle_days(wanted[0], wanted[-1], run, workers=workers, cluster=cluster, report=report)
    except DaysRefused:
        raise typer.Exit(1) from None


@app.command()
def runs(context: typer.Context, form: FormatOption = Format.TABLE) -> None:
    """List the stored runs."""
    from gridsettle.cli.formats import write_table

    with working_in(context) as workspace:
        table = workspace.runs()
    write_table(table, form)


@app.command()
def statement(
    context: typer.Context,
    day: Day,
    run: Run = None,
    customer: Annotated[str | None, typer.Option(metavar="C", help="Only this customer's.")] = None,
    detail: Detail = False,
    form: StatementFormatOption = "table",
    out: Out = None,
) -> None:
    """Show what a run bills."""
    from gridsettle.cli.formats import write_statement

    with working_in(context) as workspace:
        found = workspace.statement(day, run, customer=customer)
    write_statement(found, form, out, detail=detail)


@app.command()
def explain(
    context: typer.Context,
    day: Day,
    customer: Annotated[str, typer.Option(metavar="C")],
    charge_type: Annotated[str, typer.Option(metavar="T")],
    at: Annotated[str | None, typer.Option(metavar="TIME", help="As 18:05. The default is the largest line.")] = None,
    item: Annotated[str | None, typer.Option(metavar="ID", help="Only this resource's or tag's lines.")] = None,
    run: Run = None,
    operator: Annotated[bool, typer.Option("--operator", help="Show other customers' values too.")] = False,
    full: Annotated[bool, typer.Option("--full", help="Show every term of every sum.")] = False,
    form: Annotated[Literal["table", "json"], typer.Option("--format")] = "table",
) -> None:
    """Trace a line down to rule lines and input rows."""
    with working_in(context) as workspace:
        found = workspace.statement(day, run).explain(
            customer, charge_type, at=at, item=item, operator=operator, full=full
        )
    say(json.dumps(found.to_dict(), indent=2) if form == "json" else found)


@app.command()
def calc(
    paths: Annotated[list[Path], typer.Argument(metavar="PATH...", help="Files or folders.")],
    tariff: Annotated[str, typer.Option(metavar="NAME|WORKSPACE")],
    day: Annotated[date, typer.Option("--day", parser=parse_day, metavar="DAY")],
    only: Annotated[str | None, typer.Option(metavar="CODE,...", help="Only these charge types.")] = None,
    detail: Detail = False,
    form: StatementFormatOption = "table",
    out: Out = None,
) -> None:
    """Settle a day straight from files, storing nothing."""
    codes = None if only is None else [code.strip() for code in only.split(",") if code.strip()]
    if codes == []:
        raise typer.BadParameter("--only names no charge type")
    with showing_progress() as progress:
        found = gridsettle.calc(paths, tariff=tariff, day=day, only=codes, progress=progress)
    from gridsettle.cli.formats import write_statement

    note(found.notices)
    write_statement(found, form, out, detail=detail)


@app.command()
def test(
    context: typer.Context,
    features: Annotated[list[Path] | None, typer.Argument(metavar="[FEATURE...]", help="Files or folders.")] = None,
    coverage: Annotated[
        bool, typer.Option("--coverage", help="List what no scenario reaches, and fail on it.")
    ] = False,
) -> None:
    """Run the workspace's Gherkin scenarios."""
    if not gridsettle.Workspace(context.obj.workspace).test(features or (), coverage=coverage):
        raise typer.Exit(1)


@app.command()
def verify(context: typer.Context) -> None:
    """Check every stored file, and replay every run."""
    with working_in(context) as workspace:
        verified = workspace.verify()
    say(f"{counted(verified.files, 'stored file')} intact; {counted(verified.runs, 'run')} replayed to the same lines.")


for group in (
    backups,
    imports,
    comparing,
    rule_history,
    cycle,
    reports,
    meters,
    auctions,
    dispatch,
    registry,
    oasis,
    billing,
    cases,
    authoring,
    portal,
):
    app.add_typer(group.app)
