"""The runs that are being read. A run never changes, so one replay of it serves everyone's explanations."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import date
from functools import lru_cache
from threading import Lock

from gridsettle.operations import recalling
from gridsettle.operations.site import Site
from gridsettle.statement import Figures, Statement, Tables

KEPT = 3  # a replay of a market's day can hold a gigabyte
READERS = 4  # customers whose lines are kept, for each run


class Replays:
    def __init__(self) -> None:
        self._kept: dict[tuple[date, str], tuple[Figures, Lock]] = {}
        self._lock = Lock()

    def statement(self, site: Site, day: date, run: str, customer: str | None, **only: str) -> Statement:
        """For its totals, titles and lines, or `only` the lines with these values. `run` is a name, not a kind."""
        figures = self._entry(site, day, run)[0]

        def lines(whose: str | None) -> Tables:
            current, previous = figures.lines(whose)
            return current.filter(**only), None if previous is None else previous.filter(**only)

        return Statement(day, run, replace(figures, lines=lines) if only else figures, customer)

    @contextmanager
    def replaying(self, site: Site, day: date, run: str, customer: str | None) -> Iterator[Statement]:
        """For explanations and documents, which take turns so that no work is done twice."""
        figures, turn = self._entry(site, day, run)
        with turn:
            yield Statement(day, run, figures, customer)

    def _entry(self, site: Site, day: date, run: str) -> tuple[Figures, Lock]:
        with self._lock:
            entry = self._kept.pop((day, run), None) or (_figures(site, day, run), Lock())
            self._kept[day, run] = entry
            if len(self._kept) > KEPT:
                del self._kept[next(iter(self._kept))]
            return entry


def _figures(site: Site, day: date, run: str) -> Figures:
    """A reader goes from a statement to its lines and their explanations, and each page needs the same lines."""
    figures = recalling.stored_figures(site, day, run)[1]
    return replace(figures, lines=lru_cache(READERS)(figures.lines))
