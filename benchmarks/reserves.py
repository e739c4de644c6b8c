"""A day's reserve auction for 1,000 resources, beside SciPy's HiGHS on the same model. README.md has the method."""

from collections.abc import Callable
from statistics import median
from time import process_time
from typing import TypeVar

import numpy as np
from scipy import optimize, sparse

from engine.markets.capacity import Book, clear

RESOURCES, HOURS, RUNS = 1000, 24, 5
MEETS = [[0], [1, 2], [2]]
Result = TypeVar("Result")


def make_book(regions: int, price_step_cents: int) -> Book:
    """Every resource offers each product in each hour, and about two fifths of all capacity is needed."""
    draw = np.random.default_rng(4)
    sellers = RESOURCES * HOURS
    cell = np.repeat(np.arange(HOURS), RESOURCES) * regions + np.tile(np.arange(RESOURCES) % regions, HOURS)
    capacity = np.tile(draw.integers(30, 61, RESOURCES), HOURS) * 1000
    size = draw.integers(10, 31, sellers * 3) * 1000
    price = draw.integers(200, 2500, sellers * 3) // price_step_cents * price_step_cents
    needs = draw.integers(5000, 7000, (HOURS * regions, 3)) * RESOURCES // regions
    return Book(
        np.repeat(np.arange(sellers), 3), np.tile(np.arange(3), sellers), size, price, cell, capacity, needs, MEETS
    )


def highs(book: Book) -> Callable[[], float]:
    """The matrices are built outside the timing."""
    offers, cell = np.arange(len(book.size)), book.cell[book.seller]
    shared = sparse.csr_array((np.ones(len(offers)), (book.seller, offers)))
    spins = book.product == 1
    rows, columns = np.r_[cell * 3 + book.product, cell[spins] * 3 + 2], np.r_[offers, offers[spins]]
    meeting = sparse.csr_array((np.ones(len(rows)), (rows, columns)))
    needs = book.needs.copy()
    needs[:, 2] += needs[:, 1]
    matrix, limits = sparse.vstack([shared, -meeting]), np.r_[book.capacity, -needs.ravel()] / 1000
    bounds = np.c_[np.zeros(len(offers)), book.size / 1000]
    return lambda: float(optimize.linprog(book.price / 100, matrix, limits, bounds=bounds, method="highs").fun)


def timed(work: Callable[[], Result]) -> tuple[float, Result]:
    start = process_time()
    result = work()
    return process_time() - start, result


def compare(regions: int, price_step_cents: int) -> None:
    book = make_book(regions, price_step_cents)
    peer, ours, theirs = highs(book), [], []
    for _ in range(RUNS):
        seconds, (awards, _) = timed(lambda: clear(book))
        ours.append(seconds)
        seconds, cost = timed(peer)
        theirs.append(seconds)
        if abs(int(awards @ book.price) / 10**5 - cost) > 0.01:
            raise SystemExit("The two costs differ.")
    print(
        f"{regions} regions, prices in steps of {price_step_cents:3} cents: gridsettle {median(ours):.2f} s,"
        f" HiGHS {median(theirs):.2f} s, {median(theirs) / median(ours):.1f} times as fast"
    )


if __name__ == "__main__":
    for case in ((1, 1), (4, 1), (4, 100)):
        compare(*case)
