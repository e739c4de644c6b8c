"""Times `gridsettle calc` against a hand-written Polars script on one large day. README.md gives the method."""

import argparse
import csv
import sys
import tempfile
from decimal import Decimal
from pathlib import Path

from measuring import COMMAND, DAY, HERE, MOST_BYTES, TARIFF, Run, judge, make_day, measure

CHARGE_TYPE, ROUNDS = "64750", 3


def check_totals(product: Run, peer: Run) -> None:
    lines = (row for row in csv.DictReader(product.output.splitlines()) if row["charge_type"] == CHARGE_TYPE)
    found = {row["customer"]: Decimal(row["amount"]) for row in lines}
    expected = {row["customer"]: Decimal(row["cents"]).scaleb(-2) for row in csv.DictReader(peer.output.splitlines())}
    if not expected:
        sys.exit("the peer printed no totals")
    for customer in sorted(found | expected):
        ours, theirs = found.get(customer, 0), expected.get(customer, 0)
        if ours != theirs:
            sys.exit(f"{CHARGE_TYPE} of {customer} is {ours} from gridsettle but {theirs} from the peer")


def report(pairs: list[tuple[Run, Run]]) -> None:
    sides = list(zip(*pairs, strict=True))
    seconds = [min(run.seconds for run in runs) for runs in sides]
    peaks = [max(run.peak_bytes for run in runs) for runs in sides]
    print(f"{'':16}{'wall time':>12}{'peak memory':>14}")
    for name, wall, peak in zip(["gridsettle calc", "Polars by hand"], seconds, peaks, strict=True):
        print(f"{name:16}{wall:10.2f} s{peak / 10**6:11.0f} MB")
    print(f"Every customer's {CHARGE_TYPE} total agrees to the cent.")
    judge("calc, in times the one-charge script's time", seconds[0] / seconds[1], at_most=3)
    judge("calc, peak memory in GB", peaks[0] / 10**9, at_most=MOST_BYTES / 10**9)


def compare(folder: Path, generators: int) -> None:
    make_day(folder, DAY, generators)
    print(f"{generators:,} five-minute generators on {DAY}, best of {ROUNDS}", flush=True)
    pairs = []
    for _ in range(ROUNDS):
        product = measure(COMMAND, "calc", folder, "--tariff", TARIFF, "--day", DAY, "--format", "csv")
        peer = measure(sys.executable, HERE / "polars_peer.py", folder)
        check_totals(product, peer)
        pairs.append((product, peer))
    report(pairs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--resources", type=int, default=10_000, metavar="N", help="generators (default: 10000)")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="write the inputs here and keep them")
    options = parser.parse_args()
    if options.resources < 1:
        parser.error("--resources must be at least 1")
    with tempfile.TemporaryDirectory() as scratch:
        compare(options.keep or Path(scratch), options.resources)


if __name__ == "__main__":
    main()
