"""Making a backup while other commands write.

No lock is taken, so the order matters. The inbox comes before the records, since a file leaves it only once it is on
record. Stored files, postings and messages come after them, since each is written before the record that names it.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import IO
from zipfile import ZipFile

from engine.problems import Place, Problem, Problems, Refusal, refuse
from gridsettle.operations.backups.archive import TABLES, Manifest, Writer
from gridsettle.operations.backups.own_files import OwnFiles
from gridsettle.operations.folders import drafting
from gridsettle.operations.site import Site
from gridsettle.results import BackedUp, Progress
from gridsettle.store.dumps import dump, own_tables
from gridsettle.store.folder import sync
from gridsettle.store.references import named_digests
from gridsettle.store.schema import revision_of


def back_up(site: Site, path: Path, progress: Progress) -> BackedUp:
    _check_target(site, path)
    if faults := site.database.damage():
        raise Refusal(*(Problem(f"the database is damaged: {fault}") for fault in faults))
    made_at = site.clock().isoformat(timespec="seconds")
    with _new_private_file(path) as file, ZipFile(file, "w") as archive:
        writer = Writer(archive)
        own = OwnFiles(site, writer, progress)
        own.copy_inbox()
        revision, named = _copy_records(site, writer, progress)
        own.copy_rest()
        objects = _copy_objects(site, writer, named, own.notices, progress)
        parts = {"folders": own.folders, "files": own.files, "members": writer.members}
        writer.finish(Manifest(format=1, made_by=version("gridsettle"), made_at=made_at, revision=revision, **parts))
    return BackedUp(files=len(own.files), stored_files=objects, size=path.stat().st_size, notices=tuple(own.notices))


def _check_target(site: Site, path: Path) -> None:
    if os.path.lexists(path):
        raise _taken(path)
    if not path.parent.is_dir():
        raise refuse(f"there is no folder {path.parent}")
    if path.resolve().is_relative_to(site.root.resolve()):
        hint = "Name a file outside it, best on another disk."
        raise refuse("a backup inside the workspace would be lost with it", Place(str(path)), hint)


def _taken(path: Path) -> Refusal:
    return refuse(f"{path} exists already, and a backup overwrites nothing", hint="Name a new file.")


@contextmanager
def _new_private_file(path: Path) -> Iterator[IO[bytes]]:
    """It gets its name only once it is whole and on disk."""
    with drafting(path, 0o600) as (draft, file):
        yield file
        file.flush()
        os.fsync(file.fileno())
        try:
            os.link(draft, path)
        except OSError:  # the name was taken meanwhile, or this file system has no links
            if os.path.lexists(path):
                raise _taken(path) from None
            draft.rename(path)
    sync(path.parent)


def _copy_records(site: Site, writer: Writer, progress: Progress) -> tuple[str, set[str]]:
    """Gives the database's revision, and the stored files that these records name."""
    with site.database.reading() as session:
        connection = session.connection()
        revision, tables = revision_of(connection), own_tables(connection)
        for done, table in enumerate(tables):
            progress("Copying the records", done, len(tables))
            writer.add(f"{TABLES}{table.name}", dump(connection, table))
        return revision, named_digests(session)


def _copy_objects(site: Site, writer: Writer, named: set[str], notices: list[str], progress: Progress) -> int:
    problems, copied = Problems(), 0
    digests = sorted(named.union(site.objects.digests()))
    for done, digest in enumerate(digests):
        progress("Copying stored files", done, len(digests))
        try:
            writer.add_object(digest, site.objects.get(digest))
            copied += 1
        except Refusal as refusal:
            if digest in named:
                problems.found.extend(refusal.problems)
            else:
                notices.append(f"The stored file {digest} is damaged and is left out. No record names it.")
    problems.raise_any()
    return copied
