"""Timing a process, and holding a figure against its target."""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from datetime import date
from pathlib import Path

HERE = Path(__file__).parent
COMMAND = Path(sys.executable).with_name("gridsettle")
TARIFF, DAY = "wapa-dsw-eim", date(2025, 6, 3)
MOST_BYTES = 2 * 10**9


@dataclass(frozen=True)
class Run:
    seconds: float
    cpu_seconds: float
    peak_bytes: int
    output: str


def measure(*command: object) -> Run:
    """A child's peak memory starts at its parent's, so a caller that reports it must stay small."""
    words = list(map(str, command))
    if not Path(words[0]).exists():
        sys.exit(f"{words[0]} does not exist. Run this with the Python that gridsettle is installed in.")
    with tempfile.TemporaryFile("w+", encoding="utf-8") as output, tempfile.TemporaryFile("w+") as errors:
        began = time.perf_counter()
        process = subprocess.Popen(words, stdout=output, stderr=errors)
        # Unlike getrusage, wait4 gives the peak of this one child.
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - began
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if process.returncode:
            sys.exit(f"{errors.read()}{' '.join(words)} failed with status {process.returncode}")
        peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        return Run(seconds, usage.ru_utime + usage.ru_stime, peak, output.read())


def make_day(folder: Path, day: date, generators: int) -> Path:
    measure(sys.executable, HERE / "make_day.py", folder, day, generators)
    return folder


def judge(what: str, figure: float, *, at_most: float | None = None, at_least: float = 0) -> None:
    target = f"at least {at_least:g}" if at_most is None else f"at most {at_most:g}"
    met = figure >= at_least if at_most is None else figure <= at_most
    print(f"{what}: {round(figure, 2):g} (target {target}): {'met' if met else 'MISSED'}", flush=True)
