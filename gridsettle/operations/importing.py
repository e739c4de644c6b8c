"""Importing files into a workspace."""

from collections.abc import Sequence
from functools import partial
from itertools import islice
from pathlib import Path

import polars as pl
from sqlmodel import Session, col, select

from engine.intake.pieces import Table
from gridsettle.operations.reading import Reader, Source
from gridsettle.operations.rights.receiving import turn_away
from gridsettle.operations.site import Site
from gridsettle.results import Imported, Progress
from gridsettle.store.inputs import StoredShelf, add_pieces, last_import, standing_files
from gridsettle.store.objects import digest_of
from gridsettle.store.tables import FileRow, ImportRow, WithdrawalRow


def import_files(site: Site, paths: Sequence[Path], read_as: str | None, progress: Progress) -> Imported:
    tariff = site.tariff()
    reader = Reader(tariff, site.root, read_as)
    files = reader.find(paths)
    # The lock is held while the files are checked, so that they are checked against what they will be stored with.
    with site.database.writing() as session:
        new = list(reader.new_sources(files, progress, partial(_is_repeat, session, reader, set())))
        number, unchanged = last_import(session) + 1, reader.unchanged
        batch = reader.take_in([source for source, _ in new], StoredShelf.standing(site.database, site.objects), number)
        pieces = iter(batch.pieces)
        stored = [(*each, [piece for some in islice(pieces, len(each[0].contents)) for piece in some]) for each in new]
        unchanged += [source.name for source, _, its in stored if not its and _is_header_only(source)]
        stored = [each for each in stored if each[0].name not in unchanged]
        rows = []
        for done, (source, content, its) in enumerate(stored):
            progress(f"Storing {source.name}", done, len(stored))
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
            rows.append((file, its))
        if stored:
            session.add(ImportRow(number=number, received_at=site.clock()))
            session.flush()
        for file, its in rows:
            add_pieces(session, site.objects, file, its)
        reader.notices += turn_away(session, site, tariff, [piece for _, its in rows for piece in its])
    daily = [
        piece
        for _, its in rows
        for piece in its
        if piece.day and not (piece.layout and tariff.inputs[piece.table].type.grain.months)
    ]
    return Imported(
        number=number if stored else None,
        files=tuple(file.name for file, _ in rows),
        unchanged=tuple(unchanged),
        days=tuple(sorted({piece.day for piece in daily if piece.day})),
        notices=tuple(reader.notices),
    )


def _is_repeat(session: Session, reader: Reader, seen: set[tuple[str, str]], source: Source, content: bytes) -> bool:
    """Whether these bytes are on record, or came earlier in the call. It also tells the reader of a stored message."""
    if source.message[1]:
        same_id = (FileRow.sender == source.message[0], FileRow.message_id == source.message[1])
        for row in standing_files(session, *same_id):
            reader.messages[source.message] = row.name, row.fingerprint
    # Two inputs can have the same bytes, as a tag's fifteen-minute and final schedules may.
    key = digest_of(content), source.read_as
    repeated = key in seen or standing_files(session, FileRow.digest == key[0], FileRow.read_as == key[1])
    seen.add(key)
    return bool(repeated) and not _is_header_only(source)


def _is_header_only(source: Source) -> bool:
    """Such a file speaks of the days that it comes with, so the same bytes can be news on another day."""
    return all(isinstance(each, Table) and each.rows.is_empty() and "value" in each.rows for each in source.contents)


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
