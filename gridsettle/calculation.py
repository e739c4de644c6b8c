"""`calc`: settling a day straight from files."""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import TYPE_CHECKING

from gridsettle.operations.arguments import PathLike, to_day, to_paths
from gridsettle.operations.reading_ahead import reading_ahead
from gridsettle.results import Progress, no_progress

if TYPE_CHECKING:
    from gridsettle.statement import Statement


def calc(
    paths: PathLike | Iterable[PathLike],
    *,
    tariff: PathLike,
    day: date | str,
    only: Iterable[str] | None = None,
    parameters: Mapping[str, str] | None = None,
    progress: Progress = no_progress,
) -> "Statement":
    """Settle one day from files or folders.

    `tariff` is a shipped tariff's name, or a workspace whose rules are to be used. `only` names charge types, and
    `parameters` overrides parameters with values as they would be written in a rule file.
    """
    files, operating_day = to_paths(paths), to_day(day)
    with reading_ahead(files, to_store=False) as ahead:
        from gridsettle.operations.calculating import calculate  # imported while the largest file is being read

        return calculate(files, tariff, operating_day, only, parameters, progress, ahead)
