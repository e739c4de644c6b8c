"""A small table of text, read a row at a time."""

import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from difflib import get_close_matches
from typing import TypeVar

from engine.intake.faults import Faults
from engine.intake.pieces import Table
from engine.markets.network.soundness import raise_first
from engine.numbers.decimals import parse_number
from engine.problems import Place, Problems, refuse
from engine.wording import unused_columns

Item = TypeVar("Item")
Made = TypeVar("Made")


@dataclass(frozen=True)
class Row:
    """A column that the table lacks reads as blank."""

    cells: dict[str, str]
    place: Place

    def optional(self, column: str) -> str | None:
        return self.cells.get(column) or None

    def text(self, column: str) -> str:
        if (text := self.optional(column)) is None:
            raise refuse(f"{column} is blank", self.place)
        return text

    def number(self, column: str, if_absent: int | None = None) -> Decimal:
        """`if_absent` stands for a whole column that is left out. A blank cell is never a number."""
        if if_absent is not None and column not in self.cells:
            return Decimal(if_absent)
        return read_number(self.text(column), column, self.place)

    def optional_number(self, column: str) -> Decimal | None:
        return self.number(column) if self.optional(column) else None

    def choice(self, column: str, choices: Sequence[str]) -> str:
        text = self.text(column)
        if chosen := [choice for choice in choices if choice.lower() == text.lower()]:
            return chosen[0]
        raise refuse(f"{column} cannot be {text}", self.place, f"Choose from: {', '.join(choices)}.")


def read_number(text: str, what: str, place: Place) -> Decimal:
    if parse_number(text) is None:
        raise refuse(f"{what} is {text!r}, which is not a number", place, "Write it like 1234.5.")
    return Decimal(text)


def check_columns(table: Table, needed: Sequence[str], optional: Sequence[str], notices: list[str]) -> None:
    """A spare column gets a notice. One that looks like an optional column is refused, or its default would be used."""
    faults, given = Faults(table.file, table.lines, table.header_line), table.rows.columns
    notices += table.notices
    spare = [name for name in given if name not in (*needed, *optional)]
    absent = {name.replace("_", ""): name for name in optional if name not in given}
    for name in spare:
        if near := get_close_matches(re.sub(r"[\W_]", "", name.lower()), absent, n=1, cutoff=0.8):
            faults.in_header(f"the column {name} looks meant to be {absent[near[0]]}", "Rename it, or remove it.")
    faults.need_columns(given, needed, table.name)
    notices += unused_columns(table.file, spare)


def rows_of(table: Table, needed: Sequence[str], optional: Sequence[str], notices: list[str]) -> list[Row]:
    check_columns(table, needed, optional, notices)
    return [
        Row({column: (text or "").strip() for column, text in cells.items()}, Place(table.file, line))
        for cells, line in zip(table.rows.iter_rows(named=True), table.lines, strict=True)
    ]


def each_of(items: Iterable[Item], make: Callable[[Item], Made]) -> tuple[Made, ...]:
    """What is made of each item, or one refusal for all that fail."""
    problems, made = Problems(), []
    for item in items:
        with problems.gathering():
            made.append(make(item))
    raise_first(problems)
    return tuple(made)


def grouped(rows: Iterable[Row], *columns: str) -> list[list[Row]]:
    groups: dict[Hashable, list[Row]] = {}
    for row in rows:
        groups.setdefault(tuple(map(row.optional, columns)), []).append(row)
    return list(groups.values())


def agreed(rows: Sequence[Row], column: str, read: Callable[[Row], Made]) -> Made:
    """A value that belongs to a whole group of rows. It may be on all of them, or on just one."""
    first, *others = [row for row in rows if row.optional(column)] or rows[:1]
    for row in others:
        if read(row) != read(first):
            cause = f"{column} is {row.text(column)} here, but {first.text(column)} on line {first.place.line}"
            raise refuse(cause, row.place)
    return read(first)
