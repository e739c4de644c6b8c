"""Public networks, taken through a workspace."""

from dataclasses import replace
from datetime import datetime
from decimal import Decimal

import pytest

import gridsettle
from adapters.network import read_network
from benchmarks.dispatch_case import input_files, pandapower_net

DAY = "2025-06-03"


def prices_of(case, shares, folder, rated=Decimal(1)):
    """`rated` scales every branch's limit."""
    network = read_network(case.name, case.read_bytes())
    network = replace(network, branches=[replace(each, rating_mw=each.rating_mw * rated) for each in network.branches])
    for name in ("files", "grid"):
        (folder / name).mkdir()
    (folder / "grid/network.m").write_bytes(case.read_bytes())
    gates = "".join(f"{each.name},{each.name},{each.rating_mw}\n" for each in network.branches)
    (folder / "grid/flowgates.csv").write_text(f"flowgate,branch,capacity\n{gates}")
    for name, text in input_files(network, datetime.fromisoformat(f"{DAY}T00:00-07:00"), shares).items():
        (folder / "files" / name).write_text(text)
    workspace = gridsettle.init(folder / "office", tariff="rto-west")
    workspace.import_files(folder / "files")
    workspace.dispatch.add_network(folder / "grid")
    workspace.dispatch.run(DAY)
    hours = workspace.report("day_ahead_prices", DAY).partition_by("interval_start")[: len(shares)]
    return network, [{node: float(price) for node, price in hour.select("node", "price").rows()} for hour in hours]


def test_the_five_bus_case_has_its_published_prices(shared, tmp_path):
    _, (prices,) = prices_of(shared / "samples/networks/pglib_opf_case5_pjm.m", [Decimal(1)], tmp_path)
    assert [round(prices[bus], 2) for bus in "12345"] == [16.98, 26.38, 30.00, 39.94, 10.00]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("rated", ["1", "0.7"])
def test_prices_on_the_rts_case_agree_with_pandapower(shared, tmp_path, rated):
    """The case is hardly congested as it stands, so it is also tried with lower limits."""
    import pandapower

    shares = [Decimal(each) for each in ("0.6", "0.75", "0.86", "1")]
    network, hours = prices_of(shared / "samples/networks/rts-gmlc/RTS_GMLC.m", shares, tmp_path, Decimal(rated))
    for share, prices in zip(shares, hours, strict=True):
        net = pandapower_net(network, share)
        pandapower.rundcopp(net)
        assert prices == pytest.approx(dict(zip(net.bus["name"], net.res_bus["lam_p"], strict=True)), abs=0.001)
    assert rated == "1" or any(max(prices.values()) - min(prices.values()) > 1 for prices in hours)
