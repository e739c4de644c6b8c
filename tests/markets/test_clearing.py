"""The clearing itself, against an independent solve."""

import random
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gridsettle
from engine.markets.capacity import Book, clear
from tests.markets.books import HOUR, LATER, OFFERS, PRODUCTS, awards_of, least_cost, table, write

MEETS = [[0], [1, 2], [2]]


def cleared(capacities, offers, needs):
    columns = [np.array([offer[place] for offer in offers], np.int64) for place in range(4)]
    cells, sizes = np.zeros(len(capacities), np.int64), np.array(capacities, np.int64)
    awards, short = clear(Book(*columns, cells, sizes, np.array([needs], np.int64), MEETS))
    return awards.tolist(), short[0].tolist()


@st.composite
def markets(draw):
    capacities = draw(st.lists(st.integers(0, 60_000), min_size=1, max_size=5))
    prices = st.integers(-2, draw(st.sampled_from([2, 3000])))
    offer = st.tuples(st.integers(0, len(capacities) - 1), st.integers(0, 2), st.integers(0, 40_000), prices)
    return capacities, draw(st.lists(offer, max_size=14)), draw(st.tuples(*[st.integers(0, 40_000)] * 3))


@given(markets())
@settings(max_examples=120, deadline=None)
def test_shortfall_and_cost_match_linear_programs(market):
    capacities, offers, needs = market
    awards, short = cleared(*market)
    wanted_short, wanted_cost = least_cost(*market)
    assert short == wanted_short
    assert sum(award * offer[3] for award, offer in zip(awards, offers, strict=True)) == round(wanted_cost)
    used, bought = Counter(), Counter()
    for award, (seller, product, size, _) in zip(awards, offers, strict=True):
        assert 0 <= award <= size
        used[seller] += award
        bought[product] += award
    assert all(used[seller] <= capacity for seller, capacity in enumerate(capacities))
    assert bought[0] == needs[0] - short[0]
    assert bought[1] >= needs[1] - short[1]
    assert bought[1] + bought[2] == needs[1] + needs[2] - short[1] - short[2]


@given(st.lists(st.integers(1, 10**6), min_size=2, max_size=8), st.fractions(0, 1))
@settings(max_examples=60, deadline=None)
def test_equal_offers_share_pro_rata_to_the_step(sizes, part):
    need = int(sum(sizes) * part)
    awards, _ = cleared(sizes, [(seller, 1, size, 7) for seller, size in enumerate(sizes)], (0, need, 0))
    assert sum(awards) == need
    # There is one fraction, to nine places, of which every award is the nearest step.
    pairs = list(zip(awards, sizes, strict=True))
    least = max(Fraction(2 * award - 1, 2 * size) for award, size in pairs)
    assert least <= min(Fraction(2 * award + 1, 2 * size) for award, size in pairs) + Fraction(1, 10**9)


def test_what_a_tied_offer_has_no_capacity_for_goes_to_the_others():
    # Half of each would be 20, 20 and 10. The first seller has only 5 left, so the others share 45 as two to one.
    offers = [(0, 0, 35, 1), (0, 1, 40, 5), (1, 1, 40, 5), (2, 1, 20, 5)]
    assert cleared([40, 100, 100], offers, (35, 50, 0)) == ([35, 5, 30, 15], [0, 0, 0])


def test_repeating_an_offer_beyond_capacity_wins_no_more_of_a_tie():
    # Each seller has 60 to sell, so each gets half of the 30, however often the first one offers it.
    offers = [(0, 1, 60, 7), (0, 1, 60, 7), (0, 1, 60, 7), (1, 1, 60, 7)]
    assert cleared([60, 60], offers, (0, 30, 0))[0] == [5, 5, 5, 15]


def test_a_cheap_offer_gives_way_where_its_capacity_saves_more():
    offers = [(0, 0, 10, 10), (0, 1, 10, 1), (1, 0, 10, 50), (1, 1, 10, 2)]
    assert cleared([10, 10], offers, (10, 10, 0))[0] == [10, 0, 0, 10]


@pytest.mark.parametrize("seed", range(3))
def test_files_in_any_order_give_the_same_least_cost_result(tmp_path, seed):
    draw = random.Random(seed)
    resources = [(f"G{each}", draw.choice(["EAST", "WEST"]), draw.randint(5, 40)) for each in range(12)]
    offers = [
        (f"{name}-{product}-{hour[11:13]}", name, product, hour, draw.randint(1, 25), draw.randint(0, 4))
        for name, _, _ in resources
        for product in PRODUCTS
        for hour in (HOUR, LATER)
    ]
    cells = [(region, hour) for region in ("EAST", "WEST") for hour in (HOUR, LATER)]
    needs = {cell: [draw.randint(0, 70) for _ in PRODUCTS] for cell in cells}
    files = {
        "resources.csv": ("resource,region,capacity,customer", [(*each, "C01") for each in resources]),
        "offers.csv": (OFFERS, offers),
        "reserve_requirement.csv": (
            "region,interval_start,product,value",
            [(*cell, *each) for cell in cells for each in zip(PRODUCTS, needs[cell], strict=True)],
        ),
    }
    for attempt in "ab":
        shuffled = {name: (header, draw.sample(rows, len(rows))) for name, (header, rows) in files.items()}
        texts = {
            name: table(header, *(",".join(map(str, row)) for row in rows)) for name, (header, rows) in shuffled.items()
        }
        auction = gridsettle.auction_reserves(write(tmp_path / attempt, texts), out=tmp_path / f"out-{attempt}")
    for name in ("awards.csv", "reserve_award.csv", "reserve_price.csv", "reserve_shortfall.csv"):
        assert (tmp_path / "out-a" / name).read_bytes() == (tmp_path / "out-b" / name).read_bytes()
    wanted, won = 0, awards_of(auction)
    for region, hour in cells:
        sellers = [name for name, its, _ in resources if its == region]
        own = [
            (sellers.index(name), PRODUCTS.index(product), mw, price)
            for _, name, product, its, mw, price in offers
            if name in sellers and its == hour
        ]
        wanted += least_cost([size for _, its, size in resources if its == region], own, needs[region, hour])[1]
    assert sum(won.get(offer[0], 0) * offer[5] for offer in offers) == round(wanted)
