"""A MATPOWER case as a day of rto-west input, and as the same problem for pandapower.

Each generator has one price: the mean slope of its cost between its limits. All are scheduled at one fraction of their
range, in one bundle with the loads, and bid their price both ways.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Any

from engine.markets.network import Generator, Network

MW, CENT = Decimal("0.001"), Decimal("0.01")


@dataclass(frozen=True)
class Unit:
    name: str
    bus: str
    least: Decimal
    most: Decimal
    price: Decimal


def units_of(network: Network) -> list[Unit]:
    """A millionth for each unit keeps equal costs apart, so that there is one optimum."""
    running = [each for each in network.generators if each.in_service and (each.max_mw or 0) > 0]
    return [
        Unit(
            f"G{number}",
            each.bus,
            max(each.min_mw or Decimal(0), Decimal(0)).quantize(MW),
            (each.max_mw or Decimal(0)).quantize(MW),
            _slope(each).quantize(CENT) + Decimal(number).scaleb(-6),
        )
        for number, each in enumerate(running)
    ]


def loads_of(network: Network, share: Decimal) -> dict[str, Decimal]:
    return {bus.name: (bus.load_mw * share).quantize(MW) for bus in network.buses if bus.load_mw and bus.load_mw > 0}


def input_files(network: Network, first_hour: datetime, shares: Sequence[Decimal]) -> dict[str, str]:
    """An hour for each share of the case's load."""
    units, loads = units_of(network), loads_of(network, Decimal(1))
    resources = [f"{each.name},C01,generator,{each.bus},ALL,{each.most},{each.least}" for each in units]
    resources += [f"L{bus},C01,load,{bus},ALL,," for bus in loads]
    legs, bids = [], []
    for hour, share in enumerate(shares):
        start = (first_hour + timedelta(hours=hour)).isoformat(timespec="minutes")
        legs += [
            f"{name}-{hour},C01,ALL,{name},{start},{mw}" for name, mw in _scheduled(units, loads_of(network, share))
        ]
        bids += [
            f"{each.name}-{side}-{hour},{each.name},{side},{start},{each.most - each.least},{each.price}"
            for each in units
            for side in ("increment", "decrement")
        ]
    tables = {
        "customers.csv": ["customer,name,kind", "C01,Everyone,customer", "RRP,Pool,account"],
        "resources.csv": ["resource,customer,kind,node,region,capacity,minimum", *resources],
        "legs.csv": ["leg,customer,bundle,resource,interval_start,mw", *legs],
        "bids.csv": ["bid,resource,side,interval_start,mw,price", *bids],
    }
    return {name: "\n".join(rows) + "\n" for name, rows in tables.items()}


def pandapower_net(network: Network, share: Decimal) -> Any:
    """On a base of 100 kV and 100 MVA, so that a reactance in ohms is 100 times that per unit."""
    import pandapower as pp

    net, units, loads = pp.create_empty_network(sn_mva=100), units_of(network), loads_of(network, share)
    bus = dict(zip((each.name for each in network.buses), pp.create_buses(net, len(network.buses), 100), strict=True))
    net.bus["name"] = list(bus)
    live = [each for each in network.branches if each.in_service]
    pp.create_lines_from_parameters(
        net,
        [bus[each.from_bus] for each in live],
        [bus[each.to_bus] for each in live],
        length_km=1,
        r_ohm_per_km=0,
        x_ohm_per_km=[float(each.reactance * each.tap * 100) for each in live],
        c_nf_per_km=0,
        max_i_ka=[float(each.rating_mw or 10**5) / (100 * 3**0.5) for each in live],
        max_loading_percent=100,
    )
    pp.create_loads(net, [bus[name] for name in loads], [float(mw) for mw in loads.values()], controllable=False)
    for number, each in enumerate(units):
        limits = {"min_p_mw": float(each.least), "max_p_mw": float(each.most)}
        gen = pp.create_gen(net, bus[each.bus], float(each.least), controllable=True, slack=not number, **limits)
        pp.create_poly_cost(net, gen, "gen", cp1_eur_per_mw=float(each.price))
    return net


def _slope(generator: Generator) -> Decimal:
    cost, least, most = generator.cost, generator.min_mw or Decimal(0), generator.max_mw or Decimal(0)
    if cost is None:
        raise SystemExit(f"Generator {generator.name} has no cost.")
    if cost.points:
        (first_mw, first), (last_mw, last) = cost.points[0], cost.points[-1]
        return (last - first) / (last_mw - first_mw) if last_mw > first_mw else Decimal(0)
    _, linear, square = (*cost.polynomial, Decimal(0), Decimal(0), Decimal(0))[:3]
    return linear + square * (least + most)


def _scheduled(units: Sequence[Unit], loads: dict[str, Decimal]) -> Iterator[tuple[str, Decimal]]:
    yield from ((f"L{bus}", mw) for bus, mw in loads.items())
    left = sum(loads.values()) - sum(each.least for each in units)
    room = sum(each.most - each.least for each in units)
    for each in units:
        own = each.most - each.least
        part = (left * own / room).quantize(MW) if own else Decimal(0)
        yield each.name, each.least + part
        left, room = left - part, room - own
