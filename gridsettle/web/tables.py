"""A frame as a table on a page: aligned, sorted, searched, paged and downloadable."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Any

import polars as pl
import polars.selectors as cs

from engine.wording import heading
from gridsettle.web import figures
from gridsettle.web.visit import Row, Visit

ROWS = 50
MOST_PLACES = 5  # on the page; a download has them all
_EXACT = Context(prec=60, rounding=ROUND_HALF_UP)
_LONG_TEXT = 40
_TONES = {
    "good": ("active", "closed", "done", "paid", "passed", "settled", "succeeded", "accepted", "published"),
    "warn": ("due", "estimated", "flagged", "interrupted", "late", "changed", "refused", "unknown", "waiting"),
    "bad": ("denied", "disabled", "expired", "failed", "faulty", "missing", "overdue", "rejected", "revoked"),
}


@dataclass(frozen=True)
class Cell:
    text: str
    kind: str = ""  # "number", "long", or blank
    href: str | None = None
    tone: str = ""  # of a badge


@dataclass(frozen=True)
class Heading:
    text: str
    kind: str
    href: str | None  # to sort by it
    order: str  # as `aria-sort` has it


@dataclass
class Table:
    """Show it with the macro `ui.table`. Tables on one page need different names.

    `links` gives a column's address for a row, `shown` its text in place of the usual, and `hide` the columns that only
    those need. If `frame` is one page already, `total` counts the rows of all pages.
    """

    visit: Visit
    frame: pl.DataFrame
    caption: str
    empty: str  # says why there is nothing, and what would change that
    name: str = "rows"
    headings: Mapping[str, str] = field(default_factory=dict)
    links: Mapping[str, Callable[[Row], str | None]] = field(default_factory=dict)
    shown: Mapping[str, Callable[[Any], str]] = field(default_factory=dict)
    hide: Collection[str] = ()
    totals: Collection[str] = ()
    badges: Collection[str] = ()
    total: int | None = None

    def __post_init__(self) -> None:
        self.columns = [name for name in self.frame.columns if name not in self.hide]
        self.is_whole = self.total is None
        self.searchable = self.is_whole and len(self.frame) > ROWS // 2
        self.sought, self._sort = self._asked("find").strip(), self._asked("sort")
        if self.is_whole:
            self.frame = self._sorted(self._found(self.frame))
        self.count = len(self.frame) if self.total is None else self.total
        self.pages = max(1, -(-self.count // ROWS))
        self.page = min(page_asked(self.visit, self.name), self.pages)
        self.first = (self.page - 1) * ROWS
        self._rows = self.frame.slice(self.first, ROWS) if self.is_whole else self.frame
        self.rows_here = len(self._rows)
        self._places = {name: _places(self._rows[name]) for name in self.columns}
        self._kinds = {name: _kind(self._rows[name]) for name in self.columns}

    def header(self) -> list[Heading]:
        orders = {self._sort: "ascending"} | ({self._sort[1:]: "descending"} if self._sort[:1] == "-" else {})
        return [
            Heading(
                self.headings.get(name) or heading(name),
                self._kinds[name],
                self.address(sort=f"-{name}" if self._sort == name else name, page=None) if self._sortable else None,
                orders.get(name, ""),
            )
            for name in self.columns
        ]

    def rows(self) -> list[list[Cell]]:
        return [[self._cell(name, row) for name in self.columns] for row in self._rows.iter_rows(named=True)]

    def footer(self) -> list[Cell]:
        """Totals of all the rows that were found, not just of this page."""
        if not self.totals or not self.is_whole:
            return []
        label = "Total" if self.pages == 1 else f"Total of {self.count:,}"
        return [
            Cell(self._text(name, self.frame[name].sum()), "number")
            if name in self.totals
            else Cell("" if at else label)
            for at, name in enumerate(self.columns)
        ]

    def address(self, **changes: object) -> str:
        return self.visit.here(**{f"{self.name}_{key}": value for key, value in changes.items()})

    def download(self) -> pl.DataFrame:
        return self.frame.select(self.columns)

    @property
    def _sortable(self) -> bool:
        return self.is_whole and self.count > 1 and self.visit.request.method == "GET"

    def _asked(self, key: str) -> str:
        return self.visit.request.query_params.get(f"{self.name}_{key}", "")

    def _found(self, frame: pl.DataFrame) -> pl.DataFrame:
        texts = cs.by_name(self.columns) & (cs.string() | cs.categorical() | cs.enum() | cs.date())
        for word in self.sought.lower().split():
            matches = texts.cast(pl.String).str.to_lowercase().str.contains(word, literal=True)
            frame = frame.filter(pl.any_horizontal(pl.lit(False), matches))
        return frame

    def _sorted(self, frame: pl.DataFrame) -> pl.DataFrame:
        if (name := self._sort.removeprefix("-")) not in self.columns:
            return frame
        return frame.sort(cs.by_name(name), descending=self._sort != name, nulls_last=True, maintain_order=True)

    def _cell(self, name: str, row: Row) -> Cell:
        if (value := row[name]) is None or value == "":
            return Cell("", self._kinds[name])
        href = self.links[name](row) if name in self.links else None
        return Cell(self._text(name, value), self._kinds[name], href, tone_of(value) if name in self.badges else "")

    def _text(self, name: str, value: Any) -> str:
        if name in self.shown:
            return self.shown[name](value)
        if isinstance(value, bool):
            return "Yes" if value else "No"
        if isinstance(value, Decimal):
            places = self._places[name]
            return figures.number(value.quantize(Decimal(1).scaleb(-places), context=_EXACT), places)
        if isinstance(value, int):
            return figures.number(value)
        if isinstance(value, datetime):
            return figures.moment(value)
        if isinstance(value, date):
            return value.isoformat()
        return heading(value) if name in self.badges else str(value)


def page_asked(visit: Visit, name: str = "rows") -> int:
    asked = visit.request.query_params.get(f"{name}_page", "")
    return max(1, int(asked)) if asked.isdecimal() and len(asked) < 8 else 1


def tone_of(word: object) -> str:
    return next((tone for tone, words in _TONES.items() if str(word).lower() in words), "plain")


def _places(column: pl.Series) -> int:
    """As few as show the column in full, so that its points line up. Money always has two."""
    if not isinstance(column.dtype, pl.Decimal):
        return 0
    if column.dtype.scale == 2:
        return 2
    used = (len(f"{value:f}".partition(".")[2].rstrip("0")) for value in column.drop_nulls())
    return min(MOST_PLACES, max(used, default=0))


def _kind(column: pl.Series) -> str:
    if column.dtype.is_numeric():
        return "number"
    return "long" if any(isinstance(value, str) and len(value) > _LONG_TEXT for value in column) else ""
