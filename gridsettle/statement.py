"""A run's results."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from datetime import date, datetime
from functools import cache, partial
from typing import TYPE_CHECKING, TypeVar

import polars as pl
import polars.selectors as cs

from engine.explanation.charges import explain
from engine.explanation.tree import Explanation
from engine.numbers.decimals import show_money
from engine.problems import did_you_mean, refuse
from engine.settlement.run import Settlement
from engine.settlement.statements import LINE_KEY, TOTAL_KEY, difference
from engine.tariff.model import CUSTOMER
from gridsettle.operations.arguments import to_instant
from gridsettle.operations.settings import Operator

if TYPE_CHECKING:
    from gridsettle.operations.replaying import Replay

Result = TypeVar("Result")
Tables = tuple[pl.DataFrame, pl.DataFrame | None]  # of a run, and of the run before it


@dataclass(frozen=True)
class Figures:
    """Where a statement gets each thing, when it is first asked for."""

    totals: Callable[[], Tables]
    lines: Callable[[str | None], Tables]  # of at least this customer, or of all
    settlement: Callable[[], Settlement]
    replay: Replay | None = None  # of a stored run
    operator: Operator = field(default_factory=Operator)
    issued_at: datetime | None = None

    def worked(self, customer: str | None, codes: Collection[str], work: Callable[[Settlement], Result]) -> Result:
        """The result of `work` on a settlement that has at least the customer's lines of these charge types."""
        return self.replay.checked(customer, codes, work) if self.replay else work(self.settlement())


class Statement:
    """What one run bills, to everyone or to one customer. `calc` and `Workspace.statement` make it."""

    def __init__(
        self, day: date, run: str, figures: Figures, customer: str | None = None, notices: tuple[str, ...] = ()
    ) -> None:
        self.day, self.run, self.customer, self.notices = day, run, customer, notices
        self._figures, self._settlement = figures, cache(figures.settlement)
        if customer is not None:
            self._check_customer(customer)

    def __repr__(self) -> str:
        return f"<Statement {self.day} {self.run}{f' for {self.customer}' if self.customer else ''}>"

    def summary(self) -> pl.DataFrame:
        """A row for each customer and charge type. `amount` is `current` less `previous`; positive is owed."""
        return self._billed(self._figures.totals(), TOTAL_KEY)

    def detail(self) -> pl.DataFrame:
        """A row for each line."""
        zone = self._settlement().tariff.local_time.zone.key
        return self._billed(self._figures.lines(self.customer), LINE_KEY).with_columns(
            cs.datetime().dt.convert_time_zone(zone)
        )

    def titles(self) -> dict[str, str]:
        """Each charge type's title, by its code."""
        tariff = self._settlement().tariff
        adjustments = {code: rule.title for code, rule in tariff.adjustments.items()}
        return {code: charge.title for code, charge in tariff.charge_types.items()} | adjustments

    def document(self, format: str, *, detail: bool = False) -> bytes:
        """The statement as `pdf`, `xlsx` or `xml`. A workbook always has the lines and their determinants."""
        from gridsettle.operations.documents import statement_document

        return statement_document(self, self._figures, format, detail=detail)

    def explain(
        self,
        customer: str,
        charge_type: str,
        *,
        at: datetime | str | None = None,
        item: str | None = None,
        operator: bool = False,
        full: bool = False,
    ) -> Explanation:
        """Why the customer's lines are what they are. Only the `operator` view shows other customers' values."""
        if self.customer is not None and (operator or customer != self.customer):
            raise refuse(f"this statement is {self.customer}'s, and explains nothing of anyone else's")
        self._check_customer(customer)
        run = self._settlement()
        if charge_type in run.tariff.adjustments:
            return self._explain_adjustments(customer, charge_type)
        instant = None if at is None else to_instant(at, self.day, run.tariff.local_time)
        code, viewer = run.tariff.charge_type(charge_type).name, None if operator else customer
        work = partial(explain, customer=customer, code=code, at=instant, item=item, viewer=viewer, full=full)
        return self._figures.worked(customer, [code], work)

    def _explain_adjustments(self, customer: str, code: str) -> Explanation:
        lines = self._figures.lines(customer)[0].filter(customer=customer, charge_type=code)
        steps = tuple(
            Explanation(f"adjustment {number}", show_money(cents), steps=(Explanation("reason", reason),))
            for number, cents, reason in lines.select("item", "cents", "marks").iter_rows()
        )
        label = f"{customer} · {code} {self.titles()[code]} · {self.day}"
        return Explanation(label, show_money(sum(lines["cents"])), steps=steps or (Explanation("no line"),))

    def _check_customer(self, customer: str) -> None:
        # One that has left the list since the run before is still refunded.
        if any(totals is not None and customer in totals["customer"] for totals in self._figures.totals()):
            return
        run = self._settlement()
        known = set(run.holdings.whole_list(run.tariff.dimensions[CUSTOMER].list_name).rows["id"])
        if customer not in known:
            raise refuse(f"unknown customer {customer}", hint=did_you_mean(customer, known, list_up_to=0))

    def _billed(self, tables: Tables, key: tuple[str, ...]) -> pl.DataFrame:
        current, previous = tables
        if self.customer is not None:
            current = current.filter(customer=self.customer)
            previous = None if previous is None else previous.filter(customer=self.customer)
        table = difference(current, previous, key).with_columns(cs.categorical().cast(pl.String))
        return table.with_columns(operating_day=pl.lit(self.day), run=pl.lit(self.run)).select(
            "operating_day", "run", *table.columns
        )
