"""Least-cost flows in whole numbers, with ties shared evenly. No float is involved, so the optimum is exact."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from engine.problems import refuse

Whole = NDArray[np.int64]
Mask = NDArray[np.bool_]

MOST_UNITS = 10**9  # on an arc that shares; it keeps the costs of sharing within 64 bits
_FINENESS = 10**9  # of those costs
_ARCS_AT_ONCE = 2000  # the solver's time grows faster than its network, and each call has a fixed cost


@dataclass(frozen=True)
class Arcs:
    """`part` numbers the separate networks. No node is in two parts."""

    part: Whole
    tail: Whole
    head: Whole
    capacity: Whole
    cost: Whole

    def take(self, places: Whole | Mask) -> "Arcs":
        return Arcs(self.part[places], self.tail[places], self.head[places], self.capacity[places], self.cost[places])

    @classmethod
    def stack(cls, *groups: "Arcs") -> "Arcs":
        return cls(*(np.concatenate(each) for each in zip(*(vars(group).values() for group in groups), strict=True)))


def least_cost_flow(arcs: Arcs, supply: Whole, shares: Mask) -> Whole:
    """Of the flows that cost least, the one that fills the arcs in `shares` most evenly."""
    flow = _solve(arcs, supply)
    tied = _on_cycles(arcs, _reduced_costs(arcs, flow, len(supply)) == 0, len(supply))
    flow[tied] = _evened(arcs.take(tied), flow[tied], shares[tied], len(supply))
    outflow = np.zeros_like(supply)
    np.add.at(outflow, arcs.tail, flow)
    np.subtract.at(outflow, arcs.head, flow)
    if (flow < 0).any() or (flow > arcs.capacity).any() or (outflow != supply).any():
        raise refuse("the solver failed: its answer breaks a limit")
    return flow


def _solve(arcs: Arcs, supply: Whole) -> Whole:
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    order = np.argsort(arcs.part, kind="stable")
    starts = np.flatnonzero(np.diff(arcs.part[order], prepend=-1))
    cuts = starts[np.flatnonzero(np.diff(starts // _ARCS_AT_ONCE, prepend=-1))]
    flow = np.zeros_like(arcs.capacity)
    for start, end in pairwise([*cuts, len(order)]):
        batch = order[start:end]
        nodes, ends = np.unique([arcs.tail[batch], arcs.head[batch]], return_inverse=True)
        tail, head = ends.reshape(2, -1)
        solver = SimpleMinCostFlow()
        added = solver.add_arcs_with_capacity_and_unit_cost(tail, head, arcs.capacity[batch], arcs.cost[batch])
        solver.set_nodes_supplies(np.arange(len(nodes)), supply[nodes])
        if (status := solver.solve()) != solver.OPTIMAL:
            raise refuse(f"the solver failed: {status.name}")
        flow[batch] = solver.flows(added)
    return flow


def _reduced_costs(arcs: Arcs, flow: Whole, nodes: int) -> Whole:
    """Flows of least cost differ only on arcs where this is zero. That it exists proves that `flow` is one."""
    can_rise, can_fall = flow < arcs.capacity, flow > 0
    tail = np.concatenate([arcs.tail[can_rise], arcs.head[can_fall]])
    head = np.concatenate([arcs.head[can_rise], arcs.tail[can_fall]])
    cost = np.concatenate([arcs.cost[can_rise], -arcs.cost[can_fall]])
    distance = np.zeros(nodes, np.int64)
    for _ in range(int(np.bincount(arcs.part).max(initial=0)) + 2):
        reached = distance[tail] + cost
        if not (shorter := reached < distance[head]).any():
            return arcs.cost + distance[arcs.tail] - distance[arcs.head]
        np.minimum.at(distance, head[shorter], reached[shorter])
    raise refuse("the solver failed: its answer does not cost least")


def _on_cycles(arcs: Arcs, chosen: Mask, nodes: int) -> Whole:
    """The chosen arcs less their dead ends, on which no flow can change."""
    places = np.flatnonzero(chosen & (arcs.capacity > 0))
    while True:
        tail, head = arcs.tail[places], arcs.head[places]
        degree = np.bincount(tail, minlength=nodes) + np.bincount(head, minlength=nodes)
        if (through := (degree[tail] > 1) & (degree[head] > 1)).all():
            return places
        places = places[through]


def _evened(arcs: Arcs, flow: Whole, shares: Mask, nodes: int) -> Whole:
    """Minimises the sum of flow squared over capacity, which gives rival arcs the same fraction of theirs.

    Each pass finds the best circulation of at most two strides on each arc. A part's stride shrinks while its moves
    stay short of that, and it is done when no move of single units helps, which for a convex cost is the optimum.
    """
    parts, part = np.unique(arcs.part, return_inverse=True)
    strides = np.full(len(parts), 2)  # in each arc's capacity
    going = np.ones(len(parts), bool)
    while going.any():
        own = np.flatnonzero(going[part])
        stride = np.maximum(arcs.capacity[own] // strides[part[own]], 1)
        change, gain = _circulation(arcs.take(own), flow[own], shares[own], stride, nodes)
        helped = np.zeros(len(parts), object)
        np.add.at(helped, part[own], gain)
        helps = helped > 0
        flow[own] += change * helps[part[own]]
        sharing = part[own][shares[own]]
        far = np.bincount(sharing[(abs(change) == 2 * stride)[shares[own]]], minlength=len(parts)) > 0
        coarse = np.bincount(sharing[stride[shares[own]] > 1], minlength=len(parts)) > 0
        going &= helps | coarse
        strides[coarse & ~(far & helps)] *= 3
    return flow


def _circulation(arcs: Arcs, flow: Whole, shares: Mask, stride: Whole, nodes: int) -> tuple[Whole, NDArray[np.object_]]:
    """Each arc's change and what it saves. Costs are rounded up, so a saving is always a true one."""
    steps = []
    for sign, (tail, head) in ((1, (arcs.tail, arcs.head)), (-1, (arcs.head, arcs.tail))):
        reach = np.where(shares, stride, arcs.capacity)
        for start, end in pairwise(np.clip(flow + sign * count * reach, 0, arcs.capacity) for count in range(3)):
            slope = -(-sign * (start + end) * shares * _FINENESS // arcs.capacity)
            steps.append(Arcs(arcs.part, tail, head, abs(end - start), slope))
    moves = Arcs.stack(*steps)
    moved, possible = np.zeros_like(moves.capacity), moves.capacity > 0
    moved[possible] = _solve(moves.take(possible), np.zeros(nodes, np.int64))
    up, further_up, down, further_down = moved.reshape(4, -1)
    return up + further_up - down - further_down, -(moved * moves.cost).reshape(4, -1).astype(object).sum(axis=0)
