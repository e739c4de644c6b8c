"""Replaying a stored run from what it pinned, and holding the replay to the record."""

from collections.abc import Callable, Collection
from functools import cache, cached_property
from typing import TypeVar

import polars as pl

from engine.intake.excerpts import BeyondExcerpt, Excerpts
from engine.intake.holdings import Holdings
from engine.problems import Problem, Refusal
from engine.settlement.replay import RECORD_COLUMNS, CustomerReplay
from engine.settlement.run import Settlement
from engine.settlement.statements import totals_table
from gridsettle.operations.rule_sources import charges_of
from gridsettle.operations.site import Site
from gridsettle.store.inputs import StoredShelf
from gridsettle.store.objects import Objects
from gridsettle.store.runs import stored_part, stored_rules
from gridsettle.store.tables import RunRow

Result = TypeVar("Result")


class _ReadOnce(Objects):
    """Each part of a charge type is cut from the same file, which need be fetched and checked only once."""

    def __init__(self, objects: Objects) -> None:
        vars(self).update(vars(objects))
        self._get = cache(objects.get)

    def get(self, digest: str) -> bytes:
        return self._get(digest)


class Replay:
    def __init__(self, site: Site, run: RunRow, totals: pl.DataFrame) -> None:
        self._site, self._run, self._totals = site, run, totals
        self._lines = _ReadOnce(site.objects)
        self._whole_inputs: set[str] = set()
        self._latest: tuple[str, CustomerReplay] | None = None

    @cached_property
    def settlement(self) -> Settlement:
        """Of everyone's lines. It works out nothing until it is asked."""
        site, run = self._site, self._run
        tariff = charges_of(run.tariff, stored_rules(site.objects, run), passed=site.passed_rules)
        return Settlement(Holdings(tariff, StoredShelf.pinned(site.database, site.objects, run.id)), run.day, run.kind)

    def checked(self, customer: str | None, codes: Collection[str], work: Callable[[Settlement], Result]) -> Result:
        """The result of `work` on a replay that gives the stored totals of these charge types, or the customer's."""
        while customer is not None:
            try:
                return work(self._held_to_record(self._for(customer), customer, codes))
            except BeyondExcerpt as beyond:
                self._whole_inputs.add(beyond.name)
                self._latest = None
        return work(self._held_to_record(self.settlement, None, codes))

    def _for(self, customer: str) -> CustomerReplay:
        if not self._latest or self._latest[0] != customer:
            run, holdings = self._run, Excerpts(self.settlement.holdings, customer, self._whole_inputs)
            self._latest = customer, CustomerReplay(holdings, run.day, run.kind, customer, self._part)
        return self._latest[1]

    def _part(self, code: str, part: str) -> pl.DataFrame:
        return stored_part(self._lines, self._run, code, part, RECORD_COLUMNS)

    def _held_to_record(self, replay: Settlement, customer: str | None, codes: Collection[str]) -> Settlement:
        """An explanation that does not lead to the bill would mislead whoever checks it."""
        wanted = pl.col("charge_type").is_in(list(codes)) & (customer is None or pl.col("customer") == customer)
        again = totals_table([lines for code in codes for lines in replay.lines(code, replay.day)])
        if not again.filter(wanted).equals(self._totals.filter(wanted)):
            raise Refusal(differs(self._run))
        return replay


def differs(run: RunRow) -> Problem:
    cause = f"replaying the {run.name} run of {run.day} does not give its stored lines"
    return Problem(cause, hint=f"It was settled by gridsettle {run.settled_by}. Its statement is what was billed.")
