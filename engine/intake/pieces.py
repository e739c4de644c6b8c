"""Checked input, in pieces: what one file gave for one list, or for one input on one day."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING, NamedTuple

import polars as pl

from engine.numbers.exact import Exact
from engine.problems import Place

if TYPE_CHECKING:  # a table can then be read while the rule language is still being imported
    from engine.tariff.model import Input


@dataclass(frozen=True)
class Table:
    """A plain table, as text. `rows` has the file's columns; `lines` says where each row starts."""

    file: str
    name: str  # of the list or input that it holds
    rows: pl.DataFrame
    lines: pl.Series
    numbers: Callable[[], Exact] | None = None  # its column `value`, if that is being parsed already
    header_line: int = 1
    notes: tuple[str, ...] = ()  # how its file was understood
    notices: tuple[str, ...] = ()  # what was assumed or left out in reading it
    issued: int | None = None  # when it was sent, if it stands for a message


@dataclass(frozen=True)
class Origin:
    file: str
    order: int  # the number of its import; a later import wins
    issued: int | None = None  # when its author made it; a later issue wins, whatever the order of import
    sender: str = ""
    message_id: str = ""

    def place(self, line: int) -> Place:
        return Place(self.file, line)


class Cut(NamedTuple):
    """Some members' rows of a piece."""

    rows: pl.DataFrame
    everyone: pl.Series  # the distinct members in the whole piece
    length: int  # of the whole piece


@dataclass(frozen=True, eq=False)
class Piece:
    """A list's rows are its file's text, and `#line`.

    An input's rows are its dimensions, `t`, `seconds` (the reading's length; 0 for an amount stamped at an instant),
    `numerator` and `denominator` in base units, `#spread` (whether it is an even part of a longer reading) and `#line`.
    """

    table: str
    day: date | None  # for a month or year, its last day; None for a list or a timeless input
    layout: str  # of an input, as it was declared at the time
    origin: Origin
    read: Callable[[], pl.DataFrame]
    cut: Callable[[pl.Series], Cut] | None = None  # takes members, named for their dimension


Shelf = Callable[[str, date | None], Sequence[Piece]]


def shelve(pieces: Iterable[Piece], below: Shelf | None = None) -> Shelf:
    """A shelf of these pieces, after those of another shelf."""
    filed: dict[tuple[str, date | None], list[Piece]] = defaultdict(list)
    for piece in pieces:
        filed[piece.table, piece.day].append(piece)
    return lambda table, day: [*(below(table, day) if below else ()), *filed.get((table, day), ())]


def layout_of(series: "Input") -> str:
    own = series.type
    return f"{own.unit.base} by [{', '.join(sorted(own.dimensions))}] every {own.grain}"
