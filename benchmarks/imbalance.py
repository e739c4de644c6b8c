"""Times the imbalance rule, with data in memory, against other engines, and counts wrong cents. See README.md."""

import argparse
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple, TypeVar

import numpy as np
import polars as pl
from measuring import DAY, HERE, TARIFF, judge, make_day, measure
from polars_peer import UNITS_PER_CENT, instants, rounded, scan, series

from engine.intake.holdings import Holdings
from engine.settlement.run import Settlement
from engine.settlement.statements import totals_table
from gridsettle.operations.reading import Reader
from gridsettle.operations.rule_sources import read_charges, shipped_folder
from gridsettle.results import no_progress

CHARGE_TYPE, ROUNDS = "64750", 5
# Each peer's module and script, and a name for each time that the script prints.
PEERS = [
    ("openfisca_core", "openfisca_peer.py", ["OpenFisca", "OpenFisca, no look-ups"]),
    ("zen", "zen_peer.py", ["ZEN, no look-ups"]),
]
TIMES_AS_FAST = {"OpenFisca": 1, "OpenFisca, no look-ups": 1, "ZEN, no look-ups": 20}
T = TypeVar("T")


class Result(NamedTuple):
    seconds: float
    cents: np.ndarray  # of the generators' lines, by resource and time; a sample has only the first ones


class Tables:
    """The rule's inputs as keyed tables of whole numbers, and `lines`, in which every look-up has been made."""

    def __init__(self, folder: Path) -> None:
        times = instants(folder)
        self.meters = series(scan(folder, "generation_meter"), times, "meter").sort("resource", "start").collect()
        self.schedules = series(scan(folder, "generation_base_schedule"), times, "base").collect()
        self.prices = series(scan(folder, "rtd_price"), times, "price").collect()
        self.resources = scan(folder, "resources").cast({"customer": pl.Categorical}).collect()
        self.lines = self.joined(numbered=True).sort("resource", "start").collect()

    def joined(self, *, numbered: bool = False) -> pl.LazyFrame:
        schedules, prices = self.schedules.lazy().rename({"start": "hour"}), self.prices.lazy()
        if numbered:
            schedules, prices = schedules.with_row_index("schedule"), prices.with_row_index("quote")
        resources = self.resources.lazy().filter(participating="no").select("resource", "customer", "node")
        return (
            self.meters.lazy()
            .with_columns(hour=pl.col("start") - pl.col("start") % 3600)
            .join(schedules.join(resources, on="resource"), on=["resource", "hour"])
            .join(prices, on=["node", "start"])
        )

    def in_order(self, lines: pl.DataFrame) -> np.ndarray:
        """The cents of these lines. One that is absent had no quantity."""
        keys = self.lines.select("resource", "start")
        return keys.join(lines, on=keys.columns, how="left", maintain_order="left")["cents"].fill_null(0).to_numpy()

    def save(self, path: Path) -> None:
        """Without the prices that no line uses, since a group in OpenFisca must have members."""
        used, quote = np.unique(self.lines["quote"].to_numpy(), return_inverse=True)
        np.savez(
            path,
            **{name: self.lines[name].cast(pl.Int64).to_numpy() for name in ("meter", "schedule")},
            customer=self.lines["customer"].rank("dense").cast(pl.Int64).to_numpy() - 1,
            quote=quote,
            base=self.schedules["base"].to_numpy(),
            price=self.prices["price"].to_numpy()[used],
        )


def exact_cents(tables: Tables) -> np.ndarray:
    """In Python's unbounded integers, a line at a time."""
    found, cent = [], 12 * UNITS_PER_CENT
    for meter, base, price in tables.lines.select("meter", "base", "price").iter_rows():
        amount = (base - 12 * meter) * price
        whole, rest = divmod(abs(amount), cent)
        found.append((whole + (2 * rest >= cent)) * (1 if amount > 0 else -1))
    return np.array(found)


def best(work: Callable[[], T]) -> tuple[float, T]:
    times = []
    for _ in range(ROUNDS):
        result = None  # frees the last round's memory outside the timing
        began = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - began)
    return min(times), result


def in_memory(folder: Path) -> Holdings:
    reader = Reader(read_charges(shipped_folder(), TARIFF, {}), None)
    sources = [source for source, _ in reader.new_sources(reader.find([folder]), no_progress)]
    return reader.take_in(sources, lambda table, day: [], 1).holdings


def by_engine(holdings: Holdings, tables: Tables) -> Result:
    def work() -> list:
        settled = Settlement(holdings, DAY).settle([CHARGE_TYPE])
        totals_table(settled)
        return settled

    seconds, settled = best(work)
    lines = pl.concat(each.frame.rows.select("resource", start="t", cents=each.cents) for each in settled)
    return Result(seconds, tables.in_order(lines))


def by_polars(joined: pl.LazyFrame, tables: Tables) -> Result:
    amount = (pl.col("base") - 12 * pl.col("meter")) * pl.col("price")
    plan = joined.select("resource", "start", "customer", cents=rounded(amount, pl.lit(12 * UNITS_PER_CENT)))

    def work() -> pl.DataFrame:
        lines = plan.collect(engine="streaming")
        lines.group_by("customer").agg(pl.col("cents").sum())
        return lines

    seconds, lines = best(work)
    return Result(seconds, tables.in_order(lines))


def by_peer(python: Path, module: str, script: str, names: list[str], inputs: Path) -> dict[str, Result | None]:
    if not python.exists() or subprocess.run([python, "-c", f"import {module}"], capture_output=True).returncode:
        return dict.fromkeys(names)
    run = measure(python, HERE / script, inputs, inputs.with_name("cents.npy"), ROUNDS)
    cents = np.load(inputs.with_name("cents.npy"))
    return {name: Result(float(seconds), cents) for name, seconds in zip(names, run.output.split(), strict=True)}


def compare(folder: Path, resources: int, python: Path) -> None:
    tables = Tables(make_day(folder / "day", DAY, resources))
    tables.save(folder / "inputs.npz")
    exact = exact_cents(tables)
    results = {
        "gridsettle": by_engine(in_memory(folder / "day"), tables),
        "Polars": by_polars(tables.joined(), tables),
        "Polars, no look-ups": by_polars(tables.lines.lazy(), tables),
    }
    for peer in PEERS:
        results |= by_peer(python, *peer, folder / "inputs.npz")
    print(f"{f'Best of {ROUNDS}':24}{'lines':>11}{'seconds':>9}{'million lines/s':>17}{'wrong lines':>13}")
    speeds, wrong = {}, {}
    for name, result in results.items():
        if result is None:
            print(f"{name:24}skipped: {python} does not have it")
            continue
        count = len(result.cents)
        speeds[name], wrong[name] = count / result.seconds, int((result.cents != exact[:count]).sum())
        print(f"{name:24}{count:11,}{result.seconds:9.3f}{speeds[name] / 10**6:17.2f}{wrong[name]:13,}")
    for name, times in TIMES_AS_FAST.items():
        if name in speeds:
            judge(f"The rule, in times the speed of {name}", speeds["gridsettle"] / speeds[name], at_least=times)
    judge("The rule, in times the time of Polars by hand", speeds["Polars"] / speeds["gridsettle"], at_most=1.5)
    judge("The rule, lines with a wrong cent", wrong["gridsettle"], at_most=0)
    if wrong["gridsettle"] or wrong["Polars"]:
        sys.exit("an exact program differs from the reference")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--resources", type=int, default=10_000, metavar="N", help="generators (default: 10000)")
    parser.add_argument("--peers", type=Path, default=sys.executable, metavar="PYTHON", help="one with the bench extra")
    options = parser.parse_args()
    if options.resources < 1:
        parser.error("--resources must be at least 1")
    with tempfile.TemporaryDirectory() as scratch:
        compare(Path(scratch), options.resources, options.peers)


if __name__ == "__main__":
    main()
