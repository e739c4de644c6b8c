"""Who does the work of many days: this process, local workers, or a cluster."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from importlib.util import find_spec
from typing import TYPE_CHECKING

from engine.problems import refuse
from gridsettle.operations.site import Site
from gridsettle.results import Progress

if TYPE_CHECKING:
    from gridsettle.operations.spreading.dask_crew import Crew


@dataclass(frozen=True)
class Spread:
    workers: int | None = None
    cluster: str | None = None

    def __post_init__(self) -> None:
        if self.workers is not None and self.cluster is not None:
            raise refuse("give a number of workers or a cluster's address, not both")
        if self.workers is not None and (type(self.workers) is not int or self.workers < 1):
            raise refuse(f"the number of workers must be a whole number from 1, not {self.workers!r}")


SERIAL = Spread()


@contextmanager
def crew_for(site: Site, spread: Spread, days: int, progress: Progress) -> Iterator["Crew | None"]:
    """None if the work is to be done in this process."""
    if spread == SERIAL:
        yield None
        return
    if not all(map(find_spec, ("distributed", "cryptography") if spread.workers else ("distributed",))):
        hint = "Install it with: pip install distributed cryptography"
        raise refuse("spreading days over workers needs Dask, which is the extra `cluster`", hint=hint)
    if site.database.is_sqlite and not spread.workers:
        hint = "SQLite is not safe between machines. Use local workers, or a workspace made with --database."
        raise refuse("a cluster needs a workspace on PostgreSQL", hint=hint)
    progress("Starting the workers" if spread.workers else "Reaching the cluster", 0, days)
    from gridsettle.operations.spreading.clusters import existing_cluster, local_cluster
    from gridsettle.operations.spreading.dask_crew import Crew

    with (
        local_cluster(min(spread.workers, days)) if spread.workers else existing_cluster(str(spread.cluster)) as client
    ):
        yield Crew(client, site.whereabouts())
