"""Long inputs cut down to one customer's rows, for work that is not expected to need anyone else's."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import cast

import polars as pl

from engine.intake.holdings import Holdings
from engine.intake.pieces import layout_of
from engine.intake.readings import Readings, resolve
from engine.intake.tag_history import APPROVED, tag_rule
from engine.keyed import all_at, distinct, ids
from engine.local_time import Days
from engine.tariff.model import Input

LONG = 50_000  # readings of one input on one day


class BeyondExcerpt(Exception):
    """A formula asked for a reading that was left out, so the input must be read whole."""

    def __init__(self, name: str) -> None:
        self.name = name


@dataclass(frozen=True, eq=False, kw_only=True)
class Excerpt(Readings):
    """It knows every key and never answers for one whose rows it lacks, so no formula can tell it from the whole."""

    name: str
    members: pl.Series  # whose rows it has; named for their dimension
    everyone: pl.DataFrame

    @cached_property
    def keys(self) -> pl.DataFrame:
        return self.everyone

    def covered(self, rows: pl.DataFrame, column: str) -> pl.DataFrame:
        return rows.filter(rows[column].is_in(self.members.implode()))

    def find(self, keys: pl.DataFrame, times: pl.Series | None = None) -> pl.Series:
        places = super().find(keys, times)
        if places.has_nulls() and not keys[self.members.name].is_in(self.members.implode()).all():
            raise BeyondExcerpt(self.name)
        return places


class Excerpts(Holdings):
    """Other holdings, with the customer's rows alone of each long input that is not named in `whole`."""

    def __init__(self, holdings: Holdings, customer: str, whole: set[str]) -> None:
        vars(self).update(vars(holdings))  # so whatever either has read serves both
        self._customer, self._whole = customer, whole
        self._excerpts: dict[tuple[str, Days], Readings] = {}

    def series(self, series: Input, days: Days) -> Readings:
        if (series.name, days) not in self._excerpts:
            self._excerpts[series.name, days] = self._excerpt(series, days) or super().series(series, days)
        return self._excerpts[series.name, days]

    def _excerpt(self, series: Input, days: Days) -> Excerpt | None:
        if series.name in self._whole or (members := self._own(series)) is None:
            return None
        pieces = self._scheduled(series, days)
        if not pieces or any(piece.layout != layout_of(series) or not piece.cut for piece in pieces):
            return None
        cuts = [(piece, piece.cut(members)) for piece in pieces if piece.cut]
        if sum(cut.length for _, cut in cuts) < LONG or not _stand_alone([cut.rows for _, cut in cuts]):
            self._whole.add(series.name)
            return None
        own = [replace(piece, read=cut.rows.clone) for piece, cut in cuts if len(cut.rows)]
        readings = resolve(series, days, own, self.tariff.local_time)
        return Excerpt(
            **{field.name: getattr(readings, field.name) for field in fields(readings)},
            name=series.name,
            members=members,
            everyone=all_at(distinct(pl.concat([cut.everyone for _, cut in cuts])).to_frame(), 0),
        )

    def _own(self, series: Input) -> pl.Series | None:
        """What the customer owns on any day. None unless each member's readings are corrected by its own rows alone."""
        if len(series.type.dimensions) != 1 or series.replaces is not None or tag_rule(series):
            return None
        dimension = self.tariff.dimensions[series.type.dimensions[0]]
        if not dimension.owner or self.tariff.lists[dimension.list_name].daily:
            return None
        roster = self.whole_list(dimension.list_name)
        owners = cast(pl.Series, roster.attributes[dimension.owner])
        return ids(roster.rows["id"].filter(owners == self._customer), dimension.name)


def _stand_alone(tables: Sequence[pl.DataFrame]) -> bool:
    """How much of a reading an amount at an instant corrects depends on the lengths of everyone's readings."""
    return not any(APPROVED in table or (table["seconds"] == 0).any() for table in tables)
