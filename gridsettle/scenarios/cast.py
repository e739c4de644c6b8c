"""A scenario's lists: the tariff's default cast, with the scenario's own rows in place of some."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from adapters.tables import SUFFIXES, read_csv, shape_of, table_name
from engine.formula.types import Kind
from engine.intake.pieces import Table
from engine.problems import did_you_mean
from engine.tariff.model import ListTable, Tariff
from gridsettle.scenarios.failure import Failure, written_at
from gridsettle.scenarios.literals import plain
from gridsettle.scenarios.periods import Clock
from gridsettle.scenarios.rows import Row, check_columns, tables_of

_DATES = ("from", "to")


def read_cast(folder: Path, shown_as: str, tariff: Tariff) -> dict[str, list[Row]]:
    cast: dict[str, list[Row]] = {name: [] for name in tariff.lists}
    for path in sorted(each for each in folder.glob("[!.~]*") if each.suffix.lower() in set(SUFFIXES) - {".txt"}):
        file = f"{shown_as}/{path.name}"
        if not (name := table_name(path.name, tariff.lists)):
            raise Failure(f"{file} is not named after a list. {did_you_mean(path.stem, tariff.lists)}")
        with written_at():
            table = read_csv(file, name, path.read_bytes(), shape_of(tariff, name))
        cast[name] += [Row(file, *each) for each in zip(table.lines, table.rows.rows(named=True), strict=True)]
    return cast


def list_tables(
    cast: dict[str, list[Row]], stated: Sequence[tuple[str, list[Row]]], tariff: Tariff, clock: Clock
) -> list[Table]:
    lists = dict(cast)
    for name, rows in stated:
        if not (declared := tariff.lists.get(name)):
            raise Failure(f"there is no list {name}. {did_you_mean(name, tariff.lists)}", line=rows[0].line - 2)
        check_columns(rows, [declared.id], [*_DATES, *declared.attributes])
        before = {row[declared.id]: row for row in lists[name]}
        named = {row[declared.id] for row in rows}
        lists[name] = [
            *(row for row in lists[name] if row[declared.id] not in named),
            *(_completed(row, before.get(row[declared.id]), declared, clock) for row in rows),
        ]
    return [table for name, rows in lists.items() for table in tables_of(name, rows)]


def _completed(row: Row, before: Row | None, declared: ListTable, clock: Clock) -> Row:
    """The row as a file would have it. A column that it leaves out keeps the value that its id had."""
    cells = {column: text for column, text in (before.cells if before else {}).items() if column not in _DATES}
    cells |= row.cells
    for name, column in declared.attributes.items():
        if row[name] and column.type.kind is Kind.TIME:
            with written_at(row.line):
                cells[name] = clock.local_time.moment(clock.instant(row[name])).isoformat()
        elif row[name] and column.type.kind is Kind.NUMBER:
            cells[name] = plain(row[name])
    return replace(row, cells=cells)
