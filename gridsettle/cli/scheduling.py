"""Commands that run the scheduler, and show what it has to do."""

from collections.abc import Callable
from typing import Annotated, Any

import typer

import gridsettle
from engine.problems import Refusal
from gridsettle.cli.contents import Commands
from gridsettle.cli.options import Format, FormatOption, Out, working_in
from gridsettle.cli.printing import write_table, write_text
from gridsettle.cli.terminal import say, warn

app = Commands()

LINES_OF_DETAIL = 4


@app.command()
def status(context: typer.Context, form: FormatOption = Format.TABLE, out: Out = None) -> None:
    """Show what has failed, what is waiting, and what is due."""
    with working_in(context) as workspace:
        table = workspace.status()
    if form is Format.TABLE and not table.is_empty():
        write_text("\n".join(map(_job, table.rows(named=True))), out)
    else:
        write_table(table, form, out, "Nothing has failed, and nothing is due.")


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


def _job(row: dict[str, Any]) -> str:
    from engine.protocol.facts import show_due

    when = f", {'at' if row['state'] == 'refused' else 'due'} {row['due']:%Y-%m-%d %H:%M %Z}" if row["due"] else ""
    if row["state"] == "upcoming":
        when = f", due by {show_due(row['due'])}"
    tries = f", tried {row['attempts']} times" if row["attempts"] > 1 else ""
    return f"{row['state']:<9} {row['job']}{when}{tries}{_indented(row['detail'])}"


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
