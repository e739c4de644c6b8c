"""Which of the files that have arrived are imported together, and in what order."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from engine.tariff.model import Tariff


@dataclass(frozen=True)
class Arrival:
    path: Path
    at: datetime
    table: str | None


def batches_of(arrivals: list[Arrival], tariff: Tariff) -> Iterator[list[Arrival]]:
    """A day's arrivals go in together, lists first, except that a second file for a table corrects the first."""
    lists, daily = _in_order_of_need(tariff), [name for name, declared in tariff.lists.items() if declared.daily]

    def lists_first(files: Iterable[Arrival]) -> list[Arrival]:
        return sorted(files, key=lambda each: lists.index(each.table) if each.table in lists else len(lists))

    days: dict[object, list[list[Arrival]]] = {}
    for arrival in arrivals:
        batches = days.setdefault(tariff.timekeeper.day_of(arrival.at), [[]])
        # An import has one time of receipt, and that of offers decides whether they count.
        timed = any(each.table in daily and each.at < arrival.at for each in batches[-1])
        if timed or any((each.table or each.path.name) == (arrival.table or arrival.path.name) for each in batches[-1]):
            batches.append([])
        batches[-1].append(arrival)
    for batches in days.values():
        early = [each for batch in batches[1:] for each in batch if each.table in lists]
        if early:  # a later batch's lists may name what an earlier batch's readings are for
            yield from (
                [one] for one in lists_first(each for batch in batches for each in batch if each.table in lists)
            )
        for batch in batches:
            if rest := [each for each in batch if not (early and each.table in lists)]:
                yield lists_first(rest)


def _in_order_of_need(tariff: Tariff) -> list[str]:
    """The lists, each after those that it refers to."""
    ordered: list[str] = []
    seen: set[str] = set()

    def place(name: str) -> None:
        if name in tariff.lists and name not in seen:
            seen.add(name)
            for column in tariff.lists[name].attributes.values():
                if dimension := tariff.dimensions.get(column.type.refers_to):
                    place(dimension.list_name)
            ordered.append(name)

    for name in tariff.lists:
        place(name)
    return ordered
