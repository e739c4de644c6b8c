"""Importing files into a workspace."""

from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path

import polars as pl
from sqlmodel import Session, col, select

from engine.intake.pieces import Piece, Table
from gridsettle.operations.filing import put_held, put_spooled, writing_ahead
from gridsettle.operations.intakes import Intakes, Received
from gridsettle.operations.previewing import preview
from gridsettle.operations.reading import Reader, Source
from gridsettle.operations.reading_ahead import ReadAhead, is_too_much, sizes_of
from gridsettle.operations.recognising import Formats
from gridsettle.operations.site import STORE, Site
from gridsettle.results import Imported, Progress
from gridsettle.store.inputs import StoredShelf, add_pieces, last_import, standing_files
from gridsettle.store.spool import spool_in
from gridsettle.store.tables import FileRow, ImportRow, RunRow, WithdrawalRow


def import_files(
    site: Site,
    paths: Sequence[Path],
    read_as: str | None,
    progress: Progress,
    *,
    dry_run: bool = False,
    ahead: ReadAhead | None = None,
) -> Imported:
    reader = Reader(site.tariff(), site.root, read_as, ahead)
    files = reader.find(paths)
    # The lock is held while the files are checked, so that they are checked against what they will be stored with.
    with site.database.reading() if dry_run else site.database.writing() as session:
        if dry_run or not is_too_much(sizes_of(files.values()).values()):
            with writing_ahead(site.objects, None if dry_run else ahead):
                return import_within(session, site, reader, files, progress, dry_run=dry_run, previewed=dry_run)[0]
        intakes = _intakes(session, site, reader, progress)
        with spool_in(site.root / STORE) as spool:
            received = _news(reader, intakes.in_turn(files, spool))
            _record(session, site, intakes, received, put_spooled(site.objects, received, spool, progress))
        return _result(reader, received, intakes.order)


def import_within(
    session: Session,
    site: Site,
    reader: Reader,
    files: Mapping[str, Path | bytes],
    progress: Progress,
    *,
    dry_run: bool,
    previewed: bool,
) -> tuple[Imported, list[Piece]]:
    """With the pieces that were stored, or that would be."""
    intakes = _intakes(session, site, reader, progress)
    received, sources, batch = intakes.at_once(files)
    received = _news(reader, received)
    pieces = [piece for file in received for piece in file.pieces]
    lines: tuple[str, ...] = ()
    if previewed:
        contents = [each for source in sources for each in source.contents]
        lines = tuple(preview(contents, batch, intakes.shelf, set(session.exec(select(col(RunRow.day)).distinct()))))
    if not dry_run:
        _record(session, site, intakes, received, put_held(site.objects, received, progress))
    return _result(reader, received, None if dry_run else intakes.order, lines), pieces


def _intakes(session: Session, site: Site, reader: Reader, progress: Progress) -> Intakes:
    shelf = reader.within_sight(StoredShelf.standing(site.database, site.objects))
    return Intakes(reader, progress, partial(_is_repeat, session, reader, set()), shelf, last_import(session) + 1)


def _news(reader: Reader, received: Sequence[Received]) -> list[Received]:
    reader.unchanged += [file.name for file in received if file.is_header_only and not file.pieces]
    return [file for file in received if file.name not in reader.unchanged]


def _result(reader: Reader, stored: Sequence[Received], number: int | None, lines: tuple[str, ...] = ()) -> Imported:
    days = {
        piece.day
        for file in stored
        for piece in file.pieces
        if piece.day and not (piece.layout and reader.tariff.inputs[piece.table].type.grain.months)
    }
    return Imported(
        number=number if stored else None,
        files=tuple(file.name for file in stored),
        unchanged=tuple(reader.unchanged),
        days=tuple(sorted(days)),
        notices=tuple(reader.notices),
        preview=lines,
    )


def _record(
    session: Session, site: Site, intakes: Intakes, files: Sequence[Received], digests: Mapping[Piece, str]
) -> None:
    if files:
        session.add(ImportRow(number=intakes.order, received_at=site.clock()))
        session.flush()
    for file in files:
        sender, message_id = file.message
        row = FileRow(
            import_number=intakes.order,
            name=file.name,
            digest=file.digest,
            read_as=file.read_as,
            sender=sender,
            message_id=message_id,
            fingerprint=file.fingerprint,
        )
        add_pieces(session, row, {piece: digests[piece] for piece in file.pieces})
    if (tariff := intakes.reader.tariff).rights_markets:
        from gridsettle.operations.rights.receiving import turn_away  # no other import needs the auctions' modules

        intakes.reader.notices += turn_away(session, site, tariff, [piece for file in files for piece in file.pieces])


def _is_repeat(session: Session, reader: Reader, seen: set[tuple[str, str]], source: Source, content: bytes) -> bool:
    """Whether these bytes are on record, or came earlier in the call. It also tells the reader of a stored message."""
    if source.message[1]:
        same_id = (FileRow.sender == source.message[0], FileRow.message_id == source.message[1])
        for row in standing_files(session, *same_id):
            reader.messages[source.message] = row.name, row.fingerprint
    if not reader.skips_known_bytes:
        return False
    # Two inputs can have the same bytes, as a tag's fifteen-minute and final schedules may.
    key = reader.digest(source.name, content), source.read_as
    repeated = key in seen or standing_files(session, FileRow.digest == key[0], FileRow.read_as == key[1])
    seen.add(key)
    return bool(repeated) and not source.is_header_only


def remarks(site: Site, file: FileRow, member: str, column: str) -> dict[int, str]:
    """By line, a column of a stored file that no rule uses. `member` is the file, or a sheet or a member of it."""
    formats = Formats(site.tariff(), site.root, None if ", " in file.read_as else file.read_as, None)
    return {
        line: text
        for table in formats.contents(file.name, site.objects.get(file.digest))
        if isinstance(table, Table) and table.file == member
        for name in table.rows.columns
        if name.lower() == column
        for line, text in zip(table.lines, table.rows[name], strict=True)
    }


def list_imports(site: Site) -> pl.DataFrame:
    query = select(FileRow, ImportRow, WithdrawalRow).select_from(FileRow).join(ImportRow).outerjoin(WithdrawalRow)
    with site.database.reading() as session:
        rows = [
            (
                call.number,
                call.received_at,
                file.name,
                file.read_as,
                file.sender,
                file.digest,
                gone and gone.withdrawn_at,
            )
            for file, call, gone in session.exec(query.order_by(col(FileRow.id)))
        ]
    moment = pl.Datetime("us", "UTC")
    texts = dict.fromkeys(("file", "read_as", "sender", "sha256"), pl.String())
    return pl.DataFrame(
        rows, {"import": pl.Int64(), "received_at": moment, **texts, "withdrawn_at": moment}, orient="row"
    )
