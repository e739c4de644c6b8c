"""An explanation, and how it is printed."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

WIDEST_ALIGNED = 84  # a longer step does not push every other step's source to the right


@dataclass(frozen=True)
class Explanation:
    """A value, how it was worked out, where that is written, and the steps that it rests on."""

    label: str
    value: str = ""
    formula: str = ""
    source: str = ""
    steps: tuple["Explanation", ...] = ()

    def __str__(self) -> str:
        rows = list(self._rows("", ""))
        width = max((len(text) for text, source in rows if source and len(text) <= WIDEST_ALIGNED), default=0)
        return "\n".join(f"{text:<{width}}   {source}".rstrip() for text, source in rows)

    def to_dict(self) -> dict[str, Any]:
        own = {"label": self.label, "value": self.value, "formula": self.formula, "source": self.source}
        return {**own, "steps": [step.to_dict() for step in self.steps]}

    def _rows(self, lead: str, indent: str) -> Iterator[tuple[str, str]]:
        text = "  ".join(filter(None, (self.label, self.value)))
        yield f"{lead}{text}{f' = {self.formula}' if self.formula else ''}", self.source
        for step in self.steps:
            last = step is self.steps[-1]
            yield from step._rows(indent + ("└─ " if last else "├─ "), indent + ("   " if last else "│  "))


def size_of(step: Explanation) -> int:
    return 1 + sum(map(size_of, step.steps))


def without_repeats(step: Explanation, seen: set[Explanation] | None = None) -> Explanation:
    """A formula that was worked out above is only named the next time."""
    seen = set() if seen is None else seen
    if step.formula and step.steps and step in seen:
        return Explanation(step.label, step.value, source="as above")
    seen.add(step)
    return replace(step, steps=tuple(without_repeats(each, seen) for each in step.steps))
