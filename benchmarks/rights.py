"""Time auctions of transmission rights against SciPy's HiGHS on the full model. README.md explains the figures."""

import argparse
import os
import resource
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

# One thread each, so that CPU time compares like with like. These are read when the libraries load.
os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", POLARS_MAX_THREADS="1")

from highs_peer import best_value, full_model
from make_auction import make_auction

from adapters.network import read_network
from engine.markets.rights import Auction, Result, clear, prepare
from engine.markets.rights.market import Market

Answer = TypeVar("Answer")

WECC, LARGE = "pglib_opf_case240_pserc.m", "pglib_opf_case2000_goc.m"
CASES = {
    "wecc": (WECC, {"bids": 10_000}),
    "large": (LARGE, {"bids": 20_000, "flowgates": 500}),
    "annual": (WECC, {"bids": 48_000, "periods": 24}),
    "many": (LARGE, {"bids": 400_000, "flowgates": 500}),
}
WITH_PEER = ("wecc", "large")
GOAL_RATIO, GOAL_GB = 30, 8
SAME_VALUE = 1e-5  # awards are rounded to steps, and the peer's are not


def timed(work: Callable[..., Answer], *arguments: object) -> tuple[Answer, float, float]:
    """The answer, and the CPU and wall seconds that it took."""
    cpu, wall = time.process_time(), time.perf_counter()
    answer = work(*arguments)
    return answer, time.process_time() - cpu, time.perf_counter() - wall


def value_of(result: Result) -> float:
    won = result.awards.filter(result.awards["mw"] > 0).select("side", "mw", "bid_price")
    return float(sum(mw * price * (1 if side == "buy" else -1) for side, mw, price in won.iter_rows()))


def peak_gb() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9


def ours(name: str, auction: Auction) -> tuple[Market, float, float, float]:
    """Print the case's times, and give what the peer needs. The middle of three runs counts against the peer."""
    market, cpu, wall = timed(prepare, auction)
    print(f"{name}: {len(auction.bids):,} bids, {len(auction.flowgates)} flowgates, {len(auction.periods)} period(s)")
    print(f"  validation, PUFs and AFC  {cpu:7.2f} s CPU {wall:7.2f} s wall")
    runs = sorted((timed(clear, market) for _ in range(3 if name in WITH_PEER else 1)), key=lambda run: run[1])
    result, cpu, wall = runs[len(runs) // 2]
    print(f"  clearing and its check    {cpu:7.2f} s CPU {wall:7.2f} s wall, value {value_of(result):,.2f}")
    print(f"  {(result.flowgate_prices['price'] > 0).sum()} priced flowgates; peak memory so far {peak_gb():.2f} GB")
    return market, value_of(result), cpu, wall


def against_peer(name: str, market: Market, value: float, cpu: float, wall: float) -> None:
    best, peer_cpu, peer_wall = timed(best_value, full_model(market))
    ratios = peer_cpu / cpu, peer_wall / wall
    print(f"{name}: HiGHS {peer_cpu:.1f} s CPU, {peer_wall:.1f} s wall, value {best:,.2f}")
    verdict = "met" if min(ratios) >= GOAL_RATIO else "MISSED"
    print(f"  ratio {ratios[0]:.0f} by CPU, {ratios[1]:.0f} by wall; the goal of {GOAL_RATIO} is {verdict}")
    if abs(value - best) > SAME_VALUE * best:
        sys.exit("The two values differ.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("networks", type=Path, help=f"a folder that holds {WECC} and {LARGE}")
    parser.add_argument("--only", nargs="+", choices=list(CASES), default=list(CASES))
    parser.add_argument("--no-peer", action="store_true", help="leave HiGHS out, which takes most of the time")
    options = parser.parse_args()
    sys.stdout.reconfigure(line_buffering=True)
    compared = {}
    for name in options.only:
        file, shape = CASES[name]
        network = read_network(file, (options.networks / file).read_bytes())
        clear(prepare(make_auction(network, 200, flowgates=50)))  # so that no import is timed
        measured = ours(name, make_auction(network, **shape))
        if name in WITH_PEER and not options.no_peer:
            compared[name] = measured
    if "many" in options.only:
        print(f"The goal of {GOAL_GB} GB is {'met' if peak_gb() <= GOAL_GB else 'MISSED'}.")
    # The peer goes last, since its memory would hide ours.
    for name, measured in compared.items():
        against_peer(name, *measured)


if __name__ == "__main__":
    main()
