"""Lists that are handed in for each day, as offers are. A faulty row is set aside alone, with its reason."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from typing import cast

import polars as pl

from engine.columns import positions
from engine.evaluation.column import Column
from engine.formula.types import Kind
from engine.intake.faults import MOST_OF_A_KIND, Faults
from engine.intake.pieces import Origin, Piece, Table
from engine.intake.rosters import Roster, attribute_value, list_rows, needed_columns
from engine.keyed import ByCode, distinct, ids
from engine.local_time import EARLIEST, LATEST, LocalTime
from engine.numbers.decimals import parse_numbers
from engine.problems import Place, refuse
from engine.tariff.model import ListTable, Value
from engine.tariff.values import parse_instant

FAULT = "#fault"
MemberCheck = Callable[[str], Callable[[str], str]]  # for a dimension: raises ValueError on an unknown id


@dataclass(frozen=True)
class Closing:
    """Which imports came too late, by their numbers."""

    barred: Mapping[int, str] = field(default_factory=dict)  # with the reason
    adding_only: frozenset[int] = frozenset()  # these may add rows, but not change earlier ones


@dataclass(frozen=True, eq=False)
class Entries:
    """Both tables have the list's columns as text, `#file`, `#line`, `#order` and FAULT, and are sorted by id."""

    roster: Roster
    standing: pl.DataFrame  # a row for each of the roster's
    set_aside: pl.DataFrame


def day_pieces(declared: ListTable, table: Table, origin: Origin, local_time: LocalTime) -> list[Piece]:
    """A row whose time cannot be read goes with the file's first day, so that it is reported with that day's."""
    rows = list_rows(table)
    Faults(table.file, table.lines).need_columns(rows.columns, needed_columns(declared), declared.name)
    if rows.is_empty():
        return []
    column = declared.dated_by or declared.event_time
    days, places, faults = _parsed(
        rows[column], _day if declared.dated_by else lambda text: local_time.moment(parse_instant(text)).date()
    )
    if not (known := sorted({cast(date, day) for day in days if day})):
        raise refuse(f"{column} {faults[0]}", Place(table.file, table.lines[0]))
    filed = pl.Series([day or known[0] for day in days])[places]
    return [Piece(declared.name, day, "", origin, rows.filter(filed == day).clone) for day in known]


def read_entries(declared: ListTable, pieces: Sequence[Piece], check: MemberCheck, closing: Closing) -> Entries:
    names = [declared.id, *declared.attributes]
    schema = {**dict.fromkeys([*names, "#file", FAULT], pl.String()), "#line": pl.UInt32(), "#order": pl.Int64()}
    rows = pl.concat(
        [pl.DataFrame(schema=schema), *(_texts(piece, names, closing) for piece in pieces)], how="diagonal"
    )
    rows = rows.sort(declared.id, "#order", "#file", "#line")
    columns, faults = {}, [rows[FAULT], rows[declared.id].replace_strict("", f"{declared.id} is blank", default=None)]
    for name, column in declared.attributes.items():
        if column.type.kind is Kind.NUMBER and not (numbers := parse_numbers(rows[name])).has_nulls():
            columns[name] = Column(numbers.scaled(column.type.unit.size))  # bare numbers need no parsing one by one
            continue
        known = check(column.type.refers_to) if column.type.refers_to else str
        known = partial(_checked_day, name) if name == declared.dated_by else known
        values, places, its = _parsed(rows[name], partial(_value, partial(attribute_value, name, column), known))
        columns[name] = Column.of(column.type.kind, cast(list[Value], values)).gather(places)
        faults.append(its)
    rows = rows.with_columns(pl.coalesce(*(each.cast(pl.String) for each in faults)).alias(FAULT)).with_row_index("#")
    if rows[declared.id].is_duplicated().any():
        rows = _after_corrections(declared, rows, closing)
    standing, set_aside = (rows.filter(pl.col(FAULT).is_null() == wanted) for wanted in (True, False))
    always = {"from": pl.lit(date.min), "to": pl.lit(date.max)}
    members = standing.select(id=ids(standing[declared.id]), **always, file="#file", line="#line")
    attributes = {name: column.gather(standing["#"]).data for name, column in columns.items()}
    return Entries(Roster(members, attributes), standing.drop("#"), set_aside.drop("#"))


def about_faults(declared: ListTable, entries: Entries) -> Iterator[str]:
    faulty = entries.set_aside.sort("#file", "#line").select("#file", "#line", declared.id, FAULT)
    for file, line, member, fault in faulty.head(MOST_OF_A_KIND).iter_rows():
        yield f"{file}:{line}: {declared.id} {member or '(blank)'} is rejected: {fault}"
    if len(faulty) > MOST_OF_A_KIND:
        yield f"{len(faulty) - MOST_OF_A_KIND:,} more rows of {declared.name} are rejected"


def _texts(piece: Piece, names: Sequence[str], closing: Closing) -> pl.DataFrame:
    rows, origin = piece.read(), piece.origin
    return rows.select(
        *(name if name in rows else pl.lit("").alias(name) for name in names),
        "#line",
        pl.lit(origin.file).alias("#file"),
        pl.lit(origin.order, pl.Int64).alias("#order"),
        pl.lit(closing.barred.get(origin.order), pl.String).alias(FAULT),
    )


def _day(text: str) -> date:
    with suppress(ValueError):
        if EARLIEST <= (day := date.fromisoformat(text)) <= LATEST:
            return day
    raise ValueError(f"{text!r} is not a date like 2024-06-03")


def _checked_day(name: str, text: str) -> str:
    try:
        return str(_day(text))
    except ValueError as error:
        raise ValueError(f"{name} {error}") from None


def _value(parse: Callable[[str], Value | None], known: Callable[[str], str], text: str) -> Value | None:
    return parse(text and known(text))


def _parsed(column: pl.Series, parse: Callable[[str], object]) -> tuple[list[object], pl.Series, pl.Series]:
    """Each distinct text's value, each row's position among them, and each row's fault."""
    members = distinct(texts := ids(column).rechunk())
    values: list[object] = [None] * len(members)
    faults: list[str | None] = [None] * len(members)
    for place, text in enumerate(members.to_list()):
        try:
            values[place] = parse(text)
        except ValueError as error:
            faults[place] = str(error)
    places = ByCode(members, positions(len(members)))[texts]
    return values, places, pl.Series(faults, dtype=pl.String)[places]


def _after_corrections(declared: ListTable, rows: pl.DataFrame, closing: Closing) -> pl.DataFrame:
    """The last sound row of an id replaces those before it. A faulty one replaces nothing."""
    own, order, sound = declared.id, pl.col("#order"), pl.col(FAULT).is_null()

    def first(name: str) -> pl.Expr:
        return pl.col(name).filter(sound).first().over(own)

    def reject(condition: pl.Expr, reason: str) -> pl.Expr:
        return pl.when(sound & condition).then(pl.lit(reason)).otherwise(FAULT).alias(FAULT)

    rows = rows.unique([own, *declared.attributes, "#order"], keep="first", maintain_order=True)
    rows = rows.with_columns(reject(sound.sum().over(own, order) > 1, f"two rows that differ have this {own} id"))
    for name in declared.fixed:
        rows = rows.with_columns(reject(pl.col(name) != first(name), f"this {own} id is in use for another {name}"))
    late = order.is_in(list(closing.adding_only)) & ~first("#order").is_in(list(closing.adding_only))
    rows = rows.with_columns(reject(late, f"it is too late to change this {own}"))
    return rows.filter(order >= order.filter(sound).max().over(own).fill_null(order.min()))
