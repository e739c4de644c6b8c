"""Times files to stored statements against a Polars script, and at ten times the size. README.md gives the method."""

import argparse
import shutil
import sys
import tempfile
from collections.abc import Sequence
from datetime import timedelta
from pathlib import Path

from measuring import COMMAND, DAY, HERE, MOST_BYTES, TARIFF, Run, judge, make_day, measure

ROUNDS, DAYS = 3, 10
FLAT = 1.2  # the growth in peak memory that still counts as none
BOTH = "import gridsettle, sys; _, w, f, d = sys.argv; w = gridsettle.Workspace(w); w.import_files(f); w.settle(d)"

Steps = Sequence[Run]


def new_office(scratch: Path) -> Path:
    shutil.rmtree(scratch / "office", ignore_errors=True)
    return shutil.copytree(scratch / "empty", scratch / "office")


def store(scratch: Path, days: Sequence[Path]) -> Steps:
    """Imports the days' folders in one call, and settles them in another, in a new workspace."""
    office = new_office(scratch)
    span = f"{DAY}..{DAY + timedelta(len(days) - 1)}"
    return measure(COMMAND, "-w", office, "import", *days), measure(COMMAND, "-w", office, "settle", span)


def best(name: str, rounds: Sequence[Steps]) -> tuple[float, list[int]]:
    """Prints a row, and gives the shortest round's time and each step's largest peak."""
    steps = min(rounds, key=lambda steps: sum(step.seconds for step in steps))
    seconds, cpu = sum(step.seconds for step in steps), sum(step.cpu_seconds for step in steps)
    peaks = [max(run.peak_bytes for run in runs) for runs in zip(*rounds, strict=True)]
    each = ", ".join(f"{step.seconds:.2f} s {peak / 10**6:.0f} MB" for step, peak in zip(steps, peaks, strict=True))
    print(f"{name:44}{seconds:7.2f} s{cpu:7.2f} s   {each}", flush=True)
    return seconds, peaks


def compare(scratch: Path, resources: int) -> None:
    measure(COMMAND, "init", scratch / "empty", "--tariff", TARIFF)
    market, tenth = make_day(scratch / "market", DAY, resources), resources // 10
    days = [make_day(scratch / f"day-{number}", DAY + timedelta(number), tenth) for number in range(DAYS)]
    print(f"{f'Best of {ROUNDS}':44}{'wall':>9}{'CPU':>9}   each step's wall time and peak memory", flush=True)
    ours, joined, theirs = [], [], []
    for _ in range(ROUNDS):
        joined.append([measure(sys.executable, "-c", BOTH, new_office(scratch), market, DAY)])
        ours.append(store(scratch, [market]))
        theirs.append([measure(sys.executable, HERE / "polars_day.py", market, scratch / "lines.parquet")])
    agreement = measure(sys.executable, HERE / "same_lines.py", scratch / "office", DAY, scratch / "lines.parquet")
    large, peaks = best(f"import, settle: {resources:,} resources", ours)
    in_one, _ = best("the same in one process, from Python", joined)
    peer, _ = best(f"Polars by hand: {resources:,} resources", theirs)
    small, one = best(f"import, settle: {tenth:,} resources", [store(scratch, days[:1]) for _ in range(ROUNDS)])
    long, many = best(
        f"import, settle: {tenth:,} resources, {DAYS} days", [store(scratch, days) for _ in range(ROUNDS)]
    )
    print(agreement.output, end="")
    judge("Files to stored statements, in times the script's time", large / peer, at_most=2)
    print(f"The same in one process, from Python: {in_one / peer:.2f} (no target)")
    judge("Files to stored statements, peak memory in GB", max(peaks) / 10**9, at_most=MOST_BYTES / 10**9)
    judge("Ten times the resources, in times the time", large / small, at_most=11)
    judge("Ten times the days, in times the time", long / small, at_most=11)
    judge("Ten days in one import, in times one day's memory", many[0] / one[0], at_most=FLAT)
    judge("Ten days in one settle, in times one day's memory", many[1] / one[1], at_most=FLAT)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--resources", type=int, default=10_000, metavar="N", help="generators (default: 10000)")
    options = parser.parse_args()
    if options.resources < 10:
        parser.error("--resources must be at least 10")
    with tempfile.TemporaryDirectory() as scratch:
        compare(Path(scratch), options.resources)


if __name__ == "__main__":
    main()
