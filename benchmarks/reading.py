"""Times the EIDE and OASIS readers against bare passes over the same files. README.md gives the method."""

import argparse
import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

HERE = Path(__file__).parent
DAY, TARGET = "2025-06-03", 2
FILES = {"EIDE PutMeter": "meters.xml", "OASIS XML": "prices.xml", "OASIS CSV": "prices.csv"}


def peak_bytes() -> int:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def measure(side: str, path: Path) -> None:
    """Run in a process of its own, so that the peak is this reader's."""
    import polars as pl
    from reading_peers import BARE, FIRST_ROWS, product

    read: Callable[[bytes], pl.DataFrame] = product(path.name) if side == "product" else BARE[path.name]
    read((path.parent / FIRST_ROWS / path.name).read_bytes())  # imports and schemas are loaded by now
    content = path.read_bytes()
    before, wall, cpu = peak_bytes(), time.perf_counter(), time.process_time()
    rows = read(content)
    figures = {"wall": time.perf_counter() - wall, "cpu": time.process_time() - cpu, "memory": peak_bytes() - before}
    print(json.dumps({**figures, "rows": len(rows), "answer": int(rows.hash_rows().cast(pl.Int128).sum())}))


def in_process(*words: object) -> str:
    return subprocess.run([sys.executable, *map(str, words)], check=True, stdout=subprocess.PIPE, text=True).stdout


def compare(name: str, path: Path, rounds: int) -> None:
    runs: dict[str, list[dict[str, float]]] = {"product": [], "bare": []}
    for _ in range(rounds):
        for side, figures in runs.items():
            figures.append(json.loads(in_process(__file__, "--measure", side, path)))
    answers = {(each["rows"], each["answer"]) for figures in runs.values() for each in figures}
    if len(answers) > 1 or not runs["bare"][0]["rows"]:
        sys.exit(f"{name}: gridsettle and the bare pass do not read the same rows")
    ours, bare = ({key: min(each[key] for each in figures) for key in figures[0]} for figures in runs.values())
    ratio = ours["wall"] / bare["wall"]
    print(
        f"{name:14}{path.stat().st_size / 1e6:6.0f} MB{ours['rows']:11,}{ours['wall']:10.2f} s{bare['wall']:8.2f} s"
        f"{ratio:7.2f}{ours['cpu'] / bare['cpu']:8.2f}{ours['memory'] / 1e6:9.0f} MB{bare['memory'] / 1e6:6.0f} MB"
        f"  {'met' if ratio <= TARGET else 'missed'}",
        flush=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--resources", type=int, default=10_000, metavar="N", help="generators (default: 10000)")
    parser.add_argument("--measure", nargs=2, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.measure:
        return measure(options.measure[0], Path(options.measure[1]))
    if options.resources < 1:
        parser.error("--resources must be at least 1")
    with tempfile.TemporaryDirectory() as scratch:
        # A child's peak memory starts at its parent's, so this process stays small and others make the files.
        in_process(HERE / "make_day.py", scratch, DAY, options.resources)
        in_process(HERE / "make_messages.py", scratch)
        print(
            f"{options.resources:,} generators, {os.cpu_count()} cores. Target: {TARGET} times the bare pass at most."
        )
        headings = ("file", "rows", "gridsettle", "bare", "ratio", "in CPU", "memory", "bare")
        print("{:>23}{:>11}{:>12}{:>10}{:>7}{:>8}{:>12}{:>9}".format(*headings))
        for name, file in FILES.items():
            compare(name, Path(scratch, file), 3 if file.endswith(".csv") else 1)
    print("Both sides read the same rows. Memory is the rise in the peak beyond the file's own bytes.")
    return None


if __name__ == "__main__":
    main()
