"""The lines in which two texts differ, numbered as an editor numbers them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import Literal

Kind = Literal["added", "removed", "changed", "same"]


@dataclass(frozen=True)
class Line:
    kind: Kind
    before: int | None
    after: int | None
    text: str


@dataclass(frozen=True)
class Difference:
    file: str
    kind: Kind
    passages: list[list[Line]]  # each with a few lines around it


def kind_of(before: str | None, after: str | None) -> Kind:
    return "same" if before == after else "added" if before is None else "removed" if after is None else "changed"


def difference(file: str, before: str | None, after: str | None) -> Difference:
    old, new = (text.removesuffix("\n").split("\n") if text else [] for text in (before, after))

    def lines(how: str, first: int, end: int, new_first: int, new_end: int) -> Iterator[Line]:
        if how == "equal":
            yield from (Line("same", at + 1, at - first + new_first + 1, old[at]) for at in range(first, end))
        else:
            yield from (Line("removed", at + 1, None, old[at]) for at in range(first, end))
            yield from (Line("added", None, at + 1, new[at]) for at in range(new_first, new_end))

    groups = SequenceMatcher(None, old, new).get_grouped_opcodes()
    passages = [[line for step in group for line in lines(*step)] for group in groups]
    return Difference(file, kind_of(before, after), passages)


def differences(before: Mapping[str, str], after: Mapping[str, str]) -> list[Difference]:
    names = (name for name in sorted({*before, *after}) if before.get(name) != after.get(name))
    return [difference(name, before.get(name), after.get(name)) for name in names]
