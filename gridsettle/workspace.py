"""A workspace, and the jobs of its settlement cycle.

Each method imports its own job, so that a command pays for no other.
"""

import sys
from collections.abc import Callable, Iterable, Mapping
from contextlib import closing
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from typing import TextIO

import polars as pl

from engine.problems import Refusal, refuse
from gridsettle.impact import Impact
from gridsettle.operations.arguments import PathLike, to_cents, to_day, to_days, to_paths
from gridsettle.operations.reading_ahead import reading_ahead
from gridsettle.operations.site import Site
from gridsettle.operations.spreading.crews import Spread
from gridsettle.operations.wall_clock import in_local_time
from gridsettle.reconciliation import Reconciliation
from gridsettle.results import BackedUp, Checked, Imported, JobDone, Progress, Settled, Verified, no_progress
from gridsettle.statement import Statement
from gridsettle.workspace_parts import Parts


class Workspace(Parts):
    """One operator's folder. `now` fixes the clock; `progress` is called as long work goes on."""

    def __init__(self, path: PathLike = ".", *, now: datetime | None = None, progress: Progress = no_progress) -> None:
        if now is not None and now.tzinfo is None:
            raise refuse(f"{now.isoformat()} has no offset from UTC")
        if now is not None:
            to_day(now.date())
        self._open(Site(Path(path).absolute(), now), progress)

    def _open(self, site: Site, progress: Progress) -> None:
        self.path, self._site, self._progress = site.root, site, progress

    def __repr__(self) -> str:
        return f"Workspace({str(self.path)!r})"

    def check(self) -> Checked:
        """Check the rules in the folder, and the EIDE profiles."""
        from gridsettle.operations.rule_history.history import check_draft

        return check_draft(self._site)

    def import_files(
        self, paths: PathLike | Iterable[PathLike], *, read_as: str | None = None, dry_run: bool = False
    ) -> Imported:
        """Import files or folders: all of them, or none. `read_as` names the list or input of plain tables.

        A dry run stores nothing, and gives a `preview` of what would change.
        """
        with reading_ahead(files := to_paths(paths)) as ahead:
            from gridsettle.operations import importing  # while the largest file is being read

            return importing.import_files(self._site, files, read_as, self._progress, dry_run=dry_run, ahead=ahead)

    def withdraw(self, *imports: int | PathLike) -> tuple[str, ...]:
        """Take back imports by number, or files by path or name. Runs that used them keep them."""
        from gridsettle.operations import withdrawing

        return withdrawing.withdraw(self._site, [str(each) for each in imports])

    def imports(self) -> pl.DataFrame:
        """Every file ever imported."""
        from gridsettle.operations import importing

        return in_local_time(self._site, importing.list_imports(self._site))

    def settle(self, day: date | str, run: str | None = None) -> Settled:
        """Settle a day and store the run. `run` is its kind; the default is the tariff's first."""
        from gridsettle.operations import settling

        return settling.settle(self._site, to_day(day), run, self._progress)

    def settle_days(
        self,
        first: date | str,
        last: date | str,
        run: str | None = None,
        *,
        workers: int | None = None,
        cluster: str | None = None,
        report: Callable[[date, Settled | Refusal], None] = lambda _day, _outcome: None,
    ) -> list[Settled]:
        """Settle `first` through `last`: here, on so many local `workers`, or on the Dask `cluster` at an address.

        `report` hears of each day in order. If any is refused, the others are settled before `Refusal` is raised.
        """
        from gridsettle.operations.spreading import ranges

        spread = Spread(workers, cluster)
        return ranges.settle_days(self._site, to_days(first, last), run, spread, self._progress, report)

    def runs(self) -> pl.DataFrame:
        from gridsettle.operations import recalling

        return in_local_time(self._site, recalling.list_runs(self._site))

    def statement(self, day: date | str, run: str | None = None, *, customer: str | None = None) -> Statement:
        """A stored run, by default the day's latest."""
        from gridsettle.operations import recalling

        return recalling.statement(self._site, to_day(day), run, customer)

    def whatif(
        self,
        first: date | str,
        last: date | str | None = None,
        *,
        rules: PathLike | None = None,
        parameters: Mapping[str, str] | None = None,
        as_of: date | str | None = None,
        workers: int | None = None,
        cluster: str | None = None,
    ) -> Impact:
        """Settle stored days again under the rules in this folder, or in the workspace `rules`. Nothing is stored.

        `parameters` overrides values, and `as_of` takes every rule as it is on that day. `workers` and `cluster` are as
        in `settle_days`.
        """
        from gridsettle.operations.comparing import whatif

        folder, when = None if rules is None else Path(rules), None if as_of is None else to_day(as_of)
        spread = Spread(workers, cluster)
        return whatif.whatif(self._site, to_days(first, last), folder, parameters or {}, when, self._progress, spread)

    def diff(
        self, day: date | str, from_run: str | None = None, to_run: str | None = None, *, customer: str | None = None
    ) -> pl.DataFrame:
        """Each input, rule and adjustment that differs between two runs, with the dollars due to it.

        The default is the day's latest run, from the one before it.
        """
        from gridsettle.operations.comparing import diffing

        return diffing.diff(self._site, to_day(day), from_run, to_run, customer, self._progress)

    def reconcile(
        self,
        statement: PathLike | pl.DataFrame,
        first: date | str,
        last: date | str | None = None,
        *,
        run: str | None = None,
        customer: str | None = None,
        only: Iterable[str] | None = None,
        tolerance: Decimal | int | str = 0,
        bill: str | None = None,
    ) -> Reconciliation:
        """Compare someone else's statement, as a CSV file or a frame, with our own. Nothing is stored."""
        from gridsettle.operations.comparing import reconciling

        codes = None if only is None else [only] if isinstance(only, str) else list(only)
        if codes == []:
            raise refuse("`only` names no charge type")
        scope = reconciling.Scope(run, customer, codes, to_cents(tolerance), bill)
        source = statement if isinstance(statement, pl.DataFrame) else Path(statement)
        return reconciling.reconcile(self._site, source, to_days(first, last), scope, self._progress)

    def reports(self) -> pl.DataFrame:
        """The reports that the tariff defines."""
        from gridsettle.operations import reporting

        return reporting.list_reports(self._site)

    def report(
        self, name: str, first: date | str, last: date | str | None = None, *, customer: str | None = None
    ) -> pl.DataFrame:
        """One of them, for a day or through `last`, under the input and rules that stand.

        A customer gets only what it may see.
        """
        from gridsettle.operations import reporting

        return reporting.report(self._site, name, to_days(first, last), customer)

    def watch(self, first: date | str, last: date | str | None = None) -> list[str]:
        """Open the cases and write the messages that the tariff's watches call for. Says what was done."""
        from gridsettle.operations.cases import watching

        return watching.watch_days(self._site, to_days(first, last))

    def timeline(self, day: date | str) -> pl.DataFrame:
        """The day's deadlines, statements, invoices and payments. A deadline lasts to the end of its date."""
        from gridsettle.operations import timelines

        return timelines.timeline(self._site.tariff(), to_day(day))

    def timeline_ics(self, day: date | str) -> bytes:
        """The same as an iCalendar file."""
        from gridsettle.operations import timelines

        return timelines.timeline_ics(self._site.tariff(), to_day(day), self._site.clock())

    def adjust(
        self,
        customer: str,
        amount: Decimal | int | str,
        reason: str,
        *,
        day: date | str | None = None,
        charge_type: str | None = None,
        reference: str = "",
    ) -> int:
        """Put so many dollars on the customer's next statement, or the next for `day`. Returns its number.

        With a `reference`, a retry is harmless.
        """
        from gridsettle.operations import adjusting

        wanted = None if day is None else to_day(day)
        return adjusting.adjust(self._site, customer, to_cents(amount), reason, wanted, charge_type, reference)

    def adjustments(self) -> pl.DataFrame:
        from gridsettle.operations import adjusting

        return in_local_time(self._site, adjusting.list_adjustments(self._site))

    def changes(self) -> pl.DataFrame:
        """The days that a resettlement would change, and by how much in all."""
        from gridsettle.operations import changes

        return changes.list_changes(self._site, self._progress)

    def notices(self, to: str | None = None) -> pl.DataFrame:
        from gridsettle.operations import notices

        return in_local_time(self._site, notices.list_notices(self._site, to))

    def run_due(
        self, *, report: Callable[[JobDone], None] = lambda _: None, stopping: Callable[[], bool] = lambda: False
    ) -> list[JobDone]:
        """One pass of the scheduler. `report` hears of each job as it ends; `stopping` is asked before each."""
        from gridsettle.operations.scheduling.passes import run_due

        attempts = []
        with closing(run_due(self._site, stopping)) as jobs:
            for done in jobs:
                report(done)
                attempts.append(done)
        return attempts

    def status(self) -> pl.DataFrame:
        """Jobs that have failed, are waiting or are due; refused files; changed days; and open deadlines."""
        from gridsettle.operations.scheduling.status import status

        return status(self._site)

    def verify(self) -> Verified:
        """Check every stored file, and replay every run."""
        from gridsettle.operations import verifying

        return verifying.verify(self._site, self._progress)

    def backup(self, path: PathLike) -> BackedUp:
        """Copy the whole workspace to a new file, which only its owner can read. Other jobs may go on meanwhile."""
        from gridsettle.operations.backups.saving import back_up

        return back_up(self._site, Path(path), self._progress)

    def test(
        self, features: PathLike | Iterable[PathLike] = (), *, out: TextIO | None = None, coverage: bool = False
    ) -> bool:
        """Run Gherkin scenarios, by default all of the workspace's, and report to `out`. True if all pass.

        With `coverage`, what they do not reach is listed too, and there must be none of it.
        """
        from gridsettle.scenarios.runner import run_tests

        return run_tests(self._site, to_paths(features), out or sys.stdout, coverage=coverage)


def workspace_on(site: Site, progress: Progress = no_progress) -> Workspace:
    """For a caller that keeps the store open between jobs."""
    workspace = Workspace.__new__(Workspace)
    workspace._open(site, progress)
    return workspace
