"""The faults of one message. A sender's program repeats its mistakes, so a few of each kind stand for the rest."""

from collections import Counter

from adapters.safe_xml import Element, line_of
from engine.problems import Place, Problem, Refusal

MOST_SHOWN = 5


class Faults:
    def __init__(self, file: str) -> None:
        self._file = file
        self.blamed: set[Element] = set()  # so that the schema does not report the same element again
        self._counts: Counter[str] = Counter()
        self._shown: dict[str, list[tuple[int, str, str]]] = {}

    @property
    def count(self) -> int:
        return self._counts.total()

    def add(self, kind: str, where: Element | int, cause: str, hint: str = "") -> None:
        """Note a fault. Those of one `kind` are counted together, and only the first carries its hint."""
        if not isinstance(where, int):
            self.blamed.add(where)
        self._counts[kind] += 1
        shown = self._shown.setdefault(kind, [])
        if len(shown) <= MOST_SHOWN:
            shown.append((where if isinstance(where, int) else line_of(where), cause, "" if shown else hint))

    def raise_any(self) -> None:
        problems = []
        for kind, shown in sorted(self._shown.items(), key=lambda entry: entry[1][0][0]):
            problems += [Problem(cause, Place(self._file, line), hint) for line, cause, hint in shown[:MOST_SHOWN]]
            if len(shown) > MOST_SHOWN:
                more = f"the same fault is in {self._counts[kind] - MOST_SHOWN:,} more of the elements, from here on"
                problems.append(Problem(more, Place(self._file, shown[-1][0])))
        if problems:
            raise Refusal(*problems)


def quoted(text: str) -> str:
    return f"'{text}'" if len(text) <= 60 else f"'{text[:57]}...'"
