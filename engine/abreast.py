"""Steps on long columns, side by side. Polars does a step on one column on one core, and lets Python run meanwhile."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import polars as pl

Result = TypeVar("Result")

LEAST_ROWS = 500_000


def abreast(rows: int, steps: Iterable[Callable[[], Result]]) -> list[Result]:
    """Their results in order, or the error of the first to have one. None may change what another reads."""
    if rows < LEAST_ROWS:
        return [step() for step in steps]
    with ThreadPoolExecutor(pl.thread_pool_size()) as pool:
        return list(pool.map(lambda step: step(), steps))
