"""Records that grow for years, read a page at a time."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

import polars as pl
import sqlalchemy
from sqlmodel import Session, false, func, select, tuple_

from gridsettle.operations.arguments import check_order
from gridsettle.operations.site import Site


@dataclass(frozen=True)
class Listing:
    """The rows of one stored table that meet some conditions. `table` gives them in the order of their `key`."""

    site: Site
    key: Sequence[Any]
    conditions: Sequence[Any]
    table: Callable[..., pl.DataFrame]  # of a session and conditions

    @cached_property
    def count(self) -> int:
        with self.site.database.reading() as session:
            return int(session.exec(select(func.count(self.key[0])).where(*self.conditions)).one())

    def rows(self, offset: int = 0, limit: int | None = None, *, newest_first: bool = False) -> pl.DataFrame:
        with self.site.database.reading() as session:
            found = self.table(session, *self.conditions, *self._bounds(session, offset, limit, newest_first))
        return found.reverse() if newest_first else found

    def _bounds(self, session: Session, offset: int, limit: int | None, newest_first: bool) -> list[Any]:
        order = (each.desc() if newest_first else each for each in self.key)
        query = sqlalchemy.select(*self.key).where(*self.conditions).order_by(*order).offset(offset).limit(limit)
        if not (keys := [tuple(each) for each in session.connection().execute(query)]):
            return [false()]
        low, high = (keys[-1], keys[0]) if newest_first else (keys[0], keys[-1])
        return [tuple_(*self.key) >= low, tuple_(*self.key) <= high]


def within(column: Any, first: date | None, last: date | None) -> list[Any]:
    """The conditions for a range, either end of which may be open."""
    check_order(first, last)
    return [*([] if first is None else [column >= first]), *([] if last is None else [column <= last])]
