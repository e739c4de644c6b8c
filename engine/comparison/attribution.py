"""Sharing the difference between two results among its causes, by making one change at a time."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from functools import cache
from typing import TypeVar

import polars as pl

from engine.problems import Refusal

Cause = TypeVar("Cause", bound=Hashable)
Totals = Mapping[tuple[str, str], int]  # cents, by customer and charge type


def as_totals(table: pl.DataFrame) -> Totals:
    return {
        (customer, code): cents for customer, code, cents in table.select("customer", "charge_type", "cents").rows()
    }


def moved(before: Totals, after: Totals) -> Totals:
    """Only the totals that differ."""
    changes = {key: after.get(key, 0) - before.get(key, 0) for key in sorted({*before, *after})}
    return {key: cents for key, cents in changes.items() if cents}


def attribute(
    causes: Sequence[Cause], start: Totals, end: Totals, settle: Callable[[frozenset[Cause]], Totals]
) -> Iterator[tuple[list[Cause], Totals]]:
    """Each step's causes, and what it moves. The steps sum to `end` less `start`.

    `settle` gives the result with some of the changes made. Where it refuses, as for a new resource without its meter,
    a step takes as few other causes with it as it needs.
    """

    @cache
    def result(made: frozenset[Cause]) -> Totals | None:
        try:
            return end if len(made) == len(causes) else settle(made)
        except Refusal:
            return None

    made, standing = frozenset[Cause](), start
    while waiting := [cause for cause in causes if cause not in made]:
        step: list[Cause] = []
        while not step or (reached := result(made.union(step))) is None:
            step.append(waiting[len(step)])
        for cause in step[-2::-1]:
            if (without := result(made.union(step) - {cause})) is not None:
                step.remove(cause)
                reached = without
        yield step, moved(standing, reached)
        made, standing = made.union(step), reached
