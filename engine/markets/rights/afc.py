"""Available flowgate capacity (AFC). Each array has a row for forward and a row for reverse, by flowgate."""

from collections.abc import Sequence

import numpy as np

from engine.markets.network.factors import Factors, Floats
from engine.markets.network.records import Flowgate
from engine.markets.rights.records import Right

NO_FLOW_MW = 1e-7  # less than this is the noise of adding floats
_AT_ONCE = 2048


def x_factors_of(flowgates: Sequence[Flowgate]) -> Floats:
    return np.array([float(gate.x_factor) for gate in flowgates])


def netted(rights: Sequence[Right], factors: Factors) -> Floats:
    """The rights' flow together. Those that stand for only part of the period count only where they add to it."""
    injected = np.zeros(len(factors.points))
    for right in (right for right in rights if right.throughout):
        injected[factors.position[right.source]] += float(right.mw)
        injected[factors.position[right.sink]] -= float(right.mw)
    forward = injected @ factors.values
    in_part = as_options([right for right in rights if not right.throughout], factors)
    return _settled(np.stack([forward, -forward]) + in_part)


def as_options(rights: Sequence[Right], factors: Factors) -> Floats:
    """The rights' flow in each direction, with no credit for counterflow."""
    used = np.zeros((2, len(factors.flowgates)))
    for start in range(0, len(rights), _AT_ONCE):
        flows = np.array([float(each.mw) * factors.path(each.source, each.sink) for each in rights[start:][:_AT_ONCE]])
        used += [flows.clip(min=0).sum(axis=0), -flows.clip(max=0).sum(axis=0)]
    return used


def afc_in_two_steps(flowgates: Sequence[Flowgate], rights: Sequence[Right], factors: Factors) -> Floats:
    """Annual to intra-monthly: existing rights net and take the X-factor, and then IWRs count as options."""
    capacity = _capacity(flowgates)
    existing = netted([right for right in rights if right.kind == "ETR"], factors)
    first = np.where(existing > 0, (capacity - existing).clip(min=0) * x_factors_of(flowgates), capacity)
    return _settled((first - as_options([right for right in rights if right.kind == "IWR"], factors)).clip(min=0))


def afc_in_one_step(flowgates: Sequence[Flowgate], subscribed: Floats) -> Floats:
    """Day-ahead: a negative subscription counts as zero, and the X-factor applies both ways."""
    return _settled((_capacity(flowgates) - subscribed.clip(min=0)).clip(min=0) * x_factors_of(flowgates))


def _capacity(flowgates: Sequence[Flowgate]) -> Floats:
    return np.array([float(gate.capacity - gate.trm) for gate in flowgates])


def _settled(mw: Floats) -> Floats:
    return np.where(np.abs(mw) < NO_FLOW_MW, 0.0, mw)
