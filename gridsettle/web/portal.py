"""What one server keeps between requests."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from threading import Lock

from gridsettle.operations.settings import SETTINGS_FILE
from gridsettle.operations.site import Site
from gridsettle.web.jobs import Jobs
from gridsettle.web.metrics import Metrics
from gridsettle.web.replays import Replays


@dataclass(frozen=True)
class Flash:
    """Said once, on the page that follows a form."""

    text: str
    secret: str = ""  # a new password or token, which is never stored


class Portal:
    """`clock` gives the workspace's time, if that is not the real time."""

    def __init__(self, root: Path, clock: Callable[[], datetime] | None = None) -> None:
        self.root, self.clock = root.absolute(), clock
        self.jobs, self.replays = Jobs(), Replays()
        self.metrics = Metrics(self.jobs.count)
        self.flashes: dict[str, Flash] = {}  # by the browser's form token
        self._lock = Lock()
        self._site, self._edited = self._opened(), self._settings_edited()

    def site(self) -> Site:
        """Edited settings take effect without a restart."""
        with self._lock:
            if (edited := self._settings_edited()) != self._edited:
                self._site, self._edited, self.replays = self._opened(), edited, Replays()
            return self._site.at(self.clock()) if self.clock else self._site

    def _opened(self) -> Site:
        site = Site(self.root)
        site.database.let_readers_overlap()
        return site

    def _settings_edited(self) -> int:
        return (self.root / SETTINGS_FILE).stat().st_mtime_ns
