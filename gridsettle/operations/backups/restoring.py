"""Making a new workspace from a backup."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

from sqlalchemy import Connection
from sqlalchemy.exc import DataError, IntegrityError
from sqlmodel import Session

from engine.problems import refuse
from gridsettle.operations.backups.archive import FILES, OBJECTS, TABLES, Reader, opened, too_new
from gridsettle.operations.backups.settings_file import with_store
from gridsettle.operations.folders import write_whole
from gridsettle.operations.settings import SETTINGS_FILE, read_settings
from gridsettle.operations.site import DATABASE, STORE, made_ready, objects_at
from gridsettle.results import Progress
from gridsettle.store.database import Database
from gridsettle.store.dumps import load, new_tables
from gridsettle.store.folder import sync
from gridsettle.store.objects import Objects
from gridsettle.store.references import named_digests
from gridsettle.store.schema import revisions, upgrade

_PRIVATE = 0o700


def restore(backup: Path, root: Path, database: str, objects: str, progress: Progress) -> None:
    """The settings get their name last, so a restore that is cut short leaves nothing that passes for a workspace."""
    _check_empty(root)
    progress("Checking the backup", 0, 1)
    with opened(backup) as archive:
        if archive.manifest.revision not in revisions():
            raise too_new(archive.place)
        if SETTINGS_FILE not in archive.manifest.files:
            raise archive.damaged(f"it has no {SETTINGS_FILE}")
        objects = objects and made_ready(objects)
        with archive.open(FILES + SETTINGS_FILE) as stream:
            settings = with_store(stream.read(), database, objects)
        with _claiming(root):
            _restore_files(archive, root, progress)
            write_whole(waiting := root / STORE / SETTINGS_FILE, settings)
            waiting.chmod(archive.manifest.files[SETTINGS_FILE].mode)
            read_settings(waiting.parent)
            _restore_objects(archive, objects_at(root, objects), progress)
            Database(root / DATABASE, database, create=True, fill=partial(_restore_records, archive, progress))
            waiting.rename(root / SETTINGS_FILE)
            sync(root)
            sync(root.parent)


def _check_empty(root: Path) -> None:
    if os.path.lexists(root) and (not root.is_dir() or any(root.iterdir())):
        raise refuse(f"{root} is not an empty folder, and a restore overwrites nothing", hint="Name a new folder.")


@contextmanager
def _claiming(root: Path) -> Iterator[None]:
    """Of two restores to one folder, only one makes the store. If it fails, the folder is left as it was found."""
    _check_empty(root)
    existed = root.exists()
    root.mkdir(parents=True, exist_ok=True)
    (root / STORE).mkdir(_PRIVATE)
    try:
        yield
    except BaseException:
        with suppress(OSError):
            (root / SETTINGS_FILE).unlink(missing_ok=True)
            for path in root.iterdir():
                shutil.rmtree(path) if path.is_dir() else path.unlink()
            if not existed:
                root.rmdir()
        raise


def _restore_files(archive: Reader, root: Path, progress: Progress) -> None:
    files = archive.manifest.files
    folders: set[Path] = set()
    for name, mode in sorted(archive.manifest.folders.items()):
        (folder := root / archive.path_of(name)).mkdir(_PRIVATE, parents=True, exist_ok=True)
        folder.chmod(mode | _PRIVATE)
    for done, (name, kept) in enumerate(files.items()):
        progress("Restoring the workspace's files", done, len(files))
        if (path := root / archive.path_of(name)) == root / SETTINGS_FILE:
            continue
        path.parent.mkdir(parents=True, exist_ok=True)
        with archive.open(FILES + name) as stream, open(path, "xb", opener=partial(os.open, mode=0o600)) as file:
            shutil.copyfileobj(stream, file)
            file.flush()
            os.fsync(file.fileno())
        path.chmod(kept.mode)
        os.utime(path, ns=(kept.modified_ns, kept.modified_ns))  # the inbox is taken in this order
        folders.update(path.relative_to(root).parents)
    for folder in folders:
        sync(root / folder)


def _restore_objects(archive: Reader, objects: Objects, progress: Progress) -> None:
    digests = sorted(archive.names(OBJECTS))
    for done, digest in enumerate(digests):
        progress("Restoring stored files", done, len(digests))
        with archive.open(OBJECTS + digest) as stream:
            objects.put(stream.read())


def _restore_records(archive: Reader, progress: Progress, connection: Connection) -> None:
    """Into the tables of the release that made the backup, which are then migrated as its workspace would be."""
    tables = new_tables(connection, archive.manifest.revision)
    if odd := archive.names(TABLES) ^ {table.name for table in tables}:
        raise archive.damaged(f"the table {min(odd)} is missing or unknown")
    for done, table in enumerate(tables):
        progress("Restoring the records", done, len(tables))
        try:
            with archive.open(TABLES + table.name) as lines:
                load(connection, table, lines)
        except (ValueError, OverflowError) as error:
            raise archive.damaged(f"{TABLES}{table.name}: {error}") from None
        except (IntegrityError, DataError) as error:
            cause = f"the database will not take the rows of {table.name}: {str(error.orig).splitlines()[0]}"
            raise refuse(cause, archive.place) from None
    upgrade(connection)
    with Session(connection) as session:
        if missing := named_digests(session) - archive.names(OBJECTS):
            raise archive.damaged(f"its records name the stored file {min(missing)}, which it does not hold")
