"""The files in a folder."""

import errno
import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import IO

from gridsettle.store.folder import sync


def files_under(folder: Path, _above: frozenset[Path] = frozenset()) -> Iterator[Path]:
    """In order, but for hidden files and editors' locks.

    `rglob` would pass over a linked or unreadable folder in silence, and with it a bill or a charge type.
    """
    if (real := folder.resolve()) in _above:
        return
    for path in sorted(folder.iterdir()):
        if not path.name.startswith((".", "~$")):
            yield from files_under(path, _above | {real}) if path.is_dir() else [path]


def write_whole(path: Path, content: bytes) -> None:
    """The file appears whole or not at all, so whatever collects it never sees half of one.

    It is on disk by the time that a record says it was written.
    """
    path.parent.mkdir(parents=True, exist_ok=True)
    with drafting(path) as (draft, file):
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
        draft.replace(path)
    sync(path.parent)


def move_whole(path: Path, target: Path) -> None:
    """`shutil.move` copies whenever it cannot rename, and so leaves part of a file on a full disk."""
    try:
        path.rename(target)
    except OSError as error:
        if error.errno != errno.EXDEV:
            raise
        status = path.stat()
        write_whole(target, path.read_bytes())
        os.utime(target, ns=(status.st_atime_ns, status.st_mtime_ns))
        path.unlink()


@contextmanager
def drafting(path: Path, mode: int = 0o666) -> Iterator[tuple[Path, IO[bytes]]]:
    """A hidden file beside `path` that no other writer shares. Its name is gone when the block ends."""
    draft = path.with_name(f".{path.name[:40]}.{secrets.token_hex(4)}.part")
    try:
        with open(draft, "xb", opener=partial(os.open, mode=mode)) as file:
            yield draft, file
    finally:
        draft.unlink(missing_ok=True)
