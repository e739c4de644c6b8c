"""A day-ahead market on a MATPOWER case, beside pandapower's DC optimal power flow. README.md has the method."""

import argparse
import tempfile
import warnings
from datetime import datetime
from decimal import Decimal
from pathlib import Path
from time import process_time

import pandapower
import polars as pl
from dispatch_case import input_files, loads_of, pandapower_net, units_of

import gridsettle
from adapters.network import read_network

DAY, GOAL = "2025-06-03", 5
PERCENT = (78, 75, 73, 73, 75, 80, 86, 91, 94, 96, 97, 98, 99, 100, 100, 100, 99, 98, 97, 95, 92, 88, 84, 80)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("case", type=Path, help="a MATPOWER file, such as pglib_opf_case2000_goc.m")
    case = parser.parse_args().case
    network, shares = read_network(case.name, case.read_bytes()), [Decimal(each).scaleb(-2) for each in PERCENT]
    with tempfile.TemporaryDirectory() as scratch:
        files, grid = Path(scratch, "files"), Path(scratch, "grid")
        files.mkdir()
        grid.mkdir()
        (grid / "network.m").write_bytes(case.read_bytes())
        for name, text in input_files(network, datetime.fromisoformat(f"{DAY}T00:00-07:00"), shares).items():
            (files / name).write_text(text, encoding="utf-8")
        workspace = gridsettle.init(Path(scratch, "office"), tariff="rto-west")
        workspace.import_files(files)
        workspace.dispatch.add_network(grid)
        start = process_time()
        workspace.dispatch.run(DAY)
        ours = process_time() - start
        prices = workspace.report("day_ahead_prices", DAY).partition_by("interval_start")
        binding = len(workspace.dispatch.flowgates("day-ahead", DAY))
    warnings.simplefilter("ignore")
    net, theirs, widest = pandapower_net(network, shares[0]), 0.0, 0.0
    for share, hour in zip(shares, prices, strict=True):
        net.load["p_mw"] = [float(mw) for mw in loads_of(network, share).values()]
        start = process_time()
        pandapower.rundcopp(net)
        theirs += process_time() - start
        found = dict(hour.select("node", pl.col("price").cast(pl.Float64)).iter_rows())
        widest = max(
            widest, *(abs(found[bus] - price) for bus, price in zip(net.bus["name"], net.res_bus["lam_p"], strict=True))
        )
    print(
        f"{len(network.buses):,} buses, {len(units_of(network)):,} generators, {binding} binding flowgates in 24 hours"
    )
    print(
        f"gridsettle {ours / 24:.3f} s an hour, pandapower {theirs / 24:.3f} s:"
        f" {theirs / ours:.1f} times as fast (goal {GOAL})"
    )
    print(f"The widest gap between their prices is {widest:.5f} USD/MWh.")
    if widest > 0.01:
        raise SystemExit("The prices differ.")


if __name__ == "__main__":
    main()
