"""Blank tables for a tariff's lists and inputs, in the form that `import` takes."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from math import prod

import polars as pl

from adapters.tables.csv_writer import csv_bytes
from engine.columns import or_else, true_at
from engine.evaluation.evaluator import Evaluator
from engine.evaluation.frame import Frame
from engine.formula.types import Kind, Type
from engine.grains import TIMELESS
from engine.intake.holdings import Holdings
from engine.keyed import all_at
from engine.local_time import Days, period_of
from engine.problems import Problem, Refusal, did_you_mean, refuse
from engine.tariff.model import Input, ListTable, Tariff
from gridsettle.operations.site import Site
from gridsettle.store.inputs import StoredShelf

GUIDE = "README.md"  # which an import of the folder passes over
MOST_ROWS = 100_000  # with more, the ids are left for whoever fills the table

Members = Callable[[str, Days], pl.Series]  # of a dimension

_ADVICE = """\
# Blank tables for {tariff}, for {day}

Fill in the tables that you need, delete the rest, and run `gridsettle import` on this folder. Keep the start of each
file's name. A row with no value is refused, so delete the rows that you have nothing for. Save as CSV in UTF-8.
"""


def blank_tables(site: Site, names: Sequence[str], day: date | None) -> dict[str, bytes]:
    """By file name, with a guide to their columns. A series has a row for each interval and each id that is known."""
    tariff = site.tariff()
    known = [*tariff.lists, *tariff.inputs]
    if unknown := [name for name in names if name not in known]:
        causes = {name: f"{tariff.name} has no list or input {name}" for name in unknown}
        raise Refusal(*(Problem(cause, hint=did_you_mean(name, known)) for name, cause in causes.items()))
    day = day or min(max(tariff.timekeeper.day_of(site.clock()), tariff.first_day), tariff.last_day)
    if not tariff.first_day <= day <= tariff.last_day:
        raise refuse(f"{tariff.name} is not in force on {day}")
    evaluator = Evaluator(Holdings(tariff, StoredShelf.standing(site.database, site.objects)))
    files, guide = {}, [_ADVICE.format(tariff=tariff.name, day=day)]
    for name in dict.fromkeys(names or known):
        title, columns = (tariff.lists.get(name) or tariff.inputs[name]).title, about_columns(tariff, name)
        files[f"{name}.csv"] = csv_bytes(blank_table(evaluator, name, day, evaluator.holdings.members), guarded=True)
        guide += [f"## {name}.csv\n\n{title}\n", *(f"- `{key}`: {about}" for key, about in columns.items()), ""]
    return {**files, GUIDE: "\n".join(guide).encode()}


def about_columns(tariff: Tariff, name: str) -> dict[str, str]:
    return dict(_list_columns(tariff.lists[name]) if name in tariff.lists else _series_columns(tariff.inputs[name]))


def blank_table(evaluator: Evaluator, name: str, day: date, members: Members) -> pl.DataFrame:
    columns = about_columns(evaluator.tariff, name)
    if series := evaluator.tariff.inputs.get(name):
        return _series_rows(series, evaluator, day, members).select(*columns)
    return pl.DataFrame(schema=dict.fromkeys(columns, pl.String))


def _list_columns(declared: ListTable) -> Iterator[tuple[str, str]]:
    yield declared.id, "its id"
    for name, column in declared.attributes.items():
        blank = "; may be blank" if column.optional else ""
        yield name, _wanted(column.type) + (blank if column.default is None else f"; blank means {column.default}")
    if not (declared.daily or declared.event_time):
        yield "from", "the first day, as 2024-06-03; blank means no limit"
        yield "to", "the last day; blank means no limit"


def _series_columns(series: Input) -> Iterator[tuple[str, str]]:
    own = series.type
    yield from ((name, f"the id of the {name}") for name in own.dimensions)
    if own.grain != TIMELESS:
        yield "interval_start", f"the start of each {own.grain}, with its offset from UTC"
    only = f", only where {' '.join(series.only_for.text.split())}" if series.only_for else ""
    yield "value", _wanted(own) + only + ("; a row that is left out counts as zero" if series.missing_is_zero else "")
    if own.unit.symbol:
        yield "unit", f"{own.unit.symbol}, or another unit of the same kind"


def _wanted(its: Type) -> str:
    if its.choices:
        return f"one of {', '.join(its.choices)}"
    if its.refers_to:
        return f"the id of the {its.refers_to}"
    if its.kind is Kind.TIME:
        return "a time with its offset, as 2024-06-03T14:00-07:00"
    return f"a number of {its.unit.symbol}" if its.kind is Kind.NUMBER and its.unit.symbol else its.kind.value


def _series_rows(series: Input, evaluator: Evaluator, day: date, members: Members) -> pl.DataFrame:
    """A table with only a header would be imported as "nothing to report", so there are rows even with no ids."""
    own, local_time = series.type, evaluator.tariff.local_time
    days = period_of(own.grain, day)
    starts = [local_time.moment(start).isoformat() for start in local_time.starts(own.grain, days)]
    keys = keys_for(series, evaluator, days, MOST_ROWS // len(starts), members)
    rows = pl.DataFrame({"interval_start": starts})
    if keys is None:
        rows = rows.with_columns(pl.lit(None, pl.String).alias(name) for name in own.dimensions)
    else:
        rows = keys.join(rows, how="cross", maintain_order="left_right")
    return rows.with_columns(value=pl.lit(None, pl.String), unit=pl.lit(own.unit.symbol))


def keys_for(series: Input, evaluator: Evaluator, days: Days, most: int, members_of: Members) -> pl.DataFrame | None:
    """Those that the input is for. None if there are none, or too many."""
    members = [members_of(name, days).alias(name) for name in series.type.dimensions]
    if not members or not 0 < prod(map(len, members)) <= most:
        return None
    keys = members[0].to_frame()
    for more in members[1:]:
        keys = keys.join(more.to_frame(), how="cross")
    if series.only_for:
        local_time = evaluator.tariff.local_time
        frame = Frame.over(local_time, days, series.type.grain, all_at(keys, 0))
        wanted = frame.take(true_at(or_else(evaluator.evaluate(series.only_for, frame).series, True)))
        keys = wanted.rows.select(keys.columns).unique()
    return keys.cast(pl.String).sort(keys.columns) if len(keys) else None
