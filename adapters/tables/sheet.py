"""A file's cells as text: before the header is found, and after."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import compress
from typing import TypeVar

from engine.intake.faults import MOST_OF_A_KIND
from engine.problems import Place, Problem, Refusal, at_most

Made = TypeVar("Made")


@dataclass(frozen=True)
class Sheet:
    """Every row that is not blank, with its cells trimmed."""

    file: str
    rows: list[list[str]]
    lines: list[int]
    separator: str = ""  # none for a workbook or Parquet, whose numbers are always written with a point
    notes: tuple[str, ...] = ()
    notices: tuple[str, ...] = ()
    title: str = ""  # its name in a workbook


@dataclass
class Body:
    """The rows below the header, by column, while they are being put into the plain form."""

    file: str
    header_line: int
    columns: dict[str, list[str]]
    lines: list[int]
    notes: list[str] = field(default_factory=list)  # how the file was understood
    notices: list[str] = field(default_factory=list)  # what was assumed or left out, which is always shown

    @property
    def header(self) -> Place:
        return Place(self.file, self.header_line)

    def keep(self, wanted: Sequence[bool]) -> None:
        self.columns = {name: list(compress(cells, wanted)) for name, cells in self.columns.items()}
        self.lines = list(compress(self.lines, wanted))

    def notice(self, text: str, line: int = 0) -> None:
        self.notices.append(f"{Place(self.file, line)}: {text}")

    def keys(self, names: Iterable[str]) -> list[tuple[str, ...]]:
        given = [self.columns[name] for name in names if name in self.columns]
        return list(zip(*given, strict=True)) if given else [()] * len(self.lines)

    def melt(self, across: dict[str, str], label: str) -> None:
        """One row for each cell of these columns, with the column's label beside it."""
        cells = zip(*(self.columns.pop(name) for name in across), strict=True)
        self.columns = {name: [cell for cell in its for _ in across] for name, its in self.columns.items()}
        self.columns["value"] = [cell for row in cells for cell in row]
        self.columns[label] = [*across.values()] * len(self.lines)
        self.lines = [line for line in self.lines for _ in across]


def converted(cells: Sequence[str], convert: Callable[[str], Made]) -> list[Made]:
    """Each distinct text is converted once."""
    made = {text: convert(text) for text in set(cells)}
    return [made[text] for text in cells]


def refuse_rows(file: str, faults: Iterable[tuple[int, str]], hint: str = "") -> None:
    """Refuse the file if there are any of these lines and causes."""
    if found := sorted(set(faults)):
        shown = [Problem(cause, Place(file, line)) for line, cause in found[:MOST_OF_A_KIND]]
        shown[-1] = Problem(shown[-1].cause, shown[-1].place, hint)
        raise Refusal(*at_most(shown, len(found), "the same kind of fault is in", Place(file)))
