"""Times looking into a stored run against settling it, and settling after a year. README.md gives the method."""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeVar

import polars as pl
from stored_year import after_a_year

import gridsettle

HERE = Path(__file__).parent
COMMAND = Path(sys.executable).with_name("gridsettle")
TARIFF, DAY, CUSTOMER = "wapa-dsw-eim", "2025-06-03", "C005"
EXPLAINED = {"a direct charge": "64750", "a pool": "64770", "a residual": "64750-residual"}
ROUNDS, TARGET = 2, 0.1
Result = TypeVar("Result")


def timed(work: Callable[[], Result], rounds: int = 1) -> tuple[float, Result]:
    seconds = []
    for _ in range(rounds):
        began = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - began)
    return min(seconds), result


def printed(*words: object) -> bytes:
    done = subprocess.run(list(map(str, words)), capture_output=True, check=False)
    if done.returncode:
        sys.exit(f"{' '.join(map(str, words))} failed:\n{done.stderr.decode()}")
    return done.stdout


def report(name: str, seconds: tuple[float, float], settling: tuple[float, float]) -> None:
    shares = [each / whole for each, whole in zip(seconds, settling, strict=True)]
    cells = (
        f"{each:9.2f} s{share:7.3f} {'met' if share < TARGET else 'missed':6}"
        for each, share in zip(seconds, shares, strict=True)
    )
    print(f"{name:28}{''.join(cells)}".rstrip(), flush=True)


def look_into_a_run(folder: Path, generators: int) -> None:
    printed(sys.executable, HERE / "make_day.py", folder / "day", DAY, generators)
    workspace = gridsettle.init(folder / "one", tariff=TARIFF)
    workspace.import_files(folder / "day")
    command = partial(printed, COMMAND, "-w", shutil.copytree(folder / "one", folder / "other"))
    settling = timed(lambda: workspace.settle(DAY))[0], timed(lambda: command("settle", DAY))[0]
    print(f"{generators:,} generators, {os.cpu_count()} cores. Target: under {TARGET} of the time to settle the day.")
    print(f"{'':28}{'in a process':>18}{'as a command':>25}")
    print(f"{'settle':28}{settling[0]:9.2f} s{settling[1]:23.2f} s", flush=True)
    # The reference works out everyone's lines from the files, and reads no stored run.
    reference = gridsettle.calc(folder / "day", tariff=TARIFF, day=DAY)

    def explained(code: str) -> str:
        return str(workspace.statement(DAY).explain(CUSTOMER, code))

    def statement(form: str, *, detail: bool) -> bytes:
        own = workspace.statement(DAY, customer=CUSTOMER)
        if form != "csv":
            return own.document(form)
        return (own.detail() if detail else own.summary()).write_csv().encode()

    for name, code in EXPLAINED.items():
        inside, text = timed(partial(explained, code), ROUNDS)
        outside, shown = timed(partial(command, "explain", DAY, "--customer", CUSTOMER, "--charge-type", code))
        if not text.strip() == shown.decode().strip() == str(reference.explain(CUSTOMER, code)).strip():
            sys.exit(f"the explanation of {code} is not that of a whole calculation")
        report(f"explain {name}", (inside, outside), settling)
    expected = reference.summary().filter(customer=CUSTOMER)["amount"].sum()
    for name, form in {"totals": "csv", "lines": "csv", "PDF": "pdf", "XML": "xml", "XLSX": "xlsx"}.items():
        detail, rounds = name == "lines", 1 if form == "xlsx" else ROUNDS
        words = ("statement", DAY, "--customer", CUSTOMER, "--format", form, *["--detail"] * detail)
        inside, content = timed(partial(statement, form, detail=detail), rounds)
        outside, shown = timed(partial(command, *words))
        for each in (content, shown) if form == "csv" else ():
            if pl.read_csv(each, infer_schema=False)["amount"].cast(pl.Decimal(38, 2)).sum() != expected:
                sys.exit(f"the statement's {name} do not come to {expected}, as a whole calculation does")
        report(f"statement, {name}", (inside, outside), settling)
    print("Explanations, totals and lines agree with a whole calculation from the files.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--resources", type=int, default=10_000, metavar="N", help="generators (default: 10000)")
    parser.add_argument("--days", type=int, default=365, metavar="N", help="of history (default: 365; 0 for none)")
    options = parser.parse_args()
    if options.resources < 10 or options.days < 0:
        parser.error("--resources must be at least 10, and --days at least 0")
    if not COMMAND.exists():
        sys.exit(f"{COMMAND} does not exist. Run this with the Python that gridsettle is installed in.")
    with tempfile.TemporaryDirectory() as scratch:
        look_into_a_run(Path(scratch), options.resources)
        if options.days:
            after_a_year(Path(scratch), options.days)


if __name__ == "__main__":
    main()
