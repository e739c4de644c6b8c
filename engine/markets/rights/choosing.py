"""The retained right that the operator chooses, for holders who leave that to it."""

from collections.abc import Sequence
from decimal import Decimal

import numpy as np

from engine.markets import glop
from engine.markets.network.factors import Factors, Floats
from engine.markets.rights.flexibility import Bounds, sides, transfer_bounds
from engine.markets.rights.records import Envelope, Range

_RELUCTANCE = 1e-6  # of two choices that free the same AFC, the one that schedules less


def choose_retained(
    held: Sequence[Envelope], others: Floats, x_factors: Floats, factors: Factors, step_mw: Decimal
) -> list[Envelope]:
    """One schedule for each right, such that together they leave the most AFC over all flowgates and directions.

    A range never frees more than a single schedule inside it does. `others` is what all other rights subscribe.
    """
    from scipy import sparse

    held = [Envelope(tuple(sorted(each.ranges, key=lambda one: one.point)), each.cap_mw) for each in held]
    owner = np.array([number for number, each in enumerate(held) for _ in each.ranges], dtype=np.int64)
    forward = factors.values[[factors.position[one.point] for each in held for one in each.ranges]].T
    flows = sparse.csr_array(np.vstack([forward, -forward]))
    member = sparse.csr_array(owner == np.arange(len(held))[:, None], dtype=float)
    limits = np.array([bound for side in (0, 1) for each in held for bound in sides(each)[side]], dtype=float)
    limits = limits.reshape(-1, 2)
    most = [float(transfer_bounds(each)[1]) for each in held]
    rows, nothing = others.size, np.zeros(len(held))

    # The variables are the injections, the withdrawals, and each direction's subscription where it is above zero.
    solution = glop.maximise(
        -np.concatenate([np.full(len(limits), _RELUCTANCE), x_factors, x_factors]),
        (np.append(limits[:, 0], np.zeros(rows)), np.append(limits[:, 1], np.full(rows, np.inf))),
        sparse.block_array([[flows, -flows, -sparse.eye_array(rows)], [member, -member, None], [member, None, None]]),
        (np.concatenate([np.full(rows, -np.inf), nothing, nothing]), np.concatenate([-others.ravel(), nothing, most])),
    )
    net = solution.values[: len(owner)] - solution.values[len(owner) : len(limits)]
    return [_in_steps(each, net[owner == number], step_mw) for number, each in enumerate(held)]


def _in_steps(held: Envelope, schedule: Floats, step_mw: Decimal) -> Envelope:
    wanted = [round(mw / float(step_mw)) * step_mw for mw in schedule.tolist()]
    least, most = transfer_bounds(held)
    moved = min(max(sum((mw for mw in wanted if mw > 0), Decimal(0)), least), most)
    may_inject, may_withdraw = sides(held)
    injected, withdrawn = _fitted(wanted, may_inject, moved), _fitted([-mw for mw in wanted], may_withdraw, moved)
    net = [into - out for into, out in zip(injected, withdrawn, strict=True)]
    ranges = tuple(Range(each.point, mw, mw) for each, mw in zip(held.ranges, net, strict=True))
    return Envelope(ranges, sum((mw for mw in net if mw > 0), Decimal(0)))


def _fitted(wanted: Sequence[Decimal], bounds: Bounds, total: Decimal) -> list[Decimal]:
    """The wanted MW within their bounds, adjusted from the largest down to add up to the total exactly."""
    fitted = [min(max(mw, low), high) for mw, (low, high) in zip(wanted, bounds, strict=True)]
    for at in sorted(range(len(fitted)), key=lambda at: -fitted[at]):
        fitted[at] = min(max(fitted[at] + total - sum(fitted), bounds[at][0]), bounds[at][1])
    return fitted
