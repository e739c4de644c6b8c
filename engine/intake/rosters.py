"""Lists: who and what exists, with which attributes, on which days."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property, partial
from itertools import groupby
from typing import cast

import polars as pl

from engine.columns import positions
from engine.evaluation.column import Column
from engine.formula.types import Kind
from engine.intake.faults import MOST_OF_A_KIND, Faults
from engine.intake.pieces import Piece, Table
from engine.keyed import ByCode, ids
from engine.local_time import Days
from engine.numbers.exact import Exact
from engine.problems import Place, Problem, Refusal, all_of, at_most
from engine.tables import kept, selected, sorted_rows, stacked, taken, with_columns
from engine.tariff.model import AttributeColumn, ListTable, Value
from engine.tariff.values import parse_value


@dataclass(frozen=True, eq=False)
class Roster:
    """`rows` has `id`, `from`, `to`, `file` and `line`, and `attributes` a column of the same length for each."""

    rows: pl.DataFrame
    attributes: Mapping[str, Exact | pl.Series]

    @cached_property
    def _rows_by_id(self) -> ByCode:
        return ByCode(self.rows["id"], positions(len(self.rows)))

    def find(self, members: pl.Series) -> pl.Series:
        return self._rows_by_id[members]

    def place(self, row: int) -> Place:
        return Place(self.rows["file"][row], self.rows["line"][row])

    def take(self, places: pl.Series) -> "Roster":
        attributes = {name: Column(column).gather(places).data for name, column in self.attributes.items()}
        return Roster(taken(self.rows, places), attributes)

    def during(self, days: Days) -> "Roster":
        """Each member on the list on any of the days, as it stands on the last of them."""
        listed = (self.rows["from"] <= days.last) & (self.rows["to"] >= days.first)
        rows = sorted_rows(kept(self.rows.with_row_index(), listed), ("id", "from"))
        return self.take((rows if _once_each(rows) else rows.unique("id", keep="last", maintain_order=True))["index"])


def list_rows(table: Table) -> pl.DataFrame:
    """A list is kept as text with all its columns, so that a rule added later can use any of them."""
    return table.rows.select(pl.all().cast(pl.String).str.strip_chars().fill_null(""), table.lines.alias("#line"))


def merge_list(declared: ListTable, pieces: Sequence[Piece]) -> Roster:
    """A later import corrects an earlier one's row with the same id and `from`."""
    pieces, texts = _still_in_use(declared, pieces)
    keys = all_of(*(partial(_keys, declared, piece, rows) for piece, rows in zip(pieces, texts, strict=True)))
    schema = {"id": pl.Categorical, "from": pl.Date, "to": pl.Date, "file": pl.String, "line": pl.UInt32}
    if not pieces:
        kinds = {name: column.type.kind for name, column in declared.attributes.items()}
        return Roster(pl.DataFrame(schema=schema), {name: Column.of(kind, []).data for name, kind in kinds.items()})
    rows = stacked(
        with_columns(each.with_row_index("row"), _repeated("piece", place, len(each)))
        for place, each in enumerate(keys)
    )
    if not _once_each(rows):
        rows = rows.filter(pl.col("order") == pl.col("order").max().over("id", "from"))
    standing = [rows["row"].filter(rows["piece"] == place) for place in range(len(pieces))]
    parts = all_of(*(partial(_attributes, declared, *each) for each in zip(pieces, texts, standing, strict=True)))
    columns = {
        name: Column.stack(column.type.kind, [part[name] for part in parts])
        for name, column in declared.attributes.items()
    }
    roster = Roster(selected(rows, schema), {name: column.data for name, column in columns.items()})
    if _once_each(rows):
        return roster
    compared = rows.select("id", "from", "to", *(column.ranks().alias(f"#{name}") for name, column in columns.items()))
    distinct = compared.select(pl.struct(pl.all()).is_first_distinct()).to_series().arg_true()
    roster = roster.take(distinct)
    _check_overlaps(declared, roster)
    return roster


def _still_in_use(declared: ListTable, pieces: Sequence[Piece]) -> tuple[list[Piece], list[pl.DataFrame]]:
    """The pieces and their rows, but for those whose every row a later import gives again.

    A list that is sent whole each day then costs a glance at each old copy, and not a check of all its rows.
    """
    if len({piece.origin.order for piece in pieces}) <= 1:
        return list(pieces), [piece.read() for piece in pieces]
    used: dict[Piece, pl.DataFrame] = {}
    later = pl.Series(dtype=pl.String)
    for _, together in groupby(sorted(pieces, key=lambda piece: -piece.origin.order), lambda piece: piece.origin.order):
        given = []
        for piece in together:
            rows = piece.read()
            if declared.id not in rows or rows.is_empty():
                used[piece] = rows
                continue
            keys = rows["from"] + "/" + rows[declared.id] if "from" in rows else "/" + rows[declared.id]
            if not keys.is_in(later.implode()).all():
                used[piece] = rows
                given.append(keys)
        later = pl.concat([later, *given]).unique() if given else later
    in_order = [piece for piece in pieces if piece in used]
    return in_order, [used[piece] for piece in in_order]


def _once_each(rows: pl.DataFrame) -> bool:
    return rows["id"].n_unique() == len(rows)


def _repeated(name: str, value: str | int, length: int) -> pl.Series:
    return pl.Series(name, [value]).new_from_index(0, length)


def _keys(declared: ListTable, piece: Piece, rows: pl.DataFrame) -> pl.DataFrame:
    faults = Faults(piece.origin.file, rows["#line"])
    faults.need_columns(rows.columns, [declared.id], declared.name)
    faults.in_rows(rows[declared.id] == "", lambda _: f"{declared.id} is blank")
    unprintable = rows[declared.id].str.contains(r"\p{Cc}")
    faults.in_rows(unprintable, lambda row: f"{rows[declared.id][row]!r} holds a control character")
    dates = {}
    for name, unbounded in (("from", date.min), ("to", date.max)):
        texts = rows[name] if name in rows else _repeated(name, "", len(rows))
        values, places = faults.parsed(texts, partial(_date, unbounded=unbounded))
        dates[name] = pl.Series(values, dtype=pl.Date)[places]
    faults.in_rows(dates["from"] > dates["to"], lambda row: f"to ({dates['to'][row]}) is before from")
    if faults.found:
        all_of(faults.raise_any, partial(_attributes, declared, piece, rows, positions(len(rows))))
    keys = pl.DataFrame({"id": ids(rows[declared.id]), **dates, "line": rows["#line"]})
    file, order = piece.origin.file, piece.origin.order
    return with_columns(keys, _repeated("file", file, len(keys)), _repeated("order", order, len(keys)))


def _date(text: str, unbounded: date) -> date:
    try:
        return date.fromisoformat(text) if text else unbounded
    except ValueError:
        raise ValueError(f"{text!r} is not a date like 2024-06-03") from None


def _attributes(declared: ListTable, piece: Piece, rows: pl.DataFrame, standing: pl.Series) -> dict[str, Column]:
    rows = taken(rows, standing)
    faults = Faults(piece.origin.file, rows["#line"])
    if len(rows):
        faults.need_columns(rows.columns, needed_columns(declared), declared.name)
    columns = {}
    for name, column in declared.attributes.items():
        texts = rows[name] if name in rows else _repeated(name, "", len(rows))
        values, places = faults.parsed(texts, partial(attribute_value, name, column))
        columns[name] = Column.of(column.type.kind, cast(list[Value], values)).gather(places)
    faults.raise_any()
    return columns


def needed_columns(declared: ListTable) -> list[str]:
    return [
        declared.id,
        *(name for name, its in declared.attributes.items() if not its.optional and its.default is None),
    ]


def attribute_value(name: str, column: AttributeColumn, text: str) -> Value | None:
    text = text or column.default or ""
    if not text and column.optional:
        return "" if column.type.kind is Kind.TEXT else None
    try:
        if not text:
            raise ValueError("is blank")
        return parse_value(text, column.type)
    except ValueError as error:
        raise ValueError(f"{name} {error}") from None


def _check_overlaps(declared: ListTable, roster: Roster) -> None:
    rows = roster.rows.with_row_index().sort("id", "from", "index")
    before = pl.col("index", "id", "to").shift().name.suffix("_before")
    clashes = rows.with_columns(before).filter(
        pl.col("id") == pl.col("id_before"), pl.col("from") <= pl.col("to_before")
    )
    shown = [
        Problem(
            f"{declared.id} {clash['id']} has two rows" + ("" if clash["from"] == date.min else f" on {clash['from']}"),
            roster.place(clash["index"]),
            f"The other is at {roster.place(clash['index_before'])}. To change a row from a date, give the old row"
            " again with a `to`, and the new one with a `from` on the next day.",
        )
        for clash in clashes.head(MOST_OF_A_KIND).rows(named=True)
    ]
    if shown:
        raise Refusal(*at_most(shown, len(clashes), f"{declared.name} has such rows in"))
