"""The text files that may be edited, and nothing beside them."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path

from engine.problems import Place, refuse
from engine.tariff.rule_files import RULE_FOLDERS, SUFFIXES
from gridsettle.operations.folders import write_whole
from gridsettle.operations.rule_sources import SHARED, read_text
from gridsettle.operations.settings import SETTINGS_FILE
from gridsettle.operations.site import Site

ABSENT = "absent"  # the version of a file that does not exist
FEATURES = "features"
_STEP = re.compile(r'[^\s./\\~:*?"<>|][^/\\:*?"<>|]*')  # of a path: not hidden, and fit for any file system
_LONGEST_NAME = 200  # bytes
_READ_ONLY = "rules cannot be edited here while approval is off, since the next settlement would use the edit at once"


@dataclass(frozen=True)
class Files:
    """Each is named by its path from the workspace. A link is never followed."""

    site: Site
    folders: tuple[str, ...]
    suffixes: tuple[str, ...]
    writable: bool = True

    def names(self) -> list[str]:
        return sorted(filter(self.admits, self._candidates()))

    def admits(self, name: str) -> bool:
        """Whether it is one of these files, or could be made as one."""
        steps = name.split("/")
        return (
            name.isprintable()
            and len(name.encode()) <= _LONGEST_NAME
            and all(map(_STEP.fullmatch, steps))
            and name.startswith(tuple(f"{folder}/" for folder in self.folders))
            and name.lower().endswith(self.suffixes)
            and not any(self.site.root.joinpath(*steps[: end + 1]).is_symlink() for end in range(len(steps)))
        )

    def path(self, name: str) -> Path:
        if not self.admits(name):
            hint = f"It must be in {', '.join(self.folders)}, end in {self.suffixes[0]}, and not be a link."
            raise refuse(f"{name!r} is not a file that can be edited here", hint=hint)
        return self.site.root / name

    def read(self, name: str) -> str | None:
        path = self.path(name)
        return read_text(path, name) if path.is_file() else None

    def write(self, name: str, text: str | None, seen: str) -> None:
        """None removes the file. `seen` is the version from which the edit was made, and must still be the file's."""
        path = self.path(name)
        if not self.writable:
            raise refuse(_READ_ONLY, hint=f"Set approval = true under [rules] in {SETTINGS_FILE}.")
        with self.site.database.writing():  # the lock that every server of the workspace shares
            if (current := self.read(name)) == text:
                return
            if version_of(current) != seen:
                what = "removed" if current is None else "made" if seen == ABSENT else "changed"
                raise refuse(f"{name} was {what} after you opened it, so it has been left as it is")
            try:
                if text is None:
                    path.unlink()
                else:
                    write_whole(path, text.encode())
            except OSError as error:
                raise refuse(f"the file cannot be written: {error.strerror}", Place(name)) from None

    def _candidates(self) -> Iterator[str]:
        for folder in self.folders:
            for parent, _, names in os.walk(self.site.root / folder):
                yield from (Path(parent, name).relative_to(self.site.root).as_posix() for name in names)


def rule_files(site: Site) -> Files:
    """Without approval the folder is in force, so there is no draft to edit."""
    folders = tuple(f"{folder}/{own}" for own in (site.settings.tariff, SHARED) for folder in RULE_FOLDERS)
    return Files(site, folders, SUFFIXES, site.settings.rules.approval)


def feature_files(site: Site) -> Files:
    return Files(site, (FEATURES,), (".feature",))


def version_of(text: str | None) -> str:
    return ABSENT if text is None else sha256(text.encode()).hexdigest()
