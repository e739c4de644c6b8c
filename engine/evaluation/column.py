"""The value of a formula on each row of a frame."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from operator import or_
from threading import Lock
from typing import cast

import polars as pl

from engine.columns import nowhere, nulls, picked, positions, zeros
from engine.formula.types import Kind
from engine.keyed import ids
from engine.numbers.exact import Exact
from engine.tariff.model import Value


@dataclass(frozen=True, eq=False)
class Column:
    """Numbers and times are `Exact` (a time in hours since 1970); the rest are Boolean or Categorical."""

    data: Exact | pl.Series
    marks: pl.Series | None = None  # a bit for each of the evaluator's marks

    @classmethod
    def of(cls, kind: Kind, values: Sequence[Value | None]) -> "Column":
        if kind is Kind.TEXT:
            return cls(ids(cast(Sequence[str], values)))
        if kind is Kind.TRUTH:
            return cls(pl.Series(values, dtype=pl.Boolean))
        return cls(Exact.of(cast(Sequence[Fraction], values)))

    @classmethod
    def constant(cls, kind: Kind, value: Value | None, length: int) -> "Column":
        one = cls.of(kind, [value]).data
        if isinstance(one, Exact):
            return cls(Exact(one.numerator.new_from_index(0, length), one.denominator))
        return cls(one.new_from_index(0, length))

    @classmethod
    def stack(cls, kind: Kind, parts: Sequence["Column"]) -> "Column":
        if len(parts) <= 1:
            return parts[0] if parts else cls.of(kind, [])
        marks = pl.concat([part.bits for part in parts]) if any(part.marks is not None for part in parts) else None
        if isinstance(parts[0].data, Exact):
            return cls(Exact.stack([part.numbers for part in parts]), marks)
        return cls(pl.concat([part.series for part in parts]), marks)

    @classmethod
    def assemble(cls, kind: Kind, length: int, parts: Sequence[tuple[pl.Series, "Column"]]) -> "Column":
        """Each part put at its positions. Later parts cover earlier ones, and other rows are missing."""
        source, offset = nowhere(length), 0
        for places, _ in parts:
            source.scatter(places, positions(len(places)) + offset)
            offset += len(places)
        return cls.stack(kind, [part for _, part in parts]).gather(source)

    def __len__(self) -> int:
        return len(self.data)

    @property
    def numbers(self) -> Exact:
        return cast(Exact, self.data)

    @property
    def series(self) -> pl.Series:
        return cast(pl.Series, self.data)

    @property
    def bits(self) -> pl.Series:
        return zeros(len(self), pl.UInt64) if self.marks is None else self.marks

    def values(self) -> Sequence[Value | None]:
        return self.data.fractions() if isinstance(self.data, Exact) else self.data.to_list()

    def is_null(self) -> pl.Series:
        return self.data.is_null() if isinstance(self.data, Exact) else nulls(self.data)

    def has_nulls(self) -> bool:
        return self.data.has_nulls()

    def ranks(self) -> pl.Series:
        """Something that sorts as the values do."""
        return self.data.ranks() if isinstance(self.data, Exact) else self.data.cast(pl.String)

    def gather(self, places: pl.Series) -> "Column":
        data = self.data.gather(places) if isinstance(self.data, Exact) else picked(self.data, places)
        marks = None if self.marks is None else self.marks[places]
        return Column(data, marks.fill_null(0) if marks is not None and marks.has_nulls() else marks)

    def marked_like(self, *others: "Column") -> "Column":
        marks = [each.marks for each in (self, *others) if each.marks is not None]
        return Column(self.data, reduce(or_, marks) if marks else None)

    def marks_by(self, groups: pl.Series, count: int) -> pl.Series | None:
        if self.marks is None:
            return None
        if not self.marks.max():
            return zeros(count, pl.UInt64)
        marked = pl.DataFrame({"group": groups, "bits": self.marks}).filter(self.marks != 0)
        found = marked.group_by("group").agg(pl.col("bits").bitwise_or())
        return zeros(count, pl.UInt64).scatter(found["group"], found["bits"])


class Marks:
    """The caveats that can attach to a value, such as having come from a fallback."""

    def __init__(self) -> None:
        self._labels: list[str] = []
        self._lock = Lock()

    def on(self, rows: pl.Series, label: str) -> pl.Series:
        with self._lock:
            if label not in self._labels and len(self._labels) >= 63:
                label = "other marks"
            if label not in self._labels:
                self._labels.append(label)
        return rows.cast(pl.UInt64) * pl.Series([1 << self._labels.index(label)], dtype=pl.UInt64)

    def text(self, bits: int) -> str:
        return "; ".join(sorted(label for place, label in enumerate(self._labels) if bits >> place & 1))
