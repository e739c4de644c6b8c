"""Checks that need more than one file: references between lists, and whether a reading can ever be billed."""

from collections.abc import Iterator
from typing import cast

import polars as pl

from engine.columns import or_else
from engine.evaluation.evaluator import Evaluator
from engine.evaluation.frame import Frame
from engine.grains import TIMELESS
from engine.intake.faults import MOST_OF_A_KIND, cause_and_hint
from engine.intake.holdings import Holdings
from engine.intake.members import member_check
from engine.intake.readings import Readings
from engine.keyed import all_at, distinct, show_key
from engine.local_time import Days
from engine.problems import Problem, Refusal, at_most
from engine.tables import kept
from engine.tariff.model import Input, ListTable


def check_references(declared: ListTable, holdings: Holdings) -> None:
    if problems := [*_unknown_references(declared, holdings), *_shared_aliases(declared, holdings)]:
        raise Refusal(*at_most(problems[:MOST_OF_A_KIND], len(problems), f"{declared.name} has such faults in"))


def _unknown_references(declared: ListTable, holdings: Holdings) -> Iterator[Problem]:
    roster = holdings.whole_list(declared.name)
    for name, column in declared.attributes.items():
        if column.type.refers_to:
            members, check = cast(pl.Series, roster.attributes[name]), member_check(column.type.refers_to, holdings)
            for member in filter(None, distinct(members).to_list()):
                try:
                    check(member)
                except ValueError as error:
                    cause, hint = cause_and_hint(str(error))
                    yield Problem(cause, roster.place((members == member).arg_true()[0]), hint)


def _shared_aliases(declared: ListTable, holdings: Holdings) -> Iterator[Problem]:
    if not declared.alias:
        return
    roster = holdings.whole_list(declared.name)
    aliases = cast(pl.Series, roster.attributes[declared.alias])
    if not (aliases != "").any():
        return
    rows = roster.rows.select("id", alias=aliases).with_row_index()
    rows = rows.filter(pl.col("alias") != "")
    names = pl.concat([rows.select("alias", other="id"), roster.rows.select(alias="id", other="id")]).unique()
    for row, member, alias, other in (
        rows.join(names, on="alias").filter(pl.col("id") != pl.col("other")).sort("index").rows()
    ):
        yield Problem(f"{declared.alias} {alias} of {member} also names {other}", roster.place(row))


def check_billable(series: Input, days: Days, evaluator: Evaluator, *, of_import: int | None = None) -> None:
    """Refuse a value other than zero that no rule would pick up. An import answers only for the values that it gave."""
    readings, local_time = evaluator.holdings.series(series, days), evaluator.tariff.local_time
    listed = evaluator.domain.in_force(readings.keys, days)
    problems: list[Problem] = []
    # A value for all time outlasts its member's dates on the list.
    if series.type.grain != TIMELESS and len(listed) < len(readings.keys):
        strays = readings.keys.join(listed, on=listed.columns, how="anti")
        problems += _with_values(series, readings, strays, f"which is not on its list on {days}", of_import)
    if series.only_for:
        frame = Frame(local_time, days, TIMELESS, all_at(listed, local_time.start(days.first)))
        strays = kept(listed, ~or_else(evaluator.evaluate(series.only_for, frame).series, False))
        problems += _with_values(series, readings, strays, f"but is only for {series.only_for.text}", of_import)
    if problems:
        raise Refusal(*problems)


def _with_values(
    series: Input, readings: Readings, keys: pl.DataFrame, reason: str, order: int | None
) -> list[Problem]:
    if keys.is_empty():
        return []
    dimensions = series.type.dimensions
    rows = readings.rows.with_row_index("#").filter(~readings.values.is_zero())
    if order is not None and readings.sources is not None:
        pieces = [place for place, origin in enumerate(readings.origins) if origin.order == order]
        rows = rows.join(readings.sources.filter(pl.col("#piece").is_in(pieces)), on=readings.rows.columns, how="semi")
    rows = rows.with_columns(t=pl.col("t") * 0)
    rows = (
        rows.join(keys, on=keys.columns, how="semi").sort("#").unique(keys.columns, keep="first", maintain_order=True)
    )
    shown = []
    for row in rows.head(MOST_OF_A_KIND).rows(named=True):
        origin, lines = readings.sources_of(row["#"])[-1]
        cause = f"{series.name} has a value for {show_key(row, dimensions) or 'the area'}, {reason}"
        shown.append(Problem(cause, origin.place(lines[0])))
    return at_most(shown, len(rows), f"{series.name} has such values in")
