"""Which rule files have passed every check. This only saves time, so the record may be deleted or be read-only."""

import json
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from hashlib import sha256
from pathlib import Path

import engine


class PassedRules:
    """An empty folder for each set of rules, named by a hash of them and of the code that checked them.

    Nothing is read from one, so it cannot be corrupt, and two writers cannot disagree.
    """

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def has(self, name: str, texts: Mapping[str, str]) -> bool:
        with suppress(OSError):
            return self._path(name, texts).exists()
        return False

    def add(self, name: str, texts: Mapping[str, str]) -> None:
        with suppress(OSError):
            self._path(name, texts).mkdir(parents=True)

    def _path(self, name: str, texts: Mapping[str, str]) -> Path:
        return self._folder / sha256(json.dumps([_engine_stamp(), name, sorted(texts.items())]).encode()).hexdigest()


@cache
def _engine_stamp() -> str:
    """It changes with any new installation or edit of the engine, which a version number would not."""
    files = (path.stat() for path in sorted(Path(engine.__file__).parent.rglob("*.py"), key=str))
    return " ".join(f"{file.st_size}:{file.st_mtime_ns}" for file in files)
