"""Copying what users keep in a workspace's folder, while the scheduler moves files about."""

import os
from functools import partial
from pathlib import Path

from gridsettle.operations.backups.archive import CHUNK, FILES, KeptFile, Writer, listed
from gridsettle.operations.backups.settings_file import with_store
from gridsettle.operations.scheduling.arrivals import files_in, finished_files
from gridsettle.operations.scheduling.inbox import TAKEN
from gridsettle.operations.settings import SETTINGS_FILE
from gridsettle.operations.site import INBOX, STORE, Site
from gridsettle.results import Progress


class OwnFiles:
    """A link is copied as what it leads to, since that is how rules and input are read."""

    def __init__(self, site: Site, writer: Writer, progress: Progress) -> None:
        self._site, self._writer, self._progress = site, writer, progress
        self._store = (site.root / STORE).resolve()
        self.files: dict[str, KeptFile] = {}
        self.folders: dict[str, int] = {}
        self.notices: list[str] = []

    def copy_inbox(self) -> None:
        """In the order in which a file moves, so that none slips past. Half of a file would be imported as if whole."""
        inbox = self._site.root / INBOX
        present = set(files_in(inbox))
        finished = finished_files(inbox, self._site.settings.scheduler.quiet_seconds)
        for path in sorted(present.difference(finished)):
            if path.exists():
                self._leave_out(path, "is still arriving")
        for path in finished:
            self._copy(path)
        for path in files_in(inbox / TAKEN):
            self._copy(path)

    def copy_rest(self) -> None:
        self._copy_folder(self._site.root, frozenset())

    def _copy_folder(self, folder: Path, above: frozenset[Path]) -> None:
        root, above = self._site.root, above | {folder.resolve()}
        try:
            paths = sorted(folder.iterdir())
            if folder != root:
                self.folders[listed(folder.relative_to(root))] = folder.stat().st_mode & 0o777
        except FileNotFoundError:
            return
        for path in paths:
            # Closing any handle on SQLite's files would also drop this process's locks on them.
            if (real := Path(os.path.realpath(path))).is_relative_to(self._store) or path == root / INBOX / TAKEN:
                continue
            if real in above:
                self._leave_out(path, "is a link to a folder that holds it")
            elif path.is_dir():
                self._copy_folder(path, above)
            elif not path.is_file():
                if os.path.lexists(path):
                    self._leave_out(path, "is not a file or a link to one")
            elif not path.is_relative_to(root / INBOX) and not (path.name.startswith(".") and path.suffix == ".part"):
                self._copy(path)

    def _copy(self, path: Path) -> None:
        name = listed(path.relative_to(self._site.root))
        self._progress("Copying the workspace's files", 0, 1)
        try:
            file = path.open("rb")
        except FileNotFoundError:  # moved on since it was listed
            return
        with file:
            status = os.fstat(file.fileno())
            if name == SETTINGS_FILE:  # the database's URL may hold a password, and is no restored workspace's
                self._writer.add(FILES + name, [with_store(file.read())])
            else:
                self._writer.add(FILES + name, iter(partial(file.read, CHUNK), b""))
        self.files[name] = KeptFile(mode=status.st_mode & 0o777, modified_ns=status.st_mtime_ns)

    def _leave_out(self, path: Path, why: str) -> None:
        name = str(path.relative_to(self._site.root)).encode(errors="replace").decode()
        self.notices.append(f"{name} {why}, and is left out.")
