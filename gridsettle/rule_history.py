"""Changes to the rules: their way to publication, and their history."""

from datetime import date

import polars as pl

from engine.problems import refuse
from engine.protocol import case as engine_case
from gridsettle.impact import Impact
from gridsettle.operations.arguments import to_days
from gridsettle.operations.cases.reserved import APPROVE, REJECT, WITHDRAW
from gridsettle.operations.cases.views import Case, case_view
from gridsettle.operations.rule_history import backdating, deciding, history, proposing
from gridsettle.operations.site import Site
from gridsettle.operations.wall_clock import in_local_time
from gridsettle.results import Progress


class RuleHistory:
    """A change is a case of the protocol `rule-change`. Callers vouch for `by`, the id of the person who acts."""

    def __init__(self, site: Site, progress: Progress) -> None:
        self._site, self._progress = site, progress

    def status(self) -> pl.DataFrame:
        """The rules in the folder that differ from those last published, each with the days on which it does."""
        return history.draft_changes(self._site)

    def propose(self, reason: str, *, by: str, first: date | str | None = None, last: date | str | None = None) -> Case:
        """Check the rules in the folder, run their scenarios, and try them on these days or on last month."""
        if first is None and last is not None:
            raise refuse("`last` needs a `first` day")
        days = None if first is None else to_days(first, last)
        return self._view(proposing.propose(self._site, by, reason, days, self._progress))

    def approve(self, case: str, comment: str = "", *, by: str) -> Case:
        return self._view(deciding.decide(self._site, case, APPROVE, by, comment))

    def reject(self, case: str, comment: str, *, by: str) -> Case:
        return self._view(deciding.decide(self._site, case, REJECT, by, comment))

    def withdraw(self, case: str, comment: str = "", *, by: str) -> Case:
        return self._view(deciding.decide(self._site, case, WITHDRAW, by, comment))

    def publish(self, case: str, *, by: str) -> Case:
        """Put the proposed rules in force. Each applies from the date that it gives."""
        return self._view(deciding.publish(self._site, case, by))

    def edits(self, case: str) -> str:
        """What the change does to the files, as a unified diff."""
        return history.edits(self._site, case)

    def scenarios(self, case: str) -> str:
        """The report of its scenarios, as they ran when it was proposed."""
        return history.scenario_report(self._site, case)

    def impact(self, case: str) -> Impact:
        """As it was worked out when the change was proposed."""
        return history.impact(self._site, case)

    def backdated(self, case: str, *, resettle: bool = False) -> pl.DataFrame:
        """The settled days whose amounts it changes. Once it is published, `resettle` has them resettled."""
        return backdating.backdated(self._site, case, self._progress, resettle=resettle)

    def history(self, rule: str | None = None, *, unpublished: bool = False) -> pl.DataFrame:
        """Who changed what, when and why: a row for each rule in each change."""
        return in_local_time(self._site, history.history(self._site, rule, unpublished=unpublished))

    def _view(self, case: engine_case.Case) -> Case:
        return case_view(case, self._site.clock())
