"""Whose a row of a list or an input is. It is one customer's if all that it names belongs to that customer."""

from collections.abc import Collection, Mapping
from datetime import date
from typing import cast

import polars as pl

from engine.intake.holdings import Holdings
from engine.keyed import ids
from engine.local_time import Days
from engine.tariff.model import CUSTOMER, Input, ListTable, Tariff


def sent_by_owners(tariff: Tariff) -> dict[str, ListTable | Input]:
    tables: dict[str, ListTable | Input] = {**tariff.lists, **tariff.inputs}
    return {name: table for name, table in tables.items() if table.sent_by_owner}


def owned_columns(tariff: Tariff, name: str) -> dict[str, str]:
    """Those that name something of a customer's, with their dimensions."""
    if declared := tariff.lists.get(name):
        named = {column: its.type.refers_to for column, its in declared.attributes.items() if its.type.refers_to}
        return {column: each for column, each in named.items() if tariff.dimensions[each].has_owner}
    return {each: each for each in tariff.inputs[name].type.dimensions if is_owned(tariff, each)}


def is_owned(tariff: Tariff, dimension: str) -> bool:
    return tariff.dimensions[dimension].has_owner or sent_list(tariff, dimension) is not None


def sent_list(tariff: Tariff, dimension: str) -> ListTable | None:
    """The dimension's own list, if customers send it."""
    return next((each for each in tariff.lists.values() if each.id == dimension and each.sent_by_owner), None)


class Owners:
    """Each answer is text, and null for what is nobody's or is not on its list."""

    def __init__(self, holdings: Holdings) -> None:
        self.holdings, self.tariff = holdings, holdings.tariff

    def of_rows(self, name: str, rows: pl.DataFrame | Mapping[str, pl.Series], day: date) -> pl.Series:
        """A blank optional column names nothing."""
        columns = {column: each for column, each in owned_columns(self.tariff, name).items() if column in rows}
        found = pl.DataFrame({column: self.of_members(each, rows[column], day) for column, each in columns.items()})
        if found.width == 1:
            return found.to_series()
        first = found.select(pl.coalesce(pl.all())).to_series()
        for column in columns:
            first = first.set(found[column].ne_missing(first) & (rows[column].cast(pl.String) != ""), None)
        return first

    def of_members(self, dimension: str, members: pl.Series, day: date) -> pl.Series:
        roster = self.holdings.roster(dimension, Days(day, day))
        attributes = cast(Mapping[str, pl.Series], roster.attributes)
        if dimension == CUSTOMER:
            owners = roster.rows["id"]
        elif declared := sent_list(self.tariff, dimension):
            owners = self.of_rows(declared.name, attributes, day)
        else:
            owners = attributes[self.tariff.dimensions[dimension].owner]
        return owners.gather(roster.find(ids(members).rechunk())).cast(pl.String)

    def members(self, customers: Collection[str], dimension: str, days: Days) -> pl.Series:
        """The members that these customers may name."""
        members = self.holdings.members(dimension, days)
        if not is_owned(self.tariff, dimension):
            return members
        return members.filter(self.of_members(dimension, members, days.last).is_in(list(customers)))

    def ever_named(self, customers: Collection[str], dimension: str, *, aliases: bool = False) -> set[str]:
        """The ids of all that has been these customers' on any day."""
        if dimension == CUSTOMER:
            return set(customers)
        declared = self.tariff.lists[self.tariff.dimensions[dimension].list_name]
        roster = self.holdings.whole_list(declared.name)
        texts = {name: its.cast(pl.String) for name, its in roster.attributes.items() if isinstance(its, pl.Series)}
        if owner := self.tariff.dimensions[dimension].owner:
            own = texts[owner].is_in(list(customers))
        else:
            own = roster.rows["id"].is_not_null()
            for column, each in owned_columns(self.tariff, declared.name).items():
                own &= texts[column].is_in(["", *self.ever_named(customers, each)])
        named = [roster.rows["id"], *([texts[declared.alias]] if aliases and declared.alias else [])]
        return {each for column in named for each in column.filter(own)} - {""}
