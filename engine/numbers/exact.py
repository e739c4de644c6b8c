"""A column of exact rational numbers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import lcm
from typing import Self

import polars as pl

from engine.columns import is_short, nulls, picked, zeros
from engine.numbers import integers as whole
from engine.numbers.integers import UNKNOWN, Integers

FEW_DENOMINATORS = 32


@dataclass(frozen=True, eq=False)
class Exact:
    """Integer numerators over one positive denominator, or over one per row after a division by data.

    A null numerator is a missing value, and makes whatever is computed from it missing too.
    """

    numerator: pl.Series
    denominator: Integers = 1
    limit: int = UNKNOWN  # which no numerator's size exceeds; it may be loose

    @classmethod
    def of(cls, values: Sequence[Fraction | None]) -> "Exact":
        numerators = whole.from_python([None if value is None else value.numerator for value in values])
        denominators = whole.from_python([1 if value is None else value.denominator for value in values])
        return cls(numerators, denominators).on_one_denominator()

    @classmethod
    def constant(cls, value: Fraction | int, length: int) -> Self:
        return cls(whole.filled(value.numerator, length), value.denominator)

    @classmethod
    def stack(cls, parts: Sequence["Exact"]) -> "Exact":
        if len(parts) <= 1:
            return parts[0] if parts else cls.constant(0, 0)
        shared = [part.denominator for part in parts if isinstance(part.denominator, int)]
        if len(shared) == len(parts):
            common = lcm(*shared)
            scaled = [
                part._column(whole.times(part.numerator, common // own))
                for part, own in zip(parts, shared, strict=True)
            ]
            return cls(pl.concat(whole.alike(scaled)), common)
        denominators = [part._column(part.denominator) for part in parts]
        return cls(pl.concat(whole.alike([part.numerator for part in parts])), pl.concat(whole.alike(denominators)))

    @classmethod
    def from_columns(cls, rows: pl.DataFrame) -> "Exact":
        """The inverse of `columns`."""
        return cls(whole.narrowed(rows["numerator"]), whole.narrowed(rows["denominator"])).on_one_denominator()

    def columns(self) -> list[pl.Series]:
        """The numbers as two columns that can travel in a table."""
        return [self.numerator.alias("numerator"), self._column(self.denominator).alias("denominator")]

    def __len__(self) -> int:
        return len(self.numerator)

    def fractions(self) -> list[Fraction | None]:
        pairs = zip(whole.to_python(self.numerator), whole.to_python(self._column(self.denominator)), strict=True)
        return [None if above is None else Fraction(above, below) for above, below in pairs]

    def is_null(self) -> pl.Series:
        return nulls(self.numerator)

    def has_nulls(self) -> bool:
        return self.numerator.has_nulls()

    def signs(self) -> pl.Series:
        return whole.signs(self.numerator)

    def is_zero(self) -> pl.Series:
        """False where the value is missing."""
        found = self.numerator == ("0" if whole.is_wide(self.numerator) else 0)
        return found.fill_null(False) if self.has_nulls() else found

    def gather(self, positions: pl.Series) -> "Exact":
        """The values at these rows; a null position gives a missing value."""
        if isinstance(self.denominator, int):
            worth_measuring = not is_short(positions) and len(self) <= 4 * len(positions)
            limit = self._size if worth_measuring else self.limit
            return Exact(picked(self.numerator, positions), self.denominator, limit)
        below, one = self.denominator[positions], "1" if whole.is_wide(self.denominator) else 1
        return Exact(self.numerator[positions], below.fill_null(one) if below.has_nulls() else below)

    def zero_where(self, chosen: pl.Series) -> "Exact":
        numerator = zeros(len(self), self.numerator.dtype).zip_with(chosen, self.numerator)
        return Exact(numerator, self.denominator, self.limit)

    def choose(self, chosen: pl.Series, other: "Exact") -> "Exact":
        """This value where `chosen` is true, the other where it is false, and missing where it is null."""
        positions = pl.int_range(len(self), eager=True) + (~chosen).cast(pl.Int64) * len(self)
        # Polars cannot index by an Int64 column that is all null.
        return Exact.stack([self, other]).gather(positions.cast(pl.UInt32))

    def __neg__(self) -> "Exact":
        return self._with(whole.minus(0, self.numerator), self.denominator)

    def __abs__(self) -> "Exact":
        return self._with(whole.times(self.numerator, self.signs()), self.denominator)

    def __add__(self, other: "Exact") -> "Exact":
        return self._term_by_term(whole.plus, other)

    def __sub__(self, other: "Exact") -> "Exact":
        return self._term_by_term(whole.minus, other)

    def __mul__(self, other: "Exact") -> "Exact":
        limit, below = self._size * other._size, whole.times(self.denominator, other.denominator)
        return self._with(whole.times(self.numerator, other.numerator, limit), below, limit)

    def __truediv__(self, other: "Exact") -> "Exact":
        """The quotient, or a missing value where the divisor is zero."""
        signs = other.signs()
        signs = signs.set(signs == 0, None) if (signs == 0).any() else signs
        size = other._column(whole.times(other.numerator, signs))
        size = size.zip_with(~nulls(signs), whole.filled(1, len(self)).cast(size.dtype))
        above = whole.times(whole.times(self.numerator, signs), other.denominator)
        divisor = int(size[0]) if len(size) and size.min() == size.max() else size
        return self._with(above, whole.times(self.denominator, divisor))

    def scaled(self, factor: Fraction) -> "Exact":
        factor = factor / self.denominator if isinstance(self.denominator, int) else factor
        below = 1 if isinstance(self.denominator, int) else self.denominator
        limit = self.limit * max(1, abs(factor.numerator))
        above = whole.times(self.numerator, factor.numerator, limit)
        return self._with(above, whole.times(below, factor.denominator), limit)

    def lesser(self, other: "Exact") -> "Exact":
        return self.choose((self - other).signs() <= 0, other)

    def greater(self, other: "Exact") -> "Exact":
        return self.choose((self - other).signs() >= 0, other)

    def floor(self) -> "Exact":
        return Exact(whole.narrowed(self._column(whole.floor_divide(self.numerator, self.denominator))))

    def rounded(self) -> "Exact":
        """The nearest whole numbers, a half going away from zero."""
        if isinstance(self.denominator, int) and self.denominator == 1:
            return self
        below = self.denominator
        if isinstance(below, int) and (near := whole.nearest(self.numerator, below, self.limit)) is not None:
            return Exact(near)
        signs = self.signs()
        doubled = whole.plus(whole.times(whole.times(self.numerator, signs), 2), self.denominator)
        size = whole.floor_divide(doubled, whole.times(self.denominator, 2))
        return Exact(whole.narrowed(self._column(whole.times(size, signs))))

    def whole_numbers(self) -> pl.Series:
        """The rounded values as Int64. Raises OverflowError if one does not fit."""
        numbers = whole.narrowed(self.rounded().numerator)
        if numbers.dtype != pl.Int64:
            raise OverflowError
        return numbers

    def ranks(self) -> pl.Series:
        """Integers that sort, and tie, as the values do."""
        if isinstance(self.denominator, int) and not whole.is_wide(self.numerator):
            return self.numerator
        values = self.fractions()
        rank = {value: place for place, value in enumerate(sorted({each for each in values if each is not None}))}
        return pl.Series([None if value is None else rank[value] for value in values], dtype=pl.Int64)

    def sum_by(self, groups: pl.Series, count: int) -> "Exact":
        """The sum of each group numbered below `count`: zero if it is empty, missing if a term is."""
        terms = self.on_one_denominator()
        if isinstance(terms.denominator, int):
            return Exact(whole.sum_by(terms.numerator, groups, count), terms.denominator)
        pairs = pl.DataFrame({"group": groups, "below": terms.denominator}).unique()
        if pairs["group"].is_unique().all():
            below = whole.filled(1, count).cast(terms.denominator.dtype).scatter(pairs["group"], pairs["below"])
            return Exact(whole.sum_by(terms.numerator, groups, count), below)
        # Unlike denominators multiply past any fixed width within a few terms.
        totals: list[Fraction | None] = [Fraction(0)] * count
        for group, value in zip(groups, terms.fractions(), strict=True):
            total = totals[group]
            totals[group] = None if value is None or total is None else total + value
        return Exact.of(totals)

    def sum_runs(self, ends: pl.Series) -> "Exact | None":
        """The sum of the rows through each of these, since the one before. None if there is no quick way to it."""
        width = whole.width_for(whole.bound(self.numerator) * len(self))
        if not isinstance(self.denominator, int) or self.has_nulls() or width == pl.String:
            return None
        return Exact(whole.sum_runs(self.numerator.cast(width), ends), self.denominator)

    def on_one_denominator(self) -> "Exact":
        """The same values over a shared denominator, if a small one exists."""
        below = self.denominator
        if isinstance(below, int):
            return self
        if below.min() == below.max():
            return Exact(self.numerator, int(below[0]) if len(below) else 1)
        distinct = below.unique()
        if len(distinct) > FEW_DENOMINATORS:
            return self
        common = lcm(*map(int, distinct))
        if common > whole.bound(distinct) * 10**9:
            return self
        return Exact(self._column(whole.times(self.numerator, whole.floor_divide(common, below))), common)

    @cached_property
    def _size(self) -> int:
        """A limit of at least 1, so that a product's also covers its operands."""
        if self.limit < UNKNOWN or self.numerator.dtype != pl.Int64:
            return max(1, self.limit)
        return max(1, whole.bound(self.numerator))

    def _term_by_term(self, operation: Callable[[Integers, Integers, int], Integers], other: "Exact") -> "Exact":
        mine, theirs = self.denominator, other.denominator
        if isinstance(mine, int) and isinstance(theirs, int):
            common = lcm(mine, theirs)
            limit = self._size * (common // mine) + other._size * (common // theirs)
            left = whole.times(self.numerator, common // mine, limit)
            right = whole.times(other.numerator, common // theirs, limit)
            return self._with(operation(left, right, limit), common, limit)
        if isinstance(mine, pl.Series) and isinstance(theirs, pl.Series) and mine.equals(theirs, check_dtypes=True):
            return self._with(operation(self.numerator, other.numerator, UNKNOWN), mine)
        left, right = whole.times(self.numerator, theirs), whole.times(other.numerator, mine)
        return self._with(operation(left, right, UNKNOWN), whole.times(mine, theirs))

    def _column(self, values: Integers) -> pl.Series:
        return whole.filled(values, len(self))

    def _with(self, numerator: Integers, denominator: Integers, limit: int = UNKNOWN) -> "Exact":
        result = Exact(self._column(numerator), denominator, min(limit, UNKNOWN))
        # Lowest terms usually bring an outsize column back to a width that Polars can work on.
        return Exact.of(result.fractions()) if whole.is_wide(numerator) or whole.is_wide(denominator) else result
