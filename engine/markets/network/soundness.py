"""What a network, its flowgates and its hubs must be for flows to be worked out."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

from engine.intake.faults import MOST_OF_A_KIND
from engine.markets.network.records import Branch, Bus, Flowgate, Hub, Network
from engine.problems import Problem, Problems, Refusal, at_most, did_you_mean

_BUSES_NAMED = 8
_MOST_MW = 10**12  # far beyond any rating, and well within what the results' decimals hold


def check_network(network: Network) -> None:
    """Refuse repeated names, unknown buses and branches that no flow can be worked out for."""
    problems = Problems()
    check_distinct("bus", network.buses, problems)
    check_distinct("branch", network.branches, problems)
    buses = {bus.name: bus for bus in network.buses}
    if network.reference not in buses or not buses[network.reference].in_service:
        problems.add(f"the reference bus {network.reference} is not a bus in service", network.place)
    for branch in network.branches:
        name = f"branch {branch.name} from {branch.from_bus} to {branch.to_bus}"
        for end in (branch.from_bus, branch.to_bus):
            if end not in buses:
                problems.add(f"{name} names the unknown bus {end}", branch.place)
            elif branch.in_service and not buses[end].in_service:
                problems.add(f"{name} is in service, but bus {end} is not", branch.place)
        if branch.from_bus == branch.to_bus:
            problems.add(f"{name} joins a bus to itself", branch.place)
        if branch.in_service and not branch.reactance:
            problems.add(f"{name} has zero reactance", branch.place, "Give it a small one, or merge its two buses.")
        if branch.in_service and branch.tap <= 0:
            problems.add(f"{name} has the tap ratio {branch.tap}, which is not positive", branch.place)
        if branch.rating_mw is not None and branch.rating_mw < 0:
            problems.add(f"{name} has a negative rating", branch.place)
    for generator in network.generators:
        if generator.bus not in buses:
            problems.add(f"generator {generator.name} is at the unknown bus {generator.bus}", generator.place)
    raise_first(problems)


def check_connected(network: Network, branches: Iterable[Branch], when: str = "") -> None:
    """Refuse, by name, each island that these branches leave apart from the largest part of the network."""
    neighbours = defaultdict(list)
    for branch in branches:
        neighbours[branch.from_bus].append(branch.to_bus)
        neighbours[branch.to_bus].append(branch.from_bus)
    unreached = {bus.name for bus in network.buses if bus.in_service}
    parts = []
    for start in [network.reference, *sorted(unreached)]:
        if start in unreached:
            unreached.remove(start)
            parts.append(part := [start])
            for bus in part:
                part.extend(found := unreached.intersection(neighbours[bus]))
                unreached -= found
    problems = Problems()
    for part in sorted(parts, key=len, reverse=True)[1:]:
        names = ", ".join(sorted(part)[:_BUSES_NAMED])
        more = f" and {len(part) - _BUSES_NAMED:,} more" if len(part) > _BUSES_NAMED else ""
        subject = f"buses {names}{more} are" if len(part) > 1 else f"bus {names} is"
        problems.add(f"{subject} an island{when}", network.place, "No branch in service joins it to the rest.")
    raise_first(problems)


def check_flowgates(network: Network, flowgates: Sequence[Flowgate]) -> None:
    problems = Problems()
    check_distinct("flowgate", flowgates, problems)
    known = {branch.name for branch in network.branches}
    for gate in flowgates:
        named = [name for name, _ in gate.branches]
        for name in [*named, *([gate.contingency] if gate.contingency else [])]:
            if name not in known:
                cause = f"flowgate {gate.name} names the unknown branch {name}"
                problems.add(cause, gate.place, did_you_mean(name, known))
        if not named or len(set(named)) < len(named):
            problems.add(f"flowgate {gate.name} must name one or more branches, each once", gate.place)
        if min(gate.capacity, gate.x_factor, gate.trm) < 0:
            problems.add(f"flowgate {gate.name} has a negative capacity, X-factor or margin", gate.place)
        elif max(gate.capacity, gate.capacity * gate.x_factor) > _MOST_MW:
            cause = f"flowgate {gate.name} allows more than {_MOST_MW:,} MW"
            problems.add(cause, gate.place, "Leave out a flowgate that has no limit, or give its branch the rating 0.")
        elif gate.trm > gate.capacity:
            problems.add(f"flowgate {gate.name} has a margin of {gate.trm} MW, more than its capacity", gate.place)
    raise_first(problems)


def check_hubs(network: Network, hubs: Sequence[Hub]) -> None:
    problems = Problems()
    check_distinct("hub", hubs, problems)
    buses = {bus.name for bus in network.buses if bus.in_service}
    for hub in hubs:
        if hub.name in buses:
            problems.add(f"hub {hub.name} has the name of a bus", hub.place)
        for bus in (bus for bus, _ in hub.weights if bus not in buses):
            problems.add(f"hub {hub.name} names the unknown bus {bus}", hub.place, did_you_mean(bus, buses))
        if len(dict(hub.weights)) < len(hub.weights):
            problems.add(f"hub {hub.name} names a bus twice", hub.place)
        if not any(weight for _, weight in hub.weights) or any(weight < 0 for _, weight in hub.weights):
            problems.add(f"hub {hub.name} needs a positive weight, and none that is negative", hub.place)
    raise_first(problems)


def points_of(network: Network, hubs: Iterable[Hub]) -> Collection[str]:
    """The names at which power can be injected or withdrawn."""
    return {bus.name for bus in network.buses if bus.in_service} | {hub.name for hub in hubs}


def check_distinct(noun: str, records: Iterable[Bus | Branch | Flowgate | Hub], problems: Problems) -> None:
    seen = set()
    for record in records:
        if record.name in seen:
            problems.add(f"{noun} {record.name} is given twice", record.place)
        seen.add(record.name)


def raise_first(problems: Problems) -> None:
    """Refuse with the first few problems and a count of the rest, since one slip can spoil every row."""
    found: list[Problem] = list(dict.fromkeys(problems.found))
    if found:
        raise Refusal(*at_most(found[:MOST_OF_A_KIND], len(found), "there are faults in"))
