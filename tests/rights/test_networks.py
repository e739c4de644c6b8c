"""The three readers, and PUFs against a dense calculation and against pandapower."""

from dataclasses import replace

import numpy as np
import pytest

from adapters.network import read_network
from engine.markets.network import Cost, Flowgate, rated_flowgates, utilization_factors, with_contingencies
from engine.problems import Refusal
from tests.rights.small_auctions import D, dense_factors, gate, network, random_auction

MATPOWER = """function mpc = small
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
    10 3 0;  % the reference
    20 1 75.5;
    35 1 20
    40 4 0;
];
mpc.gen = [10, 50, 0, 0, 0, 1, 100, 1, 200, 5; 35 0 0 0 0 1 100 0 Inf 0];
mpc.gencost = [
    2 100 0 3 0.01 14 7 0;
    1 0 0 2 0 0 50 900;
];
mpc.branch = [
    10 20 0 0.1 0 100 0 0 0 0 1;
    10 20 0 0.3 0 100 0 0 0 0 0;
    20 35 0 -0.02 0 0 0 0 ...
        0 0 1;
    35 40 0 0.1 0 50 0 0 0 0 1;
    10 35 0 0.2 0 80 0 0 1.05 0 1;
];
"""
RAW = """0, 100.0, 33, 0, 0, 60.0 / the same network
A title, with 'a quote

10,'ONE, /A', 230.0, 3
20,'TWO', 230.0
35 'THREE' 115.0 1
40,'FOUR', 115.0, 4
0 / END OF BUS DATA
20,'1',1,1,1,70.0,0,5.5
20,'2',0,1,1,999
35,'1',,,,20
0
0
10,'1',50,0,0,0,1,0,100,0,1,0,0,1,1,100,200,5
0
10,-20,'1',0,0.1,0,100
10,20,'2',0,0.3,0,100,0,0,0,0,0,0,0
20,35,'1',0,-0.02
35,40,'1',0,0.1,0,50
0
{transformer}
0
Q
"""
TRANSFORMERS = {
    "per unit": "10,35,0,'1',1,1\n0,0.2,100\n1.05,0,0,80\n1,0",
    "kV, on its own base": "10,35,0,'1',2,2\n0,0.1,50\n241.5,0,0,80\n115,0",
    "nominal, with losses": "10,35,0,'1',3,3\n3750000,0.125,50\n1,241.5,0,80\n1,0",
    "tap on the far side": "10,35,0,'1',1,1\n0,0.2,100\n1,0,0,80\n1.05,0",
}
SMALL_RAW = RAW.format(transformer=TRANSFORMERS["per unit"])
TABLE = "branch,from_bus,to_bus,reactance\n1,10,20,0.1\n3,20,35,-0.02\n5,10,35,0.21\n"


def read(name, text):
    return read_network(name, text.encode())


def all_factors(case, **more):
    """By bus and branch."""
    buses = [bus.name for bus in case.buses if bus.in_service]
    return utilization_factors(case, [gate(each.name, 1) for each in case.branches], buses, **more)


@pytest.mark.parametrize(
    ("name", "text"),
    [("a.m", MATPOWER), ("a.csv", TABLE), *(("a.RAW", RAW.format(transformer=each)) for each in TRANSFORMERS.values())],
    ids=["matpower", "table", *TRANSFORMERS],
)
def test_every_format_gives_the_same_flows(name, text):
    factors = utilization_factors(read(name, text), [gate("1", 1), gate("5", 1)], ["10", "35"])
    assert factors.path("10", "35") == pytest.approx([0.21 / 0.29, 0.08 / 0.29])


@pytest.mark.parametrize(("name", "text"), [("a.m", MATPOWER), ("a.raw", SMALL_RAW)], ids=["matpower", "raw"])
def test_a_case_keeps_its_loads_generators_and_ratings(name, text):
    case = read_network(name, text.replace("\n", "\r\n").encode("utf-16"))
    assert [bus.load_mw for bus in case.buses] == [0, D("75.5"), 20, 0]
    unit = case.generators[0]
    assert (case.reference, unit.bus, unit.output_mw, unit.min_mw, unit.max_mw) == ("10", "10", 50, 5, 200)
    assert [(each.name, each.capacity) for each in rated_flowgates(case)] == [("1", 100), ("5", 80)]


def test_matpower_costs_are_exact():
    first, second = read("a.m", MATPOWER).generators
    assert first.cost == Cost(polynomial=(7, 14, D("0.01")), start_up=100)
    assert (second.cost, second.max_mw, second.in_service) == (Cost(points=((0, 0), (50, 900))), None, False)


def test_three_windings_become_a_star():
    case = read("a.raw", RAW.format(transformer="10,20,35,'1',1,1,1,0,0,2,'',3\n0,.3,100,0,.5,100,0,.4,100\n1\n1\n1"))
    arms = [(each.from_bus, each.reactance, each.in_service) for each in case.branches[4:]]
    assert arms == [("10", D("0.1"), True), ("20", D("0.2"), True), ("35", D("0.3"), False)]


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("a.m", "0 0.1 0 100", "0 0 0 100", "a.m:16: branch 1 from 10 to 20 has zero reactance"),
        ("a.m", "10 35 0", "10 36 0", "a.m:21: branch 5 from 10 to 36 names the unknown bus 36"),
        ("a.m", "75.5", "75,5", "a.m:6: this row of mpc.bus has 4 values, not 3"),
        ("a.m", "75.5", "2*3", "a.m:6: PD is '2*3', which is not a number"),
        ("a.m", "1.05 0 1;\n];", "1.05 0 1;\n]; mpc.branch(:, 4) = 1;", "a.m:22: mpc.branch is worked out by code"),
        ("a.m", "1.05 0 1;\n];", "1.05 0 1;", "a.m:15: mpc.branch is not closed"),
        ("a.m", "10 3 0", "10 1 0", "no bus is the reference"),
        ("a.m", "35 1 20", "35 1 20; 35 1 0", "a.m:7: bus 35 is given twice"),
        ("a.raw", " 33,", " 35,", "a.raw:1: the first line is not that of a PSS/E revision 33"),
        ("a.raw", "35,'1',,", "36,'1',,", "a.raw:11: a load is at the unknown bus 36"),
        ("a.raw", "\n1,0\n0\nQ\n", "", "a.raw:21: the file ends inside this transformer"),
        ("a.raw", "\n0\nQ\n", "", "the file ends inside its transformer data"),
        ("a.csv", "0.21", "", "a.csv:4: reactance is blank"),
        ("a.txt", "", "", "this is not a network file"),
    ],
)
def test_a_fault_is_named_with_its_line(name, old, new, message):
    with pytest.raises(Refusal) as refusal:
        read(name, {"a.m": MATPOWER, "a.raw": SMALL_RAW}.get(name, TABLE).replace(old, new))
    assert message in str(refusal.value)


def test_an_island_is_named_whatever_makes_it():
    case = network(("AB", 1), ("AC", 1), ("BC", 1), ("CD", 1), ("DE", 1))
    with pytest.raises(Refusal, match="buses D, E are an island with branch CD out"):
        all_factors(case, outages=["CD"])
    with pytest.raises(Refusal, match="bus E is an island after the loss of branch DE"):
        utilization_factors(case, with_contingencies([gate("AB", 1)], ["DE"]), "A")
    with pytest.raises(Refusal, match="the reactances cancel"):
        all_factors(network(("AC1", 1), ("AC2", -1)))


def test_interfaces_outages_and_contingencies_match_a_dense_calculation():
    case = random_auction(4, 0, buses=9).periods[0].network
    case = replace(case, branches=(*case.branches, *(replace(b, name=f"{b.name}x") for b in case.branches)))
    buses, gates = [bus.name for bus in case.buses], [Flowgate("G", (("L0", D(1)), ("L3", D("-0.5"))), D(1))]
    factors = utilization_factors(case, with_contingencies(gates, ["L0", "L1", "L2"]), buses, outages=["L2"])
    assert factors.flowgates == ("G", "G without L0", "G without L1", "G without L2")
    for found, lost in zip(factors.values.T, ("", "L0", "L1", "L2"), strict=True):
        flows = np.array(list(dense_factors(case, ["L2", lost]).values()))
        assert found == pytest.approx(flows[:, 0] - flows[:, 3] / 2, abs=1e-10)


def pandapowers_factors(text):
    """From the file's own matrices, so that the reader is checked too."""
    from pandapower.pypower.makePTDF import makePTDF

    def matrix(name, width):
        lines = text.split(f"mpc.{name} = [")[1].split("]")[0].replace("...\n", "").splitlines()
        rows = np.loadtxt([line.replace(";", "") for line in lines], comments="%")
        return np.pad(rows, ((0, 0), (0, width - rows.shape[1])))

    buses, branches = matrix("bus", 20), matrix("branch", 30)
    position = {number: place for place, number in enumerate(buses[:, 0])}
    buses[:, 0], branches[:, :2] = range(len(buses)), np.vectorize(position.get)(branches[:, :2])
    return makePTDF(100, buses, branches).T


def test_pufs_match_pandapower():
    text = MATPOWER.replace("40 4 0", "40 1 0")
    assert np.abs(all_factors(read("a.m", text)).values - pandapowers_factors(text)).max() < 1e-9


@pytest.mark.parametrize("name", ["pglib_opf_case240_pserc.m", "pglib_opf_case300_ieee.m"])
def test_pufs_of_public_cases_match_pandapower(shared, name):
    text = (shared / "samples/networks" / name).read_text(encoding="utf-8")
    assert np.abs(all_factors(read(name, text)).values - pandapowers_factors(text)).max() < 1e-9


def test_the_rts_case_is_the_same_in_both_formats(shared):
    def corridors(name):
        """The files list branches in different orders, and some from the other end."""
        case = read_network(name, (shared / "samples/networks/rts-gmlc" / name).read_bytes())
        flows = {}
        for branch, factors in zip(case.branches, all_factors(case).values.T, strict=True):
            ends = tuple(sorted((branch.from_bus, branch.to_bus)))
            flows[ends] = flows.get(ends, 0) + factors * (1 if ends[0] == branch.from_bus else -1)
        return case.buses, len(case.branches), np.array([flows[ends] for ends in sorted(flows)])

    matpower, raw = corridors("RTS_GMLC.m"), corridors("RTS-GMLC.RAW")
    assert matpower[:2] == raw[:2]
    assert np.abs(matpower[2] - raw[2]).max() < 1e-9
