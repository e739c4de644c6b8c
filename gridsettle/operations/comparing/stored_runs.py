"""Finding the stored run that a user names."""

from datetime import date

from gridsettle.operations import recalling
from gridsettle.operations.site import Site
from gridsettle.store.runs import runs_of
from gridsettle.store.tables import RunRow


def run_named(site: Site, day: date, name: str | None) -> RunRow:
    """The run whose statement this name or kind would give."""
    chosen = recalling.statement(site, day, name, None).run
    with site.database.reading() as session:
        return next(run for run in runs_of(session, day) if run.name == chosen)
