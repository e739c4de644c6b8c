"""The whole auction of one period as a single linear program, for SciPy's HiGHS."""

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csr_array, vstack


def full_model(market):
    """The arguments of `linprog`: every bid, and both directions of every flowgate."""
    (capacity,), bids = market.capacities, market.bids
    pufs = capacity.factors.values
    flows = (pufs[bids["source_at"].to_numpy()] - pufs[bids["sink_at"].to_numpy()]).T
    sign = np.where(bids["side"].to_numpy() == "sell", -1.0, 1.0)
    mw, price = (bids[name].cast(float).to_numpy() for name in ("mw", "price"))
    return {
        "c": -sign * price,
        "A_ub": vstack([csr_array(np.maximum(direction * flows, 0) * sign) for direction in (1, -1)]),
        "b_ub": capacity.for_sale.ravel(),
        "bounds": np.column_stack([np.zeros(len(mw)), mw]),
    }


def best_value(model):
    answer = linprog(**model, method="highs")
    if not answer.success:
        raise SystemExit(f"HiGHS failed: {answer.message}")
    return -answer.fun
