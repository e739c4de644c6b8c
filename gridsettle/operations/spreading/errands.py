"""What crosses to a worker. Dask's scheduler imports this module too, so it stays light."""

import pickle
from collections.abc import Iterable
from importlib.metadata import version

from engine.problems import refuse
from gridsettle.operations.spreading.memory import free_past_days


def own_version() -> str:
    return version("gridsettle")


def check_versions(wanted: str, found: Iterable[tuple[str, object]]) -> None:
    """`found` holds each machine's name, and its version or the error from asking for that."""
    for name, its in found:
        if its != wanted:
            cause = (
                f"{name} has {f'gridsettle {its}' if isinstance(its, str) else 'no gridsettle'}, but this is {wanted}"
            )
            raise refuse(cause, hint="Install the same version on every machine, and restart Dask there.")


_STARTED_WITH = own_version()  # an upgrade does not change the code that a running worker has loaded


def run_errand(wanted: str, errand: bytes) -> object:
    """The errand comes packed so that a worker which joined late is checked before it reads another version's work."""
    check_versions(wanted, [("a worker", _STARTED_WITH)])
    free_past_days()
    where, work, arguments = pickle.loads(errand)
    return work(where.open(), *arguments)
