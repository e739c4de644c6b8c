"""Commands for those who write rules."""

from collections.abc import Iterable
from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from engine.wording import counted
from gridsettle.cli.contents import Commands
from gridsettle.cli.options import DatabaseOption, NewFolder, ObjectsOption, OutFolder, day_option, group, working_in
from gridsettle.cli.terminal import say

app = Commands()
new = group("Draft a tariff, a charge type or a protocol.")
app.add_typer(new, name="new")

Name = Annotated[str, typer.Argument(metavar="NAME", help="Its name in the rules.")]
Title = Annotated[str | None, typer.Option(metavar="TEXT", help="What people call it.")]
FirstDay = Annotated[date | None, day_option("--from", "Its first day. The default is the 1st of next month.")]
OnDay = Annotated[date | None, day_option("--day", "The operating day. The default is today.")]


@new.command()
def tariff(
    context: typer.Context,
    name: Name,
    folder: NewFolder,
    title: Title = None,
    first_day: FirstDay = None,
    database: DatabaseOption = None,
    objects: ObjectsOption = None,
) -> None:
    """Make a workspace for a tariff of your own, with no charge types yet."""
    from gridsettle.authoring.new_tariff import new_tariff

    new_tariff(
        folder,
        name,
        title=title,
        first_day=first_day,
        database=database or "",
        now=context.obj.now,
        objects=objects or "",
    )
    say(
        f"Made the workspace {folder} for {name}. Next, check the time zone in rules/{name}/tariff.yaml, and run there:"
    )
    say("  gridsettle new charge-type CODE")


@new.command()
def charge_type(
    context: typer.Context,
    code: Annotated[str, typer.Argument(metavar="CODE", help="Its code on statements.")],
    title: Title = None,
    method: Annotated[str | None, typer.Option(metavar="M", help="Share a pool by this method.")] = None,
    first_day: FirstDay = None,
) -> None:
    """Draft a charge type, with what it reads and a scenario."""
    with working_in(context) as workspace:
        written = workspace.authoring.new_charge_type(code, title=title, method=method, first_day=first_day)
    _list(written, workspace.path)
    say("Edit them, and run gridsettle test. From its first day, a run needs the charge type's input.")


@new.command()
def protocol(context: typer.Context, name: Name, title: Title = None, first_day: FirstDay = None) -> None:
    """Draft a protocol, with its scenarios."""
    with working_in(context) as workspace:
        written = workspace.authoring.new_protocol(name, title=title, first_day=first_day)
    _list(written, workspace.path)
    say("Edit them, and run gridsettle test.")


@app.command()
def schemas(context: typer.Context) -> None:
    """Write the JSON Schemas by which editors complete and check rule files."""
    with working_in(context) as workspace:
        written = workspace.authoring.schemas()
    _list(written, workspace.path)


@app.command()
def templates(
    context: typer.Context,
    out: OutFolder,
    names: Annotated[
        list[str] | None, typer.Argument(metavar="[NAME...]", help="Lists and inputs. The default is all.")
    ] = None,
    day: OnDay = None,
) -> None:
    """Write blank tables for the tariff's lists and inputs."""
    with working_in(context) as workspace:
        *tables, guide = workspace.authoring.templates(out, names or (), day=day)
    say(f"Wrote {counted(len(tables), 'blank table')} in {out}. {guide.name} there describes their columns.")


@app.command()
def manual(
    context: typer.Context,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write to this file, not the workspace's manual.html.")
    ] = None,
    day: OnDay = None,
) -> None:
    """Write the tariff manual, as one HTML page."""
    from gridsettle.operations.folders import write_whole

    with working_in(context) as workspace:
        page = workspace.authoring.manual(day)
    write_whole(path := out or context.obj.workspace / "manual.html", page.encode())
    say(f"Wrote {path}")


def _list(paths: Iterable[Path], root: Path) -> None:
    for path in paths:
        say(f"Wrote {path.relative_to(root).as_posix()}")
