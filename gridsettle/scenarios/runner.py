"""Running feature files against the rules of a workspace."""

import json
import os
import subprocess
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from time import monotonic
from typing import TextIO

from engine.problems import Problems, refuse
from gridsettle.operations.rule_sources import read_tariff, tariff_names
from gridsettle.operations.site import Site
from gridsettle.results import Progress, no_progress
from gridsettle.scenarios.coverage import coverage_of
from gridsettle.scenarios.feature_files import find_features, shown_name
from gridsettle.scenarios.report import Result, report

_GLANCE_SECONDS = 0.25  # between looks at the child's progress


@dataclass(frozen=True)
class Outcome:
    """Counts of scenarios. Each row of an outline's examples is one, and so is a file that is not Gherkin."""

    passed: int
    failed: int
    reached: frozenset[str] = field(default=frozenset(), compare=False, repr=False)  # what `coverage_of` takes
    results: Sequence[Result] = field(default=(), compare=False, repr=False)


def run_features(
    root: Path,
    features: Sequence[Path] = (),
    *,
    out: TextIO,
    explain: bool = False,
    seconds: int | None = None,
    progress: Progress = no_progress,
) -> Outcome:
    """Run these files and folders, or all under `root/features`, and write a report.

    With `explain`, checks that are met are explained too. Raises a Refusal if there is nothing to run, if the
    rules of a tariff that the scenarios name are faulty, or if the run takes longer than `seconds`.
    """
    paths = features or [root / "features"]
    files = find_features(paths)
    _check_rules(root, files)
    results = _run_apart(root.resolve(), files, explain, seconds, progress) if files else []
    if not results:
        raise refuse(f"there are no scenarios in {', '.join(map(str, paths))}", hint="Write them in .feature files.")
    out.write(report(results))
    passed = sum(result.passed for result in results)
    reached = frozenset(key for result in results for key in result.reached)
    return Outcome(passed, len(results) - passed, reached, results)


def run_tests(site: Site, features: Sequence[Path], out: TextIO, *, coverage: bool) -> bool:
    """Whether every scenario passes and, with `coverage`, whether they leave nothing of the tariff unreached."""
    tariff = site.draft() if coverage else None
    outcome = run_features(site.root, features, out=out)
    if tariff is None:
        return not outcome.failed
    found = coverage_of(tariff, outcome.reached)
    out.write(f"\n{found}\n")
    return not (outcome.failed or found.gaps)


def _check_rules(root: Path, files: Sequence[Path]) -> None:
    """One refusal serves better than the same failure in every scenario."""
    problems, written = Problems(), b""
    for file in files:
        with suppress(OSError):  # the session reports it
            written += file.read_bytes()
    for name in tariff_names(root):
        if f'"{name}"'.encode() in written:
            with problems.gathering():
                read_tariff(root, name)
    problems.raise_any()


def _run_apart(
    root: Path, files: Sequence[Path], explain: bool, seconds: int | None, progress: Progress
) -> list[Result]:
    """pytest and pytest-bdd keep state for the life of a process, and take settings from its folder and environment."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith("PYTEST_")}
    # The child must import this same gridsettle, however this process found it.
    environment["PYTHONPATH"] = str(Path(__file__).resolve().parents[2])
    with TemporaryDirectory(prefix="gridsettle-") as name:
        folder = Path(name)
        order = {"root": str(root), "files": [str(file) for file in files], "explain": explain}
        (folder / "order.json").write_text(json.dumps(order), "utf-8")
        command = [sys.executable, "-m", "gridsettle.scenarios.session", name]
        started, done = monotonic(), 0

        def glance() -> None:
            nonlocal done
            with suppress(OSError, ValueError):  # not written yet, or being written
                done = int((folder / "progress").read_text())
            file = shown_name(files[done], root)
            if seconds and monotonic() - started > seconds:
                cause = f"the scenarios were stopped in {file}, at the limit of {seconds} s"
                raise refuse(cause, hint="The setting scenario_seconds, under [portal], gives the limit.")
            progress(f"Running {file}", done, len(files))

        pipe = subprocess.PIPE
        with subprocess.Popen(command, cwd=folder, env=environment, stdout=pipe, stderr=pipe) as child:
            said = _watched(child, glance)
        if child.returncode:
            last = said.decode(errors="replace").strip().rpartition("\n")[2]
            raise refuse(f"the scenarios could not be run (exit status {child.returncode})", hint=last)
        return [Result(**each) for each in json.loads((folder / "results.json").read_text("utf-8"))]


def _watched(child: "subprocess.Popen[bytes]", glance: Callable[[], None]) -> bytes:
    """Its errors, or else its output. Whatever `glance` raises ends the child."""
    try:
        while True:
            with suppress(subprocess.TimeoutExpired):
                output, errors = child.communicate(timeout=_GLANCE_SECONDS)
                return errors or output
            glance()
    finally:
        child.kill()
