"""Arguments and options that several commands share, so that one thing is spelt one way."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date, datetime
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

import gridsettle
from engine.wording import reversed_days
from gridsettle.cli.contents import Commands, Group
from gridsettle.cli.terminal import showing_progress

if TYPE_CHECKING:
    from gridsettle.operations.site import Site


class Format(StrEnum):
    TABLE = "table"
    CSV = "csv"
    JSON = "json"


@dataclass(frozen=True)
class Globals:
    workspace: Path
    now: datetime | None


def group(summary: str) -> Commands:
    return Commands(cls=Group, no_args_is_help=True, rich_markup_mode=None, help=summary)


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


def parse_days(text: str) -> tuple[date, date]:
    """The first and the last."""
    start, dots, end = text.partition("..")
    first, last = parse_day(start), parse_day(end if dots else start)
    if last < first:
        raise typer.BadParameter(reversed_days(first, last))
    return first, last


def parse_any_days(text: str | None) -> tuple[date, date] | tuple[None, None]:
    return (None, None) if text is None else parse_days(text)


def parse_codes(text: str | None) -> list[str] | None:
    if text is None:
        return None
    if not (codes := [code.strip() for code in text.split(",") if code.strip()]):
        raise typer.BadParameter("--only names no charge type")
    return codes


def parse_pairs(texts: list[str] | None, pattern: str) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for name, equals, value in (text.partition("=") for text in texts or ()):
        if not equals or name.strip() in pairs:
            raise typer.BadParameter(f"{name} is given twice" if equals else f"{name} is not like {pattern}")
        pairs[name.strip()] = value
    return pairs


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


def day_option(flag: str, summary: str) -> object:
    return typer.Option(flag, parser=parse_day, metavar="DAY", help=summary)


def format_option() -> object:
    return typer.Option("--format", help="The form of the result.")


Day = Annotated[date, typer.Argument(parser=parse_day, metavar="DAY", help="The operating day, as 2024-06-03.")]
Days = Annotated[str, typer.Argument(metavar="DAY[..DAY]", help="An operating day, or the first and the last.")]
Paths = Annotated[list[Path], typer.Argument(metavar="PATH...", help="Files or folders.")]
NewFolder = Annotated[Path, typer.Argument(metavar="DIR", help="A new or empty folder.")]
CaseId = Annotated[str, typer.Argument(metavar="CASE", help="Its id, as CASE-000001.")]
Customer = Annotated[str, typer.Argument(metavar="CUSTOMER", help="The customer's id.")]
NetworkFolder = Annotated[
    Path, typer.Argument(metavar="FOLDER", help="The network, and any flowgates, hubs and outages.")
]
NetworkDays = Annotated[
    str | None, typer.Option("--days", metavar="DAY[..DAY]", help="The days that it is for. The default is all.")
]

OnlyCustomer = Annotated[str | None, typer.Option("--customer", metavar="C", help="Only this customer's.")]
OnlyCodes = Annotated[str | None, typer.Option("--only", metavar="CODE,...", help="Only these charge types.")]
Run = Annotated[str | None, typer.Option(metavar="R", help="A run's name or kind. The default is the latest.")]
Reason = Annotated[str, typer.Option(metavar="TEXT", help="Why. It stays on record.")]
Detail = Annotated[bool, typer.Option("--detail", help="List every line, not the totals.")]

FormatOption = Annotated[Format, format_option()]
TreeFormat = Annotated[Literal["table", "json"], format_option()]
DocumentFormat = Annotated[Literal["table", "csv", "json", "xlsx", "pdf", "xml"], format_option()]
ImpactFormat = Annotated[Literal["table", "csv", "json", "html"], format_option()]
Out = Annotated[Path | None, typer.Option(metavar="FILE", help="Write to this file.")]
OutFolder = Annotated[Path, typer.Option("--out", metavar="DIR", help="Write to this folder.")]

Workers = Annotated[int | None, typer.Option(min=1, metavar="N", help="Spread the days over N local processes.")]
Cluster = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Spread the days over this Dask cluster.")]
DatabaseOption = Annotated[
    str | None, typer.Option(metavar="URL", help="An empty PostgreSQL database, in place of SQLite.")
]
ObjectsOption = Annotated[
    str | None, typer.Option(metavar="DIR|URL", help="A shared folder or s3://bucket/prefix for the stored files.")
]
