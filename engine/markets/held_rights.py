"""What the registry of transmission rights says of a day, as series that a market's formulas can read."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping

import numpy as np
import polars as pl

from engine.markets.reconfiguration.hours import Hours, Whole
from engine.markets.reconfiguration.inventory import MW_PLACES, Entry, Inventory
from engine.markets.rules import Registry
from engine.numbers.decimals import to_decimals, with_fewest_places
from engine.numbers.exact import Exact
from engine.tariff.model import Input


def held_series(
    registry: Registry, hours: Hours, existing: Collection[str], entries: Iterable[Entry]
) -> dict[str, pl.DataFrame]:
    """Each as a plain table. One that would have no rows is left out.

    Of the existing rights only the ids are read, so a fault in one that no offer relies on stops no auction.
    """
    inventory = Inventory(hours, (), entries)
    traded: dict[tuple[str, ...], Whole] = {}
    acquired: dict[tuple[str, ...], Whole] = defaultdict(lambda: np.zeros(len(hours), np.int64))
    for right in inventory.rights:
        if positions := inventory.positions(right):
            for held in positions:
                acquired[held.customer, held.source, held.sink] += held.tradable
        elif right in existing:
            traded[(right,)] = inventory.traded(right)
    tables = {
        series.name: _table(series, hours, hourly)
        for series, hourly in ((registry.traded, traded), (registry.acquired, acquired))
    }
    return {name: rows for name, rows in tables.items() if len(rows)}


def _table(series: Input, hours: Hours, hourly: Mapping[tuple[str, ...], Whole]) -> pl.DataFrame:
    names = series.type.dimensions
    rows = pl.DataFrame(
        [
            (*key, int(hours.starts[place]), int(units[place]))
            for key, units in sorted(hourly.items())
            for place in np.flatnonzero(units)
        ],
        {**dict.fromkeys(names, pl.String()), "t": pl.Int64(), "units": pl.Int64()},
        orient="row",
    )
    if rows.is_empty():
        return rows
    value = Exact(rows["units"]).scaled(1 / (series.type.unit.size * 10**MW_PLACES))
    return rows.select(
        *names,
        interval_start=hours.local_time.moments(rows["t"]).dt.to_string("%Y-%m-%dT%H:%M%:z"),
        value=with_fewest_places(to_decimals(value, 3 * MW_PLACES)),
    )
