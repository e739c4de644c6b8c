"""The faults in one file's rows, said briefly however many rows share them."""

import re
from collections.abc import Callable, Iterable, Sequence

import polars as pl

from engine.columns import positions, true_at
from engine.keyed import ByCode, distinct, ids
from engine.problems import Place, Problem, Refusal, at_most, did_you_mean

MOST_OF_A_KIND = 20


def cause_and_hint(message: str) -> tuple[str, str]:
    """A ValueError's message, parted where its advice starts. A full stop alone may be inside an id: St. George."""
    cause, *hint = re.split(r"\. (?=Did you mean |Choose from: |Add it to |Import the list )", message, maxsplit=1)
    return cause, "".join(hint)


class Faults:
    def __init__(self, file: str, lines: pl.Series, header_line: int = 1) -> None:
        self.file, self.lines, self.header_line = file, lines, header_line
        self.found: list[Problem] = []
        self.faulty_lines = lines.clear()

    def extend(self, other: "Faults") -> None:
        self.found.extend(other.found)
        self.faulty_lines.append(other.faulty_lines)

    def in_header(self, cause: str, hint: str = "") -> None:
        self.found.append(Problem(cause, Place(self.file, self.header_line), hint))

    def in_rows(self, faulty: pl.Series, cause: Callable[[int], str], hint: str = "") -> None:
        rows = true_at(faulty)
        if rows.is_empty():
            return
        self.faulty_lines.append(self.lines[rows])
        shown = [Problem(cause(row), Place(self.file, self.lines[row])) for row in rows.head(MOST_OF_A_KIND)]
        if hint:
            shown[-1] = Problem(shown[-1].cause, shown[-1].place, hint)
        self.found.extend(at_most(shown, len(rows), "the same kind of fault is in", Place(self.file)))

    def parsed(self, column: pl.Series, parse: Callable[[str], object]) -> tuple[list[object], pl.Series]:
        """Each distinct text parsed once (None if it raises ValueError), and each row's position among them."""
        texts = ids(column).rechunk()
        texts = texts.fill_null("") if texts.has_nulls() else texts
        members = distinct(texts)
        places = ByCode(members, positions(len(members)))[texts]
        values: list[object] = []
        causes: dict[int, str] = {}
        for place, text in enumerate(members.to_list()):
            try:
                values.append(parse(text.strip()))
            except ValueError as error:
                values.append(None)
                causes[place] = f"{column.name} is blank" if not text.strip() else str(error)
        if causes:
            self._once_each(places, causes)
        return values, places

    def need_columns(self, given: Sequence[str], needed: Iterable[str], table: str) -> None:
        needed = list(needed)
        spare = [name for name in given if name not in needed]
        for name in needed:
            if name not in given:
                near = did_you_mean(name, spare, list_up_to=0).removeprefix("Did you mean ").rstrip("?")
                hint = f"{table} needs {', '.join(needed)}." + (f" Is {near} meant to be {name}?" if near else "")
                self.in_header(f"there is no column {name}", hint)
        self.raise_any()

    def in_order(self) -> list[Problem]:
        return sorted(self.found, key=lambda each: (each.place and each.place.line) or 2**32)

    def raise_any(self) -> None:
        if self.found:
            raise Refusal(*self.in_order())

    def _once_each(self, places: pl.Series, causes: dict[int, str]) -> None:
        faulty = pl.DataFrame({"place": places, "line": self.lines}).filter(pl.col("place").is_in(list(causes)))
        self.faulty_lines.append(faulty["line"])
        firsts = faulty.group_by("place").agg(pl.col("line").min(), pl.len()).sort("line")
        shown = []
        for place, line, count in firsts.head(MOST_OF_A_KIND).iter_rows():
            cause, hint = cause_and_hint(causes[place])
            more = f" (and on {count - 1:,} more row{'s' * (count > 2)})" if count > 1 else ""
            shown.append(Problem(cause + more, Place(self.file, line), hint))
        self.found.extend(at_most(shown, len(firsts), "the same kind of fault is in", Place(self.file)))
