"""Path utilization factors (PUFs) of a lossless DC power flow, by sparse factorisation."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.markets.network.records import Branch, Flowgate, Hub, Network
from engine.markets.network.soundness import (
    check_connected,
    check_flowgates,
    check_hubs,
    check_network,
    points_of,
    raise_first,
)
from engine.problems import Problems, did_you_mean, refuse

Floats = NDArray[np.float64]

_NOISE = 1e-10  # the error of the factorisation lies below this
_AT_ONCE = 256  # right-hand sides, which bounds the memory that a large network takes


@dataclass(frozen=True, eq=False)
class Factors:
    """`values[point, flowgate]` is the forward flow of 1 MW injected at the point and taken out at the reference."""

    points: tuple[str, ...]
    flowgates: tuple[str, ...]
    values: Floats

    @cached_property
    def position(self) -> dict[str, int]:
        return {point: number for number, point in enumerate(self.points)}

    def path(self, source: str, sink: str) -> Floats:
        """The forward flow on each flowgate of 1 MW sent from source to sink."""
        flows: Floats = self.values[self.position[source]] - self.values[self.position[sink]]
        return flows


def utilization_factors(
    network: Network,
    flowgates: Sequence[Flowgate],
    points: Sequence[str],
    *,
    hubs: Sequence[Hub] = (),
    outages: Collection[str] = (),
) -> Factors:
    """The PUFs of these flowgates and points (buses or hubs), in the order given, with the named branches out."""
    check_network(network)
    check_flowgates(network, flowgates)
    check_hubs(network, hubs)
    _check_names(network, points, hubs, outages)
    live = sorted((each for each in network.branches if each.in_service and each.name not in outages), key=_name)
    check_connected(network, live, f" with branch {', '.join(sorted(outages))} out" if outages else "")
    grid = _Grid(network, live)
    lost = sorted({gate.contingency for gate in flowgates if gate.contingency and gate.contingency in grid.branches})
    for name in lost:
        check_connected(network, (each for each in live if each.name != name), f" after the loss of branch {name}")

    members = {
        hub.name: [(bus, weight / sum(dict(hub.weights).values())) for bus, weight in hub.weights] for hub in hubs
    }
    injections = _sparse([members.get(point, [(point, 1)]) for point in points], grid.buses)
    watched = _sparse([gate.branches for gate in flowgates], grid.branches)
    values = grid.flows(injections, watched)
    if lost:
        _after_losses(values, grid, injections, watched, lost, flowgates)
    return Factors(tuple(points), tuple(gate.name for gate in flowgates), _without_noise(values))


class _Grid:
    """The susceptance matrix, factorised. The reference bus has no column, since its angle is zero."""

    def __init__(self, network: Network, live: Sequence[Branch]) -> None:
        from scipy.sparse import diags_array
        from scipy.sparse.linalg import splu

        buses = sorted(bus.name for bus in network.buses if bus.in_service and bus.name != network.reference)
        self.buses = {name: number for number, name in enumerate(buses)}
        self.branches = {branch.name: number for number, branch in enumerate(live)}
        self.ends = _sparse([[(each.from_bus, 1), (each.to_bus, -1)] for each in live], self.buses)
        self.per_angle = diags_array([1 / (float(each.reactance) * float(each.tap)) for each in live]) @ self.ends
        self.singular = refuse("the reactances cancel, so the flows have no one solution", network.place)
        try:
            self.solver = splu((self.ends.T @ self.per_angle).tocsc())
        except RuntimeError:
            raise self.singular from None

    def flows(self, injections: Any, watched: Any) -> Floats:
        """Each pattern of injections' flow on each watched set of branches."""
        gates = (watched @ self.per_angle).tocsr()
        # The matrix is symmetric, so whichever side has fewer rows can be the one that is solved for.
        few, many = (injections, gates) if injections.shape[0] < gates.shape[0] else (gates, injections)
        values = np.empty((few.shape[0], many.shape[0]))
        for start in range(0, len(values), _AT_ONCE):
            values[start : start + _AT_ONCE] = (many @ self.solver.solve(few[start : start + _AT_ONCE].toarray().T)).T
        if not np.isfinite(values).all():
            raise self.singular
        return values if few is injections else values.T


def _after_losses(
    values: Floats, grid: _Grid, injections: Any, watched: Any, lost: Sequence[str], flowgates: Sequence[Flowgate]
) -> None:
    """A lost branch's flow spreads over the others as a transfer between its ends would."""
    numbers = [grid.branches[name] for name in lost]
    alone = _sparse([[(name, 1)] for name in lost], grid.branches)
    carried = grid.flows(injections, alone)
    for order, (name, number) in enumerate(zip(lost, numbers, strict=True)):
        gates = [place for place, gate in enumerate(flowgates) if gate.contingency == name]
        transfer = grid.ends[[number]]
        elsewhere = 1 - grid.flows(transfer, alone[[order]])[0, 0]
        if abs(elsewhere) < _NOISE:
            raise grid.singular
        own = watched[gates][:, [number]].toarray()[:, 0]
        values[:, gates] += np.outer(carried[:, order], (grid.flows(transfer, watched[gates])[0] - own) / elsewhere)


def _without_noise(values: Floats) -> Floats:
    """Make equal what differs only by noise. A path that misses a full flowgate must miss it exactly."""
    values = np.ascontiguousarray(values)
    for start in range(0, values.shape[1], _AT_ONCE):
        part = values[:, start : start + _AT_ONCE].T
        order = np.argsort(part, axis=1)
        rising = np.take_along_axis(np.where(np.abs(part) < _NOISE, 0, part), order, axis=1)
        is_new = np.diff(rising, axis=1, prepend=-np.inf) >= _NOISE
        first = np.maximum.accumulate(np.where(is_new, np.arange(len(values)), 0), axis=1)
        np.put_along_axis(part, order, np.take_along_axis(rising, first, axis=1), axis=1)
    return values


def _sparse(rows: Sequence[Iterable[tuple[str, Any]]], columns: dict[str, int]) -> Any:
    """A name without a column is the reference bus or a branch that is out, and adds nothing."""
    from scipy.sparse import csr_array

    cells = [
        (row, columns[name], float(value)) for row, terms in enumerate(rows) for name, value in terms if name in columns
    ]
    row, column, value = np.array(sorted(cells)).reshape(-1, 3).T
    return csr_array((value, (row.astype(np.int32), column.astype(np.int32))), shape=(len(rows), len(columns)))


def _check_names(network: Network, points: Sequence[str], hubs: Sequence[Hub], outages: Collection[str]) -> None:
    problems = Problems()
    known, branches = points_of(network, hubs), {branch.name for branch in network.branches}
    for point in (point for point in points if point not in known):
        problems.add(f"{point} is an unknown bus or hub", network.place, did_you_mean(point, known))
    for name in sorted(set(outages) - branches):
        problems.add(f"an outage names the unknown branch {name}", network.place, did_you_mean(name, branches))
    if not any(branch.in_service for branch in network.branches):
        problems.add("the network has no branch in service", network.place)
    raise_first(problems)


def _name(branch: Branch) -> str:
    return branch.name
