"""A run's lines in the order of a statement.

Most columns are the same for all the lines of a part, and two are twice as wide as their numbers mostly need. So the
lines are held and sorted in a narrow form, and are filled out last. That can be done a slice at a time.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial

import polars as pl

from engine.abreast import abreast
from engine.columns import is_short, positions
from engine.evaluation.column import Marks
from engine.formula.types import Type
from engine.keyed import ids
from engine.numbers import integers as whole
from engine.numbers.decimals import to_decimals
from engine.numbers.exact import Exact
from engine.ordering import order_of, ranks_of
from engine.settlement.lines import Lines
from engine.settlement.run import Settlement
from engine.tables import selected, taken, with_columns
from engine.tariff.model import DirectPart

PLACES = 9  # of a quantity or price as shown; an amount comes from the exact values
LINE_KEY = ("customer", "charge_type", "interval_start", "part", "item")
LINE_COLUMNS = pl.Schema(
    {
        **dict.fromkeys(("customer", "charge_type", "part", "item"), pl.Categorical()),
        **dict.fromkeys(("interval_start", "interval_end"), pl.Datetime("us", "UTC")),
        "method": pl.Categorical(),
        "quantity": pl.Decimal(38, PLACES),
        "unit": pl.Categorical(),
        "price": pl.Decimal(38, PLACES),
        "price_unit": pl.Categorical(),
        "marks": pl.Categorical(),
        "cents": pl.Int64(),
    }
)
_WORDS = ("charge_type", "part", "method", "unit", "price_unit", "marks")
_NUMBERS = ("quantity", "price")
_OWN = ("customer", "item", "interval_start", *_NUMBERS, "cents")
_MICRO = 10**6
_SHORT_DIGITS = 18  # the most that Parquet keeps in 64 bits

_Kind = tuple[str | int, ...]  # what lines share: the words, and their length in seconds


@dataclass(frozen=True)
class _Block:
    """Times are in seconds, and numbers in units of their last place. `#kind` is a position among `kinds`."""

    columns: dict[str, pl.Series]
    kinds: list[_Kind]


class Listing:
    def __init__(self, blocks: Sequence[_Block]) -> None:
        self._blocks = blocks

    @classmethod
    def of(cls, settled: Sequence[Lines], run: Settlement) -> "Listing":
        return cls([_block(lines, run) for lines in settled if len(lines.frame)])

    def plus(self, lines: pl.DataFrame) -> "Listing":
        """With a few more lines, which have `LINE_COLUMNS` and start and end on whole seconds."""
        if lines.is_empty():
            return self
        start, end = (lines[name].to_physical() // _MICRO for name in ("interval_start", "interval_end"))
        columns = {name: lines[name] for name in _OWN} | {"interval_start": start, "#kind": positions(len(lines))}
        columns |= {name: whole.narrowed(lines[name].to_physical()) for name in _NUMBERS}
        return Listing([*self._blocks, _Block(columns, selected(lines, _WORDS).with_columns(end - start).rows())])

    def __len__(self) -> int:
        return sum(len(block.columns["cents"]) for block in self._blocks)

    def table(self) -> pl.DataFrame:
        if not self._blocks:
            return LINE_COLUMNS.to_frame()
        return _filled_out(self._rows(self._order, self._kinds).lazy(), LINE_COLUMNS).collect(engine="in-memory")

    def packed(self) -> pl.LazyFrame:
        """The same rows, to be streamed to a file, in types that are quick to write and cast to `LINE_COLUMNS`."""
        if is_short(self) or not self._blocks:
            return self.table().lazy()
        words = {name: pl.Enum(self._kinds[name].unique().cast(pl.String).sort()) for name in _WORDS}
        short = [name for name in _NUMBERS if whole.bound(self._narrow[name]) < 10**_SHORT_DIGITS]
        schema = pl.Schema({**LINE_COLUMNS, **words, **dict.fromkeys(short, pl.Decimal(_SHORT_DIGITS, PLACES))})
        kinds = self._kinds.cast(pl.Schema(words))
        rows = pl.LazyFrame([self._order]).map_batches(
            lambda some: self._rows(some.to_series(), kinds),
            schema={**self._narrow.schema, **kinds.schema},
            streamable=True,
        )
        return _filled_out(rows, schema)

    @cached_property
    def _kinds(self) -> pl.DataFrame:
        schema = pl.Schema({**dict.fromkeys(_WORDS, pl.Categorical()), "seconds": pl.Int64()})
        return pl.DataFrame([kind for block in self._blocks for kind in block.kinds], schema, orient="row")

    @cached_property
    def _narrow(self) -> pl.DataFrame:
        columns = {name: [block.columns[name] for block in self._blocks] for name in _OWN}
        columns |= {name: whole.alike(columns[name]) for name in _NUMBERS}
        columns["#kind"], earlier = [], 0
        for block in self._blocks:
            columns["#kind"].append(block.columns["#kind"] + earlier)
            earlier += len(block.kinds)
        # Picking from many chunks is slow.
        joined = abreast(len(self), (partial(pl.concat, parts, rechunk=True) for parts in columns.values()))
        return pl.DataFrame(dict(zip(columns, joined, strict=True)))

    @cached_property
    def _order(self) -> pl.Series:
        def ranks(name: str) -> tuple[pl.Series, int]:
            if name in _OWN:
                return ranks_of(narrow[name])
            of_kinds, count = ranks_of(kinds[name])
            return of_kinds[narrow["#kind"]], count

        narrow, kinds = self._narrow, self._kinds
        return order_of(abreast(len(self), (partial(ranks, name) for name in LINE_KEY)))

    def _rows(self, order: pl.Series, kinds: pl.DataFrame) -> pl.DataFrame:
        own = taken(self._narrow, order)
        return with_columns(own, *taken(kinds, own["#kind"]))


def _filled_out(rows: pl.LazyFrame, schema: pl.Schema) -> pl.LazyFrame:
    start = pl.col("interval_start")
    times = {"interval_start": start, "interval_end": start + pl.col("seconds")}
    # Widening cannot wrap, and is several times quicker unchecked.
    return rows.with_columns(
        *(pl.col(name).cast(pl.Int128, wrap_numerical=True).reinterpret(dtype=schema[name]) for name in _NUMBERS),
        **{name: (seconds * _MICRO).cast(schema[name]) for name, seconds in times.items()},
    ).select(schema.names())


def _block(lines: Lines, run: Settlement) -> _Block:
    frame, part = lines.frame, lines.part
    if isinstance(part, DirectPart):
        quantity, price = part.quantity.type, part.price.type if part.price else None
    else:
        quantity, price = run.tariff.methods[lines.method].required_on(frame.days.last).rule.weight.type, None
    marks, kind = _marks(lines.marks, run.marks, len(frame))
    numbers = {"quantity": partial(_shown, lines.quantities, quantity), "price": partial(_no_prices, len(frame))}
    if price and lines.prices is not None:
        numbers["price"] = partial(_shown, lines.prices, price)
    columns = {
        "customer": ids(lines.customers),
        "item": ids(lines.items()),
        "interval_start": frame.rows["t"],
        **dict(zip(numbers, abreast(len(frame), numbers.values()), strict=True)),
        "cents": lines.cents,
        "#kind": kind,
    }
    words = lines.code, part.name, lines.method, quantity.unit.symbol, price.unit.symbol if price else ""
    return _Block(columns, [(*words, text, frame.local_time.step(frame.grain, frame.days)) for text in marks])


def _shown(values: Exact, its: Type) -> pl.Series:
    """In units of the last place. Null where that has over 38 digits."""
    units = values.scaled(Fraction(10**PLACES) / its.unit.size).rounded().numerator
    return units if units.dtype == pl.Int64 else to_decimals(Exact(units), 0).to_physical()


def _no_prices(length: int) -> pl.Series:
    return pl.Series([None], dtype=pl.Int64).new_from_index(0, length)


def _marks(bits: pl.Series | None, marks: Marks, length: int) -> tuple[list[str], pl.Series]:
    """The distinct texts, and each line's position among them."""
    if bits is None:
        return [""], pl.Series([0], dtype=pl.UInt32).new_from_index(0, length)
    distinct = bits.unique().sort()
    return list(map(marks.text, distinct)), distinct.search_sorted(bits)
