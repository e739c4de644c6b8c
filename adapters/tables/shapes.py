"""What a table is expected to hold, which is how its header is found and its cells are understood."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, auto
from typing import TYPE_CHECKING
from zoneinfo import ZoneInfo

from engine.grains import HOUR, TIMELESS
from engine.problems import Place
from engine.units import ENERGY, MONEY, POWER, PURE, Unit

if TYPE_CHECKING:  # a table can then be read while the rule language is still being imported
    from engine.tariff.model import AttributeColumn, Input, ListTable, Tariff

START, END, VALUE, UNIT = "interval_start", "interval_end", "value", "unit"
STATEMENT = "their statement"  # what a profile for `reconcile` holds; no list or input can have this name


class Holds(Enum):
    ID = auto()
    TEXT = auto()
    NUMBER = auto()
    TIME = auto()
    DATE = auto()
    TRUTH = auto()


@dataclass(frozen=True)
class Column:
    holds: Holds
    unit: Unit | None = None  # None for dollars, alone or per whatever is traded
    choices: tuple[str, ...] = ()


@dataclass(frozen=True)
class Shape:
    name: str
    columns: Mapping[str, Column]
    needed: tuple[str, ...] = ()
    zone: ZoneInfo | None = None  # of times that state none; without it they are left as written
    series: Input | None = None
    declared: bool = True  # by a tariff. Otherwise `columns` are only those that the table may have.
    once_each: bool = False  # whether a repeated row must be dropped here, since its consumer would count it twice
    stands_alone: bool = False  # whether its consumer rejects a faulty row alone, by the first of `columns`

    def holding(self, *kinds: Holds) -> list[str]:
        return [name for name, column in self.columns.items() if column.holds in kinds]


def shape_of(tariff: Tariff, name: str) -> Shape:
    if name in tariff.lists:
        return _list_shape(tariff.lists[name], tariff.local_time.zone)
    return _series_shape(tariff, tariff.inputs[name])


def statement_shape(tariff: Tariff) -> Shape:
    """Someone else's statement, as a series of hourly or finer amounts."""
    from engine.formula.types import Kind, Timing, Type
    from engine.tariff.model import Input

    own = Type(Kind.NUMBER, MONEY, ("customer", "charge_type", "item"), HOUR, Timing.FLOW)
    return _series_shape(tariff, Input(STATEMENT, STATEMENT, Place(STATEMENT), own))


def _series_shape(tariff: Tariff, series: Input) -> Shape:
    choices = {name: dimension.members for name, dimension in tariff.dimensions.items()}
    times = [] if series.type.grain == TIMELESS else [START, END]
    columns = {
        **{each: Column(Holds.ID, choices=choices.get(each, ())) for each in series.type.dimensions},
        **dict.fromkeys(times, Column(Holds.TIME)),
        VALUE: Column(Holds.NUMBER, series.type.unit),
        UNIT: Column(Holds.TEXT),
    }
    return Shape(series.name, columns, (*series.type.dimensions, *times[:1], VALUE), tariff.local_time.zone, series)


def _list_shape(declared: ListTable, zone: ZoneInfo) -> Shape:
    dates = [declared.dated_by] if declared.dated_by else [] if declared.daily else ["from", "to"]
    columns = {
        declared.id: Column(Holds.ID),
        **{name: _attribute(its, is_alias=name == declared.alias) for name, its in declared.attributes.items()},
        **dict.fromkeys(dates, Column(Holds.DATE)),
    }
    needed = [name for name, its in declared.attributes.items() if not its.optional and its.default is None]
    return Shape(declared.name, columns, (declared.id, *needed), zone, stands_alone=declared.daily)


def _attribute(attribute: AttributeColumn, *, is_alias: bool) -> Column:
    own = attribute.type
    if own.refers_to or own.choices or is_alias:
        return Column(Holds.ID, choices=tuple(own.choices))
    return Column(Holds[own.kind.name], own.unit)


_IDS = (
    *("bid", "customer", "right", "source", "sink", "period", "branch", "from_bus", "to_bus", "flowgate"),
    *("contingency", "hub", "bus", "point", "invoice", "charge_type"),
)
_UNDECLARED = {
    **dict.fromkeys(_IDS, Column(Holds.ID)),
    **dict.fromkeys(("side", "kind", "stage", "network", "reference", "reason", "status"), Column(Holds.TEXT)),
    **dict.fromkeys(("mw", "min_mw", "max_mw", "cap_mw", "capacity", "rating", "trm"), Column(Holds.NUMBER, POWER)),
    **dict.fromkeys(("reactance", "tap", "x_factor", "coefficient", "weight"), Column(Holds.NUMBER, PURE)),
    **dict.fromkeys(("price", "amount", "current", "previous"), Column(Holds.NUMBER)),
    **dict.fromkeys(("date", "day", "operating_day"), Column(Holds.DATE)),
    "quantity": Column(Holds.NUMBER, ENERGY),
    START: Column(Holds.TEXT),
}
_ONCE_EACH = ("bids", "rights", "branches", "flowgates", "flexibility", "hubs", "periods")


def undeclared_shape(name: str) -> Shape:
    """For the tables that no tariff declares: those of networks, rights auctions and statements."""
    return Shape(name, _UNDECLARED, declared=False, once_each=name in _ONCE_EACH, stands_alone=name == "bids")


def payments_shape() -> Shape:
    columns = {name: _UNDECLARED[name] for name in ("customer", "amount", "reference", "invoice", "date")}
    return Shape("payments", columns, ("customer", "amount", "reference"), declared=False)
