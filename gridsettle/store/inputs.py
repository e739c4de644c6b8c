"""Stored input: every import, and the shelf that a calculation reads."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from functools import partial
from typing import Any, NamedTuple

import sqlalchemy
from sqlmodel import Session, col, func, select

from engine.intake.pieces import Origin, Piece
from gridsettle.store.database import Database
from gridsettle.store.objects import Objects, piece_bytes
from gridsettle.store.tables import FileRow, ImportRow, PieceRow, PinRow, RunRow, WithdrawalRow

_WITHDRAWN = select(WithdrawalRow.file_id)
_PIECES = (
    sqlalchemy.select(PieceRow, col(FileRow.import_number), col(FileRow.sender), col(FileRow.message_id))
    .join(FileRow)
    .where(col(PieceRow.table_name) == sqlalchemy.bindparam("table"))
    .order_by(col(PieceRow.id))
)
_OF_A_DAY = (
    sqlalchemy.select(col(PieceRow.table_name), col(PieceRow.digest))
    .join(FileRow)
    .where(
        col(PieceRow.table_name).in_(sqlalchemy.bindparam("tables")), col(PieceRow.day) == sqlalchemy.bindparam("day")
    )
)


def standing_files(session: Session, *conditions: Any) -> Sequence[FileRow]:
    query = select(FileRow).where(col(FileRow.id).not_in(_WITHDRAWN), *conditions)
    return session.exec(query.order_by(col(FileRow.id))).all()


def withdraw_files(session: Session, files: Iterable[FileRow], at: datetime) -> None:
    session.add_all(WithdrawalRow(file_id=file.id, withdrawn_at=at) for file in files)


def last_import(session: Session) -> int:
    return session.exec(select(func.max(ImportRow.number))).one() or 0


def add_pieces(session: Session, file: FileRow, digests: Mapping[Piece, str]) -> None:
    """Of pieces that are among the stored files already."""
    session.add(file)
    session.flush()
    session.add_all(
        PieceRow(
            file_id=file.id,
            table_name=piece.table,
            day=piece.day,
            layout=piece.layout,
            member=piece.origin.file,
            issued=piece.origin.issued,
            digest=digest,
        )
        for piece, digest in digests.items()
    )


class MadeFile(NamedTuple):
    """A table that gridsettle wrote itself, checked and cut into pieces."""

    name: str
    table: str
    content: bytes
    pieces: Sequence[Piece]


def add_import(session: Session, objects: Objects, now: datetime, files: Iterable[MadeFile]) -> int:
    """Its number is the one after `last_import`, which its pieces must have been given."""
    number = last_import(session) + 1
    session.add(ImportRow(number=number, received_at=now))
    session.flush()
    for file in files:
        row = FileRow(
            import_number=number,
            name=file.name,
            digest=objects.put(file.content),
            read_as=file.table,
            sender="",
            message_id="",
            fingerprint="",
        )
        add_pieces(session, row, {piece: objects.put(piece_bytes(piece)) for piece in file.pieces})
    return number


class CutOff(NamedTuple):
    """For a run of `day`, these inputs are left out if they came at or after `at`."""

    at: datetime
    inputs: tuple[str, ...]
    day: date


def _came(when: Any) -> Any:
    """Of a file's import. Asked file by file, since a list of all such imports would grow with the years."""
    return select(ImportRow.number).where(ImportRow.number == FileRow.import_number, when).exists()


class StoredShelf:
    """The pieces that stood at one moment, or those that one run pinned. Later imports never show through."""

    def __init__(self, database: Database, objects: Objects, condition: Any) -> None:
        self._database, self._objects, self._condition = database, objects, condition
        # Built once, since a run asks for every input on every day that it reads.
        self._dated = _PIECES.where(condition, col(PieceRow.day) == sqlalchemy.bindparam("day"))
        self._undated = _PIECES.where(condition, col(PieceRow.day).is_(None))
        self.looked_at: dict[tuple[str, date | None], list[int]] = {}  # the ids of the pieces handed out

    @classmethod
    def standing(cls, database: Database, objects: Objects, cut_off: CutOff | None = None) -> "StoredShelf":
        with database.reading() as session:
            last, withdrawn = last_import(session), session.exec(_WITHDRAWN).all()
        condition = (col(FileRow.import_number) <= last) & col(FileRow.id).not_in(withdrawn)
        if cut_off:
            in_time = _came(ImportRow.received_at < cut_off.at)
            # A run by hand may have taken late data already, and the next run must not take it back.
            billed = col(PieceRow.id).in_(select(PinRow.piece_id).join(RunRow).where(RunRow.day == cut_off.day))
            condition &= col(PieceRow.table_name).not_in(cut_off.inputs) | in_time | billed
        return cls(database, objects, condition)

    @classmethod
    def pinned(cls, database: Database, objects: Objects, run_id: int) -> "StoredShelf":
        return cls(database, objects, col(PieceRow.id).in_(select(PinRow.piece_id).where(PinRow.run_id == run_id)))

    @classmethod
    def as_of(cls, database: Database, objects: Objects, moment: datetime) -> "StoredShelf":
        withdrawn = _WITHDRAWN.where(WithdrawalRow.withdrawn_at <= moment)
        return cls(database, objects, _came(ImportRow.received_at <= moment) & col(FileRow.id).not_in(withdrawn))

    @classmethod
    def of_pieces(cls, database: Database, objects: Objects, ids: Sequence[int]) -> "StoredShelf":
        return cls(database, objects, col(PieceRow.id).in_(ids))

    def large_on(self, day: date, tables: Iterable[str]) -> list[str]:
        """Those of the tables that have a large piece on the day. It does not count as looking at them."""
        query = _OF_A_DAY.where(self._condition)
        pieces = self._database.rows(query, day=day, tables=list(tables))
        return sorted({piece.table_name for piece in pieces if self._objects.is_large(piece.digest)})

    def __call__(self, table: str, day: date | None) -> list[Piece]:
        rows = self._database.rows(self._dated if day else self._undated, table=table, day=day)
        self.looked_at[table, day] = [row.id for row in rows]
        pieces = []
        for row in rows:
            origin = Origin(row.member, row.import_number, row.issued, row.sender, row.message_id)
            read = self._objects.get_readings if row.layout else self._objects.get_table
            cut = partial(self._objects.cut_readings, row.digest) if row.layout else None
            pieces.append(Piece(table, day, row.layout, origin, partial(read, row.digest), cut))
        return pieces
