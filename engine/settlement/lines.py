"""The lines of one part of one charge type on one day."""

from dataclasses import dataclass, field
from fractions import Fraction

import polars as pl

from engine.evaluation.column import Column
from engine.evaluation.frame import Frame
from engine.formula.nodes import Member
from engine.grains import Grain
from engine.keyed import Index
from engine.numbers.exact import Exact
from engine.problems import refuse
from engine.tables import with_columns
from engine.tariff.model import CUSTOMER, PAYER, DirectPart, Part


@dataclass(frozen=True, eq=False)
class Lines:
    """A line for each row of the frame. Positive cents are owed by the customer."""

    code: str
    part: Part
    frame: Frame
    customers: pl.Series
    cents: pl.Series
    quantities: Exact  # for a share of a pool, the customer's weight
    prices: Exact | None
    marks: pl.Series | None
    method: str  # the part's own, or a fallback
    _sums: dict[Grain, tuple[pl.DataFrame, Column]] = field(default_factory=dict, repr=False)

    def per(self, grain: Grain) -> tuple[pl.DataFrame, Column]:
        """Dollars for each key and interval of a grain no finer than the lines'. `customer` is who pays."""
        if grain not in self._sums:
            keys = self.frame.keys([name for name in self.frame.rows.columns if name != "t"], grain)
            customers, dollars = self.customers, Column(Exact(self.cents, 100), self.marks)
            if grain != self.frame.grain:
                index = Index(keys, grain.seconds or 1)
                keys, cell = index.slots()
                dollars = Column(dollars.numbers.sum_by(cell, len(keys)), dollars.marks_by(cell, len(keys)))
                customers = customers[index.examples]
            self._sums[grain] = with_columns(keys, customers.alias(CUSTOMER)), dollars
        return self._sums[grain]

    def fewest(self) -> tuple[pl.DataFrame, Column]:
        """The shortest sums by `per` that are at hand."""
        return min(self._sums.values(), key=lambda sums: len(sums[0]), default=None) or self.per(self.frame.grain)

    @property
    def item_dimensions(self) -> list[str]:
        return item_dimensions(self.part)

    def items(self) -> pl.Series:
        if len(self.item_dimensions) == 1:
            return self.frame.rows[self.item_dimensions[0]].alias("item")
        parts = [pl.col(name).cast(pl.String) for name in self.item_dimensions]
        item = pl.concat_str(parts, separator="/") if parts else pl.repeat("", pl.len())
        return self.frame.rows.select(item.cast(pl.Categorical).alias("item")).to_series()


def item_dimensions(part: Part) -> list[str]:
    """What tells a customer's lines in one interval apart."""
    payer = part.to if isinstance(part, DirectPart) else None
    implied = (PAYER, CUSTOMER) if payer is None or isinstance(payer, Member) else (PAYER,)
    return [name for name in part.dimensions if name not in implied]


def to_cents(dollars: Exact, part: Part) -> pl.Series:
    try:
        return dollars.scaled(Fraction(100)).whole_numbers()
    except OverflowError:
        raise refuse("an amount is beyond 90 quadrillion dollars", part.place, "Check its inputs and units.") from None
