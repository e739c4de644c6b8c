"""Importing files into a workspace."""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import islice
from pathlib import Path

import polars as pl
from sqlmodel import Session, col, select

from engine.intake.pieces import Piece, Table
from gridsettle.operations.previewing import preview
from gridsettle.operations.reading import Reader, Source
from gridsettle.operations.reading_ahead import ReadAhead
from gridsettle.operations.recognising import Formats
from gridsettle.operations.rights.receiving import turn_away
from gridsettle.operations.site import Site
from gridsettle.results import Imported, Progress
from gridsettle.store.inputs import StoredShelf, add_pieces, last_import, standing_files
from gridsettle.store.objects import digest_of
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
        return import_within(session, site, reader, files, progress, dry_run=dry_run, previewed=dry_run)[0]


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
    tariff = reader.tariff
    new = list(reader.new_sources(files, progress, partial(_is_repeat, session, reader, set())))
    number, unchanged = last_import(session) + 1, reader.unchanged
    shelf = reader.within_sight(StoredShelf.standing(site.database, site.objects))
    batch = reader.take_in([source for source, _ in new], shelf, number)
    pieces = iter(batch.pieces)
    stored = [(*each, [piece for some in islice(pieces, len(each[0].contents)) for piece in some]) for each in new]
    unchanged += [source.name for source, _, its in stored if not its and _is_header_only(source)]
    stored = [each for each in stored if each[0].name not in unchanged]
    taken = [piece for *_, its in stored for piece in its]
    lines: tuple[str, ...] = ()
    if previewed:
        contents = [each for source, _ in new for each in source.contents]
        lines = tuple(preview(contents, batch, shelf, set(session.exec(select(col(RunRow.day)).distinct()))))
    if not dry_run:
        _store(session, site, number, stored, progress)
        reader.notices += turn_away(session, site, tariff, taken)
    daily = [
        piece for piece in taken if piece.day and not (piece.layout and tariff.inputs[piece.table].type.grain.months)
    ]
    imported = Imported(
        number=number if stored and not dry_run else None,
        files=tuple(source.name for source, *_ in stored),
        unchanged=tuple(unchanged),
        days=tuple(sorted({piece.day for piece in daily if piece.day})),
        notices=tuple(reader.notices),
        preview=lines,
    )
    return imported, taken


def _store(
    session: Session, site: Site, number: int, files: Sequence[tuple[Source, bytes, list[Piece]]], progress: Progress
) -> None:
    if files:
        session.add(ImportRow(number=number, received_at=site.clock()))
        session.flush()
    for done, (source, content, pieces) in enumerate(files):
        progress(f"Storing {source.name}", done, len(files))
        sender, message_id = source.message
        file = FileRow(
            import_number=number,
            name=source.name,
            digest=site.objects.put(content),
            read_as=source.read_as,
            sender=sender,
            message_id=message_id,
            fingerprint=source.fingerprint,
        )
        add_pieces(session, site.objects, file, pieces)


def _is_repeat(session: Session, reader: Reader, seen: set[tuple[str, str]], source: Source, content: bytes) -> bool:
    """Whether these bytes are on record, or came earlier in the call. It also tells the reader of a stored message."""
    if source.message[1]:
        same_id = (FileRow.sender == source.message[0], FileRow.message_id == source.message[1])
        for row in standing_files(session, *same_id):
            reader.messages[source.message] = row.name, row.fingerprint
    if not reader.skips_known_bytes:
        return False
    # Two inputs can have the same bytes, as a tag's fifteen-minute and final schedules may.
    key = digest_of(content), source.read_as
    repeated = key in seen or standing_files(session, FileRow.digest == key[0], FileRow.read_as == key[1])
    seen.add(key)
    return bool(repeated) and not _is_header_only(source)


def _is_header_only(source: Source) -> bool:
    """Such a file speaks of the days that it comes with, so the same bytes can be news on another day."""
    return all(isinstance(each, Table) and each.rows.is_empty() and "value" in each.rows for each in source.contents)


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
