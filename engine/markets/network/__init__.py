"""Transmission networks, and the share of a transfer that each flowgate carries."""

from engine.markets.network.factors import Factors, utilization_factors
from engine.markets.network.flowgates import rated_flowgates, with_contingencies
from engine.markets.network.records import Branch, Bus, Cost, Flowgate, Generator, Hub, Network

__all__ = [
    "Branch",
    "Bus",
    "Cost",
    "Factors",
    "Flowgate",
    "Generator",
    "Hub",
    "Network",
    "rated_flowgates",
    "utilization_factors",
    "with_contingencies",
]
