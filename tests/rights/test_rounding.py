"""Day-ahead, a sale frees one direction and uses the other, so rounding it either way can overload a flowgate."""

from dataclasses import replace

import numpy as np
import pytest

from engine.markets.rights import optimum, run_auction
from engine.markets.rights.check import check_result
from engine.problems import Refusal
from gridsettle.operations.rights.reports import verdict
from tests.rights.small_auctions import (
    D,
    DenseModel,
    auction,
    awards,
    buy,
    gate,
    network,
    one_line,
    random_auction,
    right,
    sell,
    varied_auction,
)


def shortfall(given):
    """What the awards are worth less than the optimum of the dense model, which they must fit."""
    result, dense = run_auction(given), DenseModel(given)
    won = awards(result, "mw")
    mw = np.array([float(won[bid][0]) for bid in dense.names])
    assert (dense.matrix @ mw <= dense.limit + 1e-6).all()
    assert not result.held_back
    return dense.best_value() - dense.value @ mw


@pytest.mark.parametrize("seed", [24, 26, 50, 101, 212, 246, 268])
def test_sales_that_lean_on_one_another_survive_rounding(seed):
    # Bids are at most $30, so this is under seven steps of the dearest.
    assert shortfall(random_auction(seed, 20, buses=10, day_ahead=True, held=8)) < 0.2


@pytest.mark.parametrize("seed", [286, 350, 607, 1099])
def test_sales_that_must_offset_exactly_are_found_among_whole_steps(seed):
    """Rounding alone finds no awards that fit these, and holding their offers back would lose from $41 to $779."""
    given = varied_auction(seed)
    # SciPy's integer solver finds whole steps within a thousandth of each optimum.
    assert shortfall(given) < 0.001 * DenseModel(given).best_value()


@pytest.mark.parametrize("fine", [30, 1e-3])
def test_a_wrong_estimate_and_a_low_fine_change_nothing(monkeypatch, fine):
    monkeypatch.setattr(optimum, "estimate", lambda whole: (whole.size * ~whole.sells, 0 * whole.limit, whole.limit))
    monkeypatch.setattr(optimum, "_FIRST_FINE", fine)
    assert shortfall(random_auction(6, 400, buses=12, day_ahead=True, held=2)) < 0.2


def offsetting_sales(step):
    """AB has no capacity either way, and carries 7/20 of R1 forward and 11/20 of R2 in reverse."""
    case = network(("AB", 2), ("AC", 7), ("BC", 11), ("CD", 1))
    rights = [right("R1", "IWR", "AD", 10), right("R2", "IWR", "BD", 10)]
    rows = buy("B", "CD", 20, 5), sell("S1", "R1", "AD", 10, 1), sell("S2", "R2", "BD", 10, 1)
    return run_auction(auction(case, [gate("AB", 0), gate("CD", 20)], rights, rows, day_ahead=True, step_mw=D(step)))


def test_sales_that_cannot_offset_in_whole_steps_are_held_back_and_set_no_price():
    result = offsetting_sales(1)
    assert awards(result, "mw", "amount") == {"B": (0, 0), "S1": (0, 0), "S2": (0, 0)}
    assert (result.held_back, awards(result, "price")["B"]) == ({"S1", "S2"}, (5,))
    assert "It was held back" in verdict(result, "S1")


def test_a_result_that_rounding_has_emptied_is_refused():
    result = run_auction(one_line(50, buy("B", "AB", 80, 5)))
    emptied = result.awards.with_columns(mw=result.awards["mw"] * 0, amount=result.awards["amount"] * 0)
    with pytest.raises(Refusal, match="rounding the awards has cost more than a few steps are worth"):
        check_result(replace(result, awards=emptied), np.array([50.0]))
    with pytest.raises(Refusal, match="bid B is held back, but is not a day-ahead offer"):
        check_result(replace(result, held_back=frozenset("B")), np.array([50.0]))
