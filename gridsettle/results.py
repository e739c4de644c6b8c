"""What the jobs report back."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

Progress = Callable[[str, int, int], None]  # what is starting, how many steps are done, and how many there are


def no_progress(_what: str, _done: int, _total: int) -> None:
    """The default: work in silence."""


@dataclass(frozen=True, kw_only=True)
class Checked:
    """Rules that have no fault."""

    tariff: str
    files: int
    charge_types: int
    notices: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class AddedNetwork:
    number: int  # of its base case
    notices: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Imported:
    number: int | None  # None if nothing was new, or in a dry run
    files: tuple[str, ...]
    unchanged: tuple[str, ...]  # files that had been imported before
    days: tuple[date, ...]  # the operating days that the new files hold
    notices: tuple[str, ...]
    preview: tuple[str, ...] = ()  # of a dry run: lines on how the files were understood, and what they would change


@dataclass(frozen=True, kw_only=True)
class Settled:
    day: date
    run: str
    new: bool  # False if the run was there already, and nothing has changed
    lines: int
    amount: Decimal  # billed by this run: its total, less that of the run before
    notices: tuple[str, ...] = ()  # the tariff's warnings


@dataclass(frozen=True, kw_only=True)
class Verified:
    files: int
    runs: int


@dataclass(frozen=True, kw_only=True)
class BackedUp:
    files: int  # rules, settings and whatever else is kept beside the store
    stored_files: int
    size: int  # of the backup, in bytes
    notices: tuple[str, ...]  # what was left out


@dataclass(frozen=True, kw_only=True)
class JobDone:
    """One of the scheduler's attempts."""

    job: str
    succeeded: bool
    outcome: str
