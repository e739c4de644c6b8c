"""Settling a day straight from files, storing nothing."""

from collections.abc import Iterable, Mapping
from datetime import date
from functools import partial
from pathlib import Path

from engine.intake.holdings import Holdings
from engine.intake.pieces import shelve
from engine.problems import all_of, refuse
from engine.settlement.assertions import warnings_of
from engine.settlement.run import Settlement
from engine.settlement.statements import lines_table, totals_table
from gridsettle.operations.arguments import PathLike
from gridsettle.operations.progress import settle_with_progress
from gridsettle.operations.reading import Reader
from gridsettle.operations.reading_ahead import ReadAhead
from gridsettle.operations.rule_sources import read_charges, shipped_folder, tariff_names
from gridsettle.operations.settings import read_settings
from gridsettle.results import Progress
from gridsettle.statement import Figures, Statement

CALC_RUN = "calc"


def calculate(
    files: list[Path],
    tariff: PathLike,
    day: date,
    only: Iterable[str] | None,
    parameters: Mapping[str, str] | None,
    progress: Progress,
    ahead: ReadAhead | None,
) -> Statement:
    name = str(tariff)
    workspace = Path(tariff) if name not in tariff_names(shipped_folder()) and Path(tariff).is_dir() else None
    overrides = _as_text(parameters or {})
    codes = None if only is None else [only] if isinstance(only, str) else list(only)
    if codes == []:
        raise refuse("`only` names no charge type")
    name = read_settings(workspace).tariff if workspace else name
    rules = read_charges(workspace or shipped_folder(), name, overrides)
    all_of(*(partial(rules.charge_type, code) for code in codes or ()))
    reader = Reader(rules, workspace, ahead=ahead)
    run = Settlement(_holdings(reader, files, progress, ahead), day)
    if ahead:
        ahead.let_go()
    settled = settle_with_progress(run, codes, progress)
    figures = Figures(lambda: (totals_table(settled), None), lambda _: (lines_table(settled, run), None), lambda: run)
    return Statement(day, CALC_RUN, figures, notices=(*reader.notices, *warnings_of(run, codes)))


def _holdings(reader: Reader, paths: list[Path], progress: Progress, ahead: ReadAhead | None) -> Holdings:
    """The files' own tables are let go on return, before the day is settled."""
    # The file that is being read ahead is waited for last.
    files = dict(sorted(reader.find(paths).items(), key=lambda each: bool(ahead and ahead.path == each[1])))
    sources = sorted((source for source, _ in reader.new_sources(files, progress)), key=lambda source: source.name)
    return reader.take_in(sources, shelve([]), 1).holdings


def _as_text(parameters: Mapping[str, object]) -> dict[str, str]:
    if floats := [name for name, value in parameters.items() if isinstance(value, float)]:
        raise refuse(f"the value of {floats[0]} is a float, which is not exact", hint="Give it as text.")
    return {name: str(value) for name, value in parameters.items()}
