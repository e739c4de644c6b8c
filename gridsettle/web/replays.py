"""The runs that are being read. A run never changes, so one replay of it serves everyone's explanations."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from threading import Lock

from gridsettle.operations import recalling
from gridsettle.operations.site import Site
from gridsettle.statement import Figures, Statement

KEPT = 3  # a replay of a market's day can hold a gigabyte


class Replays:
    def __init__(self) -> None:
        self._kept: dict[tuple[date, str], tuple[Figures, Lock]] = {}
        self._lock = Lock()

    def statement(self, site: Site, day: date, run: str, customer: str | None) -> Statement:
        """For its totals, lines and titles. `run` is a run's own name, not a kind."""
        return Statement(day, run, self._entry(site, day, run)[0], customer)

    @contextmanager
    def replaying(self, site: Site, day: date, run: str, customer: str | None) -> Iterator[Statement]:
        """For explanations and documents, which take turns so that no work is done twice."""
        figures, turn = self._entry(site, day, run)
        with turn:
            yield Statement(day, run, figures, customer)

    def _entry(self, site: Site, day: date, run: str) -> tuple[Figures, Lock]:
        with self._lock:
            entry = self._kept.pop((day, run), None) or (recalling.stored_figures(site, day, run)[1], Lock())
            self._kept[day, run] = entry
            if len(self._kept) > KEPT:
                del self._kept[next(iter(self._kept))]
            return entry
