"""Options that several commands share."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

import gridsettle
from gridsettle.cli.terminal import showing_progress

if TYPE_CHECKING:
    from gridsettle.operations.site import Site


class Format(StrEnum):
    TABLE = "table"
    CSV = "csv"
    JSON = "json"


StatementFormat = Literal["table", "csv", "json", "xlsx", "pdf", "xml"]


@dataclass(frozen=True)
class Globals:
    workspace: Path
    now: datetime | None


@contextmanager
def working_in(context: typer.Context) -> Iterator["gridsettle.Workspace"]:
    """The workspace, with progress shown until the block ends. Print tables after it."""
    options: Globals = context.obj
    with showing_progress() as progress:
        yield gridsettle.Workspace(options.workspace, now=options.now, progress=progress)


def site_of(context: typer.Context) -> "Site":
    """For a command that calls an operation itself."""
    from gridsettle.operations.arguments import to_day
    from gridsettle.operations.site import Site

    options: Globals = context.obj
    if options.now:
        to_day(options.now.date())
    return Site(options.workspace.absolute(), options.now)


def parse_day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise typer.BadParameter(f"{text} is not a day like 2024-06-03") from None


def parse_days(text: str) -> list[date]:
    start, dots, end = text.partition("..")
    first, last = parse_day(start), parse_day(end if dots else start)
    if last < first:
        raise typer.BadParameter(f"{text} ends before it starts")
    return [first + timedelta(days=count) for count in range((last - first).days + 1)]


def parse_now(text: str) -> datetime:
    try:
        if (moment := datetime.fromisoformat(text)).tzinfo:
            return moment
    except ValueError:
        pass
    raise typer.BadParameter(f"{text} is not a time with its offset, like 2024-06-03T14:00-07:00")


def check_spread(workers: int | None, cluster: str | None) -> None:
    if workers is not None and cluster is not None:
        raise typer.BadParameter("give --workers or --cluster, not both")


Workers = Annotated[int | None, typer.Option(min=1, metavar="N", help="Spread the days over N local processes.")]
Cluster = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Spread the days over this Dask cluster.")]
Day = Annotated[date, typer.Argument(parser=parse_day, metavar="DAY", help="The operating day, as 2024-06-03.")]
Run = Annotated[str | None, typer.Option(metavar="R", help="A run's name or kind. The default is the latest.")]
Detail = Annotated[bool, typer.Option("--detail", help="List every line, not the totals.")]
StatementFormatOption = Annotated[StatementFormat, typer.Option("--format")]
FormatOption = Annotated[Format, typer.Option("--format")]
Out = Annotated[Path | None, typer.Option(metavar="FILE", help="Write to this file.")]
DatabaseOption = Annotated[
    str | None, typer.Option(metavar="URL", help="An empty PostgreSQL database, in place of SQLite.")
]
ObjectsOption = Annotated[
    str | None, typer.Option(metavar="DIR|URL", help="A shared folder or s3://bucket/prefix for the stored files.")
]
