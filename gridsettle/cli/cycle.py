"""Commands for the cycle: its dates, adjustments, notices and the scheduler."""

from collections.abc import Callable
from datetime import date
from typing import TYPE_CHECKING, Annotated, Literal

import typer

import gridsettle
from engine.problems import Refusal
from gridsettle.cli.options import Day, Format, FormatOption, Out, parse_day, working_in
from gridsettle.cli.terminal import say, warn

if TYPE_CHECKING:
    import polars as pl

app = typer.Typer(rich_markup_mode=None)
adjustment = typer.Typer(rich_markup_mode=None, no_args_is_help=True, help="Bill an amount that no formula gives.")
app.add_typer(adjustment, name="adjustment")

LINES_OF_DETAIL = 4


@app.command()
def timeline(
    context: typer.Context,
    day: Day,
    form: Annotated[Literal["table", "csv", "json", "ics"], typer.Option("--format")] = "table",
    out: Out = None,
) -> None:
    """Show a day's deadlines, and its statement, invoice and payment dates."""
    from gridsettle.cli.formats import output, write_table

    with working_in(context) as workspace:
        found = workspace.timeline_ics(day) if form == "ics" else workspace.timeline(day)
    if isinstance(found, bytes):
        with output(out) as file:
            file.write(found)
    else:
        write_table(found.select("date", "title", "rule") if form == "table" else found, Format(form), out)


@adjustment.command("add")
def add_adjustment(
    context: typer.Context,
    customer: Annotated[str, typer.Option(metavar="C")],
    amount: Annotated[str, typer.Option(metavar="USD", help="Negative for a credit.")],
    reason: Annotated[str, typer.Option(metavar="TEXT", help="The customer sees it.")],
    day: Annotated[
        date | None, typer.Option("--day", parser=parse_day, metavar="DAY", help="Wait for this day's next run.")
    ] = None,
    charge_type: Annotated[str | None, typer.Option(metavar="CODE", help="The default is the tariff's first.")] = None,
) -> None:
    """Put an amount on a customer's next statement."""
    with working_in(context) as workspace:
        number = workspace.adjust(customer, amount, reason, day=day, charge_type=charge_type)
    say(f"Adjustment {number} will be on the next statement{f' for {day}' if day else ''}.")


@adjustment.command("list")
def list_adjustments(context: typer.Context, form: FormatOption = Format.TABLE) -> None:
    """List adjustments, and the statement that carries each."""
    _show(context, lambda workspace: workspace.adjustments(), form, "There are no adjustments.")


@app.command()
def changes(context: typer.Context, form: FormatOption = Format.TABLE) -> None:
    """List the days that a resettlement would change."""
    _show(context, lambda workspace: workspace.changes(), form, "No day has changed since its last run.")


@app.command()
def notices(
    context: typer.Context,
    to: Annotated[str | None, typer.Option(metavar="PARTY", help="Only those to this customer or party.")] = None,
    form: FormatOption = Format.TABLE,
) -> None:
    """List the notices on record."""
    hidden = ["text"] if form is Format.TABLE else []
    if_empty = f"There are no notices{f' to {to}' if to else ''}."
    _show(context, lambda workspace: workspace.notices(to).drop(hidden), form, if_empty)


@app.command()
def status(context: typer.Context, form: FormatOption = Format.TABLE) -> None:
    """Show what has failed, what is waiting, and what is due."""
    if form is not Format.TABLE:
        _show(context, lambda workspace: workspace.status(), form, "")
        return
    from engine.protocol.facts import show_due

    with working_in(context) as workspace:
        rows = workspace.status().rows(named=True)
    for row in rows:
        when = f", {'at' if row['state'] == 'refused' else 'due'} {row['due']:%Y-%m-%d %H:%M %Z}" if row["due"] else ""
        if row["state"] == "upcoming":
            when = f", due by {show_due(row['due'])}"
        tries = f", tried {row['attempts']} times" if row["attempts"] > 1 else ""
        say(f"{row['state']:<9} {row['job']}{when}{tries}{_indented(row['detail'])}")
    if not rows:
        say("Nothing has failed, and nothing is due.")


@app.command()
def scheduler(
    context: typer.Context, once: Annotated[bool, typer.Option("--once", help="Do what is due, and exit.")] = False
) -> None:
    """Import the inbox, settle, invoice, and act on deadlines, on time."""
    options = context.obj
    if options.now and not once:
        raise typer.BadParameter("--now stops the clock, so it needs --once")

    def opened() -> "gridsettle.Workspace":
        # Anew each time, so that edited settings take effect without a restart.
        return gridsettle.Workspace(options.workspace, now=options.now)

    if once:
        if not (results := opened().run_due(report=_report)):
            say("Nothing was done.")
        raise typer.Exit(0 if all(done.succeeded for done in results) else 1)
    from gridsettle.operations.scheduling.service import keep_running
    from gridsettle.operations.settings import read_settings

    wake_seconds = read_settings(options.workspace).scheduler.wake_seconds
    warn(f"The scheduler looks for work every {wake_seconds} seconds. Stop it with Ctrl-C.")
    keep_running(tireless_pass(opened), wake_seconds)


def tireless_pass(opened: Callable[[], "gridsettle.Workspace"]) -> Callable[[Callable[[], bool]], None]:
    """A pass of the scheduler that outlives any fault, and reports each once."""
    last_fault = ""

    def one_pass(stopping: Callable[[], bool]) -> None:
        nonlocal last_fault
        fault = ""
        try:
            opened().run_due(report=_report, stopping=stopping)
        except Exception as error:  # broken rules or a lost database may be mended by the next wake-up
            fault = str(error) if isinstance(error, Refusal | OSError) else f"{type(error).__name__}: {error}"
            if fault != last_fault:
                warn(fault)
        last_fault = fault

    return one_pass


def _report(done: "gridsettle.JobDone") -> None:
    if done.succeeded:
        say(f"{done.job}: {done.outcome}", flush=True)
    else:
        warn(f"{done.job} failed:{_indented(done.outcome)}")


def _indented(detail: str) -> str:
    lines = detail.splitlines()
    if len(lines) > LINES_OF_DETAIL + 1:
        lines[LINES_OF_DETAIL - 1 : -2] = ["... (`gridsettle status --format json` has more)"]
    return "".join(f"\n          {line}" for line in lines)


def _show(
    context: typer.Context, fetch: Callable[["gridsettle.Workspace"], "pl.DataFrame"], form: Format, if_empty: str
) -> None:
    from gridsettle.cli.formats import write_table

    with working_in(context) as workspace:
        table = fetch(workspace)
    if table.is_empty() and form is Format.TABLE:
        say(if_empty)
    else:
        write_table(table, form)
