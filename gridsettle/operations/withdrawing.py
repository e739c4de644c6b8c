"""Taking a mistaken import back, on the record."""

from collections.abc import Sequence
from pathlib import Path

from sqlmodel import Session, select

from engine.problems import Problems, refuse
from gridsettle.operations.folders import files_under
from gridsettle.operations.site import Site
from gridsettle.store.auction_tables import RIGHTS
from gridsettle.store.auctions import auctions_of
from gridsettle.store.inputs import standing_files, withdraw_files
from gridsettle.store.objects import digest_of
from gridsettle.store.tables import FileRow

_SEE_IMPORTS = "`gridsettle imports` lists the imports and their numbers."


def withdraw(site: Site, targets: Sequence[str]) -> tuple[str, ...]:
    problems = Problems()
    files: dict[int, FileRow] = {}
    with site.database.writing() as session:
        for target in targets:
            with problems.gathering():
                files.update((file.id, file) for file in _named(session, target))
        for auction in auctions_of(session, RIGHTS):
            if auction.import_number in {file.import_number for file in files.values()}:
                cause = f"import {auction.import_number} holds the awards of auction {auction.number}, which are final"
                problems.add(cause, hint="To correct what a customer pays, use `gridsettle adjust`.")
        problems.raise_any()
        withdraw_files(session, files.values(), site.clock())
    return tuple(f"{file.name} (import {file.import_number})" for file in files.values())


def _named(session: Session, target: str) -> Sequence[FileRow]:
    """An import's number, a file or folder with the bytes that were imported, or the name of an imported file.

    Every day's files have the same names, so a file that exists is never matched by its name alone.
    """
    path = Path(target)
    if target.isascii() and target.isdigit() and len(target) < 10:
        found = standing_files(session, FileRow.import_number == int(target))
    elif path.exists():
        paths = files_under(path) if path.is_dir() else [path]
        found = [file for each in paths for file in _with_bytes_of(session, each)]
    else:
        found = standing_files(session, FileRow.name == target)
    if not found:
        what = "with these bytes " * path.is_file()
        raise refuse(f"nothing that stands was imported {what}as {target}", hint=_SEE_IMPORTS)
    if len(numbers := sorted({file.import_number for file in found})) > 1:
        raise refuse(
            f"{target} is in the imports {', '.join(map(str, numbers))}", hint=f"Name one by number. {_SEE_IMPORTS}"
        )
    return found


def _with_bytes_of(session: Session, path: Path) -> list[FileRow]:
    """Two inputs can have the same bytes, and then the name tells them apart."""
    same = FileRow.digest == digest_of(path.read_bytes())
    ever_so_named = any(Path(name).name == path.name for name in session.exec(select(FileRow.name).where(same)))
    return [file for file in standing_files(session, same) if not ever_so_named or Path(file.name).name == path.name]
