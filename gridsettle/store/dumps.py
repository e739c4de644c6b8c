"""The database's rows as lines of JSON, which either kind of database can take back.

Tables are described by the database and not by today's classes, since a dump may be of an earlier release's.
"""

import json
from collections.abc import Callable, Iterable, Iterator
from datetime import date, datetime
from importlib import import_module
from itertools import islice
from pathlib import Path
from typing import Any

from sqlalchemy import Column, Connection, MetaData, Table, func, inspect, select

from gridsettle.store.schema import upgrade

_AT_ONCE = 5000  # rows
_FROM_TEXT: dict[type, Callable[[str], date]] = {date: date.fromisoformat, datetime: datetime.fromisoformat}


def own_tables(connection: Connection) -> list[Table]:
    """A PostgreSQL database may hold other programs' tables too."""
    modules = [import_module(f"gridsettle.store.{path.stem}") for path in Path(__file__).parent.glob("*tables.py")]
    names = {getattr(each, "__tablename__", None) for module in modules for each in vars(module).values()}
    return _tables(connection, lambda name: name in names)


def new_tables(connection: Connection, revision: str) -> list[Table]:
    """Make the tables as they were at that migration."""
    others = {*inspect(connection).get_table_names(), "alembic_version"}
    upgrade(connection, revision)
    return _tables(connection, lambda name: name not in others)


def dump(connection: Connection, table: Table) -> Iterator[bytes]:
    """The names of the columns, and then the rows, in order of key so that one follows any that it names."""
    yield _line(table.columns.keys())
    query = select(table).order_by(*table.primary_key).execution_options(yield_per=_AT_ONCE)
    with connection.execute(query) as result:
        for rows in result.partitions():
            yield b"".join(map(_line, rows))


def load(connection: Connection, table: Table, lines: Iterator[bytes]) -> None:
    """Raises ValueError if the lines are not a dump of such a table."""
    names = json.loads(next(lines, b""))
    if not isinstance(names, list) or sorted(map(str, names)) != sorted(table.columns.keys()):
        raise ValueError("its columns are not those of the table")
    readers = {name: _reader(table.columns[name]) for name in names}
    while some := list(islice(lines, _AT_ONCE)):
        connection.execute(table.insert(), [_row(readers, line) for line in some])
    if connection.dialect.name == "postgresql" and (key := table.autoincrement_column) is not None:
        sequence = func.pg_get_serial_sequence(table.name, key.name)
        connection.execute(select(func.setval(sequence, func.max(key))))


def _tables(connection: Connection, wanted: Callable[[str], bool]) -> list[Table]:
    """Each after those that it refers to."""
    found = MetaData()
    found.reflect(connection, only=lambda name, _: wanted(name), resolve_fks=False)
    return found.sorted_tables


def _line(values: Iterable[object]) -> bytes:
    return json.dumps(list(values), separators=(",", ":"), default=lambda day: day.isoformat()).encode() + b"\n"


def _row(readers: dict[str, Callable[[Any], object]], line: bytes) -> dict[str, object]:
    if not isinstance(values := json.loads(line), list) or len(values) != len(readers):
        raise ValueError("a row does not have a value for each column")
    return {name: read(value) for (name, read), value in zip(readers.items(), values, strict=True)}


def _reader(column: Column[Any]) -> Callable[[Any], object]:
    """SQLite would store a value of any type in any column."""
    kind = column.type.python_type
    parse = _FROM_TEXT.get(kind)

    def read(value: Any) -> object:
        if value is not None and type(value) is not (str if parse else kind):
            raise ValueError(f"{column.name} has a value of the wrong type")
        return parse(value) if parse and value is not None else value

    return read
