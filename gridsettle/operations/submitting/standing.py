"""What stands for one customer on one day, of what it may send."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime
from functools import partial

import polars as pl

from engine.evaluation.evaluator import Evaluator
from engine.formula.types import Kind
from engine.intake.holdings import Holdings
from engine.intake.owners import Owners
from engine.local_time import period_of
from engine.metering.rulings import as_written
from engine.problems import refuse
from engine.tariff.model import Input, ListTable, Tariff
from engine.units import POWER
from gridsettle.authoring.blanks import MOST_ROWS, blank_table, keys_for
from gridsettle.operations.site import Site
from gridsettle.operations.submitting.closing import Close, Closes
from gridsettle.operations.submitting.list_rows import ListRows, Standing
from gridsettle.operations.submitting.readings import own_readings
from gridsettle.operations.submitting.sending import Sent, send_rows
from gridsettle.store.inputs import StoredShelf


def check_in_force(tariff: Tariff, day: date) -> None:
    if not tariff.first_day <= day <= tariff.last_day:
        raise refuse(f"{tariff.name} is not in force on {day}")


def quantity_of(declared: ListTable | None) -> str | None:
    """The attribute whose zero withdraws a row of a daily list: its one needed number of MW."""
    columns = declared.attributes.items() if declared and declared.daily else ()
    found = [
        name for name, its in columns if its.type.kind is Kind.NUMBER and its.type.unit == POWER and not its.optional
    ]
    return found[0] if len(found) == 1 else None


class Holder:
    """The input as some customers see it. None, for staff, is everyone's."""

    def __init__(self, site: Site, customers: Sequence[str] | None) -> None:
        self._site, self._customers, self.tariff = site, customers, site.tariff()
        whole = StoredShelf.standing(site.database, site.objects)
        self._shelf = whole if customers is None else own_readings(self.tariff, whole, customers)
        self.holdings = Holdings(self.tariff, self._shelf)
        self.closes, self.now = Closes(self.holdings), int(site.clock().timestamp())
        self.members = self.holdings.members if customers is None else partial(Owners(self.holdings).members, customers)

    def blank(self, name: str, day: date) -> pl.DataFrame:
        check_in_force(self.tariff, day)
        return blank_table(Evaluator(self.holdings), name, day, self.members)

    def keys(self, series: Input, day: date) -> pl.DataFrame | None:
        """Those that the input is for."""
        return keys_for(series, Evaluator(self.holdings), period_of(series.type.grain, day), MOST_ROWS, self.members)

    def readings(self, series: Input, day: date) -> pl.DataFrame:
        """Its dimensions as text, `t` and `value`, in order. An interval that is only partly read has no value."""
        check_in_force(self.tariff, day)
        found, names = self.holdings.series(series, period_of(series.type.grain, day)), series.type.dimensions
        rows = found.rows.select(pl.col(names).cast(pl.String), "t")
        return rows.with_columns(value=as_written(series, found.values)).sort(*names, "t")

    def rows(self, name: str, day: date, offset: int = 0, limit: int | None = None) -> tuple[list[Standing], int]:
        """In the form in which they are sent, and how many there are in all."""
        check_in_force(self.tariff, day)
        if declared := self.tariff.lists.get(name):
            found = ListRows(self._site, self.holdings, self._shelf, self._customers or ()).standing(declared, day)
            return list(found.values())[offset:][:limit], len(found)
        readings = self.readings(self.tariff.inputs[name], day)
        return list(self._as_rows(name, day, readings.slice(offset, limit))), len(readings)

    def moment(self, close: Close | None) -> datetime | None:
        return self.tariff.local_time.moment(close.at) if close else None

    def is_open(self, row: Standing) -> bool:
        return not (row.close and row.close.is_past(self.now))

    def _as_rows(self, name: str, day: date, readings: pl.DataFrame) -> Iterator[Standing]:
        for *keys, t, value in readings.iter_rows():
            cells = dict(zip(readings.columns, keys, strict=False))
            cells["interval_start"] = self.tariff.local_time.moment(t).isoformat()
            cells["value"] = "" if value is None else f"{value:f}".rstrip("0").rstrip(".")
            closes = self.closes.of(name, day, t)
            yield Standing(cells, None, closes[-1] if closes else None)


def withdraw_rows(site: Site, user: str, customer: str, name: str, day: date, ids: Sequence[str]) -> Sent:
    """By sending each again with no MW."""
    holder = Holder(site, [customer])
    declared = holder.tariff.lists.get(name)
    if not declared or not (quantity := quantity_of(declared)):
        raise refuse(f"rows of {name} cannot be withdrawn", hint="Send new ones in their place.")
    standing = {row.cells[declared.id]: row.cells for row in holder.rows(name, day)[0]}
    for id_ in (each for each in ids if each not in standing):
        raise refuse(f"you have no {declared.id} {id_} on {day}")
    return send_rows(site, user, customer, name, [standing[each] | {quantity: "0"} for each in ids])
