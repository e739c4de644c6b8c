"""Any table file to tables of text that know their line numbers.

The modules that understand other habits are imported only once a file is seen not to be in the plain form.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Container, Iterable
from pathlib import PurePath
from typing import TYPE_CHECKING

from adapters.archive import Archive, is_workbook, is_zip
from adapters.tables.csv_reader import numbered, read_quickly
from adapters.tables.limits import MOST_FILE_BYTES, check_size
from adapters.tables.plain_form import if_plain
from adapters.tables.shapes import Shape, undeclared_shape
from adapters.tables.sheet import Sheet
from adapters.tables.spare_units import with_no_spare_units
from engine.intake.pieces import Table
from engine.problems import Place, refuse

if TYPE_CHECKING:
    from adapters.tables.profiles import Profile

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".parquet", ".zip")
WORTH_A_TRY = 10**5  # bytes
_OLD_OR_LOCKED = b"\xd0\xcf\x11\xe0"


def table_name(file: str, known: Iterable[str]) -> str | None:
    """The longest known name that the file's name starts with, in any case, and with spaces or hyphens for `_`."""
    stem = re.sub("[ -]", "_", PurePath(file).name.lower())
    return max((name for name in known if stem.startswith(name.lower().replace("-", "_"))), key=len, default=None)


def csv_name(file: str, known: Container[str]) -> str:
    """For folders whose files have fixed names: `Bids.xlsx` stands for `bids.csv`, if that is one of them."""
    path = PurePath(file.lower())
    return f"{path.stem}.csv" if path.suffix in SUFFIXES and f"{path.stem}.csv" in known else file.lower()


def read_csv(file: str, name: str, content: bytes, shape: Shape | None = None) -> Table:
    """The one table in a file of any format. Without a shape, it is one that no tariff declares."""
    if is_zip(content) and not is_workbook(content):
        archive = Archive(file, content)
        if len(archive.members) > 1:
            raise refuse(f"the zip holds {len(archive.members)} files, where one table is wanted", Place(file))
        content = archive.unpack(archive.members[0])
    first, *others = read_tables(file, content, shape or undeclared_shape(name))
    if others:
        raise refuse(f"{len(others) + 1} sheets could hold {name}", Place(file), "Keep one, or hide the others.")
    return first


def read_tables(
    file: str,
    content: bytes,
    shape: Shape | None,
    profile: Profile | None = None,
    *,
    named: Callable[[str], Shape | None] = lambda _: None,
    quick: Table | None = None,
) -> list[Table]:
    """One table, or for a workbook one for each sheet that holds any.

    `named` gives the shape that a sheet's name stands for. `quick` is what `read_quickly` gave, if it has been tried.
    """
    check_size(file, len(content), MOST_FILE_BYTES, "bytes")
    if content.startswith(_OLD_OR_LOCKED):
        hint = "Save it as .xlsx with no password, or as CSV."
        raise refuse("this is an .xls workbook, or one with a password", Place(file), hint)
    if is_zip(content):
        from adapters.tables.tabs import workbook_tables

        return workbook_tables(file, content, shape, profile, named)
    if shape is None:
        raise refuse("the file's name does not start with a list or input", Place(file))
    parquet = _parquet(file, shape.name, content) if content.startswith(b"PAR1") else None
    if profile is None or profile.leaves_plain_files_alone:
        table = parquet or quick or read_quickly(file, shape.name, content)
        if table and not any(each.has_nulls() for each in table.rows) and (plain := if_plain(table, shape)):
            return [with_no_spare_units(plain, shape)]
    if not parquet and len(content) > WORTH_A_TRY and not (profile and profile.model_fields_set - {"title"}):
        from adapters.tables.other_separators import read_separated

        if separated := read_separated(file, content, shape):
            return [separated]
    return [_understood(file, content, parquet, shape, profile)]


def _parquet(file: str, name: str, content: bytes) -> Table:
    from adapters.tables.parquet import read_parquet

    rows = read_parquet(file, content)
    return Table(file, name, rows, numbered(len(rows)), notes=("Parquet, whose first row is called line 2",))


def _understood(file: str, content: bytes, parquet: Table | None, shape: Shape, profile: Profile | None) -> Table:
    from adapters.tables.delimited import read_delimited
    from adapters.tables.layout import vocabulary_of
    from adapters.tables.profiles import NO_PROFILE
    from adapters.tables.understanding import check_fit, understand

    check_fit(file, shape, profile := profile or NO_PROFILE)
    if parquet is None:
        return understand(
            read_delimited(file, content, vocabulary_of(shape, profile), profile.encoding), shape, profile
        )
    cells = ([(cell or "").strip() for cell in row] for row in (parquet.rows.columns, *parquet.rows.iter_rows()))
    rows = {line: row for line, row in enumerate(cells, 1) if any(row)}
    return understand(Sheet(file, [*rows.values()], [*rows], notes=parquet.notes), shape, profile)
