"""Stored files in a folder, which other machines may share."""

import os
import tempfile
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from engine.problems import Place, Problem
from gridsettle.store.failure import Unavailable


class Folder:
    """One that is `apart` from its workspace is not made when it is missing, since it may just be unmounted."""

    def __init__(self, path: Path, *, apart: bool = False) -> None:
        self._path, self._apart = path, apart
        self._drafts: dict[int, Future[Path]] = {}  # by the identity of the content

    def place(self, name: str) -> Place:
        return Place(str(self._path / name))

    def check(self) -> None:
        if not (self._path if self._apart else self._path.parent).is_dir():
            hint = "Mount it at this path, or restore it from a backup."
            raise Unavailable(Problem("the folder of stored files is missing", Place(str(self._path)), hint))

    def has(self, name: str) -> bool:
        if not (found := (self._path / name).is_file()) and self._apart:
            self.check()
        return found

    def size(self, name: str) -> int:
        return (self._path / name).stat().st_size if self.has(name) else 0

    def read(self, name: str) -> bytes | None:
        return (self._path / name).read_bytes() if self.has(name) else None

    def write(self, name: str, content: bytes) -> None:
        path = self._path / name
        path.parent.mkdir(parents=not self._apart, exist_ok=True)
        if (ahead := self._drafts.pop(id(content), None)) and not ahead.exception():
            ahead.result().replace(path)
        else:
            with tempfile.TemporaryDirectory(dir=path.parent, prefix=".") as scratch:
                _synced(Path(scratch, path.name), content).replace(path)
        for folder in (path.parent, self._path):
            sync(folder)

    @contextmanager
    def expecting(self, content: bytes) -> Iterator[None]:
        """Puts the content on disk meanwhile, so that `write` need only name it. Unless it does, nothing is kept.

        Only a head start: if it fails, `write` goes the ordinary way, which reports the fault.
        """
        with ExitStack() as stack:
            with suppress(OSError):
                if not self._apart:
                    self._path.mkdir(exist_ok=True)
                scratch = stack.enter_context(tempfile.TemporaryDirectory(dir=self._path, prefix="."))
                pool = stack.enter_context(ThreadPoolExecutor(1))
                self._drafts[id(content)] = pool.submit(_synced, Path(scratch, "draft"), content)
                stack.callback(self._drafts.pop, id(content), None)
            yield

    def names(self) -> list[str]:
        if self._apart:
            self.check()
        return [path.relative_to(self._path).as_posix() for path in self._path.glob("*/*")]


def _synced(path: Path, content: bytes) -> Path:
    try:
        with path.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
    except OSError:
        path.unlink(missing_ok=True)  # or it would hold on to the room that a second try needs
        raise
    return path


def sync(folder: Path) -> None:
    """Put the folder's names on disk."""
    if os.name == "posix":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
