"""Buying several products at once, at least offered cost, from sellers whose capacity they share."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.markets.flows import Arcs, Whole, least_cost_flow


@dataclass(frozen=True)
class Book:
    """Whole numbers throughout. A cell is a market of its own, such as one region in one hour."""

    seller: Whole  # for each offer, like the next three
    product: Whole
    size: Whole
    price: Whole
    cell: Whole  # for each seller, like the next; one who offers in two cells is two sellers
    capacity: Whole
    needs: Whole  # for each cell and product
    meets: Sequence[Sequence[int]]  # for each product, those whose need it can meet


def clear(book: Book) -> tuple[Whole, Whole]:
    """Each offer's award, and the shortfall of each need. Earlier products are met first, whatever they cost."""
    cells, products = book.needs.shape
    # Capacity flows from a cell's source to its sellers, through their offers to products, and on to needs.
    source = np.arange(cells)
    product = cells + np.arange(cells * products).reshape(cells, products)
    need = product + product.size
    seller = cells + 2 * product.size + np.arange(len(book.cell))
    home, total, free = book.cell[book.seller], book.needs.sum(axis=1), np.zeros(cells, np.int64)
    dearest = np.zeros(cells, np.int64)
    np.maximum.at(dearest, home, abs(book.price))
    penalty = 2 * products * dearest + 1  # more than any chain of swaps between offers can save
    size = _within_capacity(book)
    arcs = Arcs.stack(
        Arcs(home, seller[book.seller], product[home, book.product], size, book.price),
        *(Arcs(source, source, need[:, it], book.needs[:, it], penalty * (products - it)) for it in range(products)),
        Arcs(book.cell, book.cell, seller, book.capacity, np.zeros_like(book.cell)),
        *(
            Arcs(source, product[:, offered], need[:, met], book.needs[:, met], free)
            for offered, meets in enumerate(book.meets)
            for met in meets
        ),
    )
    supply = np.concatenate([total, np.zeros(product.size, np.int64), -book.needs.ravel(), np.zeros_like(book.cell)])
    flow = least_cost_flow(arcs, supply, shares=np.arange(len(arcs.part)) < len(size))
    return flow[: len(size)], flow[len(size) : len(size) + need.size].reshape(products, cells).T


def _within_capacity(book: Book) -> Whole:
    """A seller's offers of one product at one price, scaled down to its capacity.

    Ties are shared by size, so otherwise a seller could enlarge its share by repeating an offer.
    """
    size = np.minimum(book.size, book.capacity[book.seller])
    line = book.seller * len(book.meets) + book.product
    totals = np.zeros(len(book.capacity) * len(book.meets), np.int64)
    np.add.at(totals, line, size)
    alike: dict[tuple[int, int], list[int]] = defaultdict(list)
    over = np.flatnonzero(totals[line] > book.capacity[book.seller])
    for place, its, price in zip(over.tolist(), line[over].tolist(), book.price[over].tolist(), strict=True):
        alike[its, price].append(place)
    for places in (each for each in alike.values() if len(each) > 1):
        ends, capacity = np.cumsum(size[places]).tolist(), int(book.capacity[book.seller[places[0]]])
        if ends[-1] > capacity:
            size[places] = np.diff([0, *(end * capacity // ends[-1] for end in ends)])
    return size
