"""What other rules would have billed."""

from collections.abc import Mapping
from datetime import date

import polars as pl

from adapters.documents.wording import code_order
from engine.wording import counted

_MONEY = ("current", "previous", "amount")
COLUMNS = pl.Schema(
    {
        "operating_day": pl.Date(),
        **dict.fromkeys(("run", "customer", "charge_type"), pl.String()),
        **dict.fromkeys(_MONEY, pl.Decimal(38, 2)),
    }
)


class Impact:
    """Stored days, settled again. `changes` says in words what was tried. `Workspace.whatif` makes it."""

    def __init__(
        self,
        days: tuple[date, ...],
        table: pl.DataFrame,
        titles: Mapping[str, str],
        changes: tuple[str, ...],
        notices: tuple[str, ...],
    ) -> None:
        self.days, self.changes, self.notices = days, changes, notices
        self._table, self._titles = table, dict(titles)

    def __repr__(self) -> str:
        return f"<Impact on {counted(len(self.days), 'day')}>"

    def summary(self) -> pl.DataFrame:
        """A row for each day, customer and charge type. `amount` is `current` less the stored `previous`."""
        return self._table.clone()

    def totals(self) -> pl.DataFrame:
        """The same over all the days, with each charge type's title."""
        totals = self._table.group_by("customer", "charge_type").agg(pl.col(_MONEY).sum())
        order = pl.col("charge_type").cast(pl.Enum(sorted(totals["charge_type"].unique(), key=code_order)))
        title = pl.col("charge_type").replace_strict(self._titles, default="", return_dtype=pl.String)
        return totals.sort("customer", order).select("customer", "charge_type", title.alias("title"), *_MONEY)

    def html(self) -> str:
        """A report with charts, in one file that needs no other."""
        from adapters.impact_report import render

        return render(self.days, self._table, self.totals(), self.changes, self.notices)
