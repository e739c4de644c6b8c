"""Flowgates that follow from a network, or from other flowgates."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from decimal import Decimal

from engine.markets.network.records import Flowgate, Network


def rated_flowgates(network: Network) -> tuple[Flowgate, ...]:
    """One for each branch in service that has a rating, under the branch's name."""
    return tuple(
        Flowgate(branch.name, ((branch.name, Decimal(1)),), branch.rating_mw, place=branch.place)
        for branch in network.branches
        if branch.in_service and branch.rating_mw is not None
    )


def with_contingencies(flowgates: Sequence[Flowgate], branches: Iterable[str]) -> tuple[Flowgate, ...]:
    """The flowgates, and each of them again after the loss of each branch, at the same capacity."""
    after = (
        replace(gate, name=f"{gate.name} without {lost}", contingency=lost)
        for lost in sorted(set(branches))
        for gate in flowgates
        if gate.contingency is None and any(name != lost for name, _ in gate.branches)
    )
    return (*flowgates, *after)
