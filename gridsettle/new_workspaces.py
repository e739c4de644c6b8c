"""Making a workspace, from a shipped tariff or from a backup."""

import os
from pathlib import Path

from gridsettle.operations.arguments import PathLike
from gridsettle.operations.site import Site, create_site
from gridsettle.results import Progress, no_progress
from gridsettle.workspace import Workspace


def init(path: PathLike, *, tariff: str, database: str | None = None, objects: PathLike | None = None) -> Workspace:
    """Make a workspace with its own copy of a shipped tariff. `database` is the URL of an empty PostgreSQL one.

    `objects` is a folder or an S3 URL for the stored files, in place of the workspace's own folder.
    """
    from gridsettle.authoring.editors import equip

    create_site(Path(path), tariff, database or "", objects=os.fspath(objects or ""))
    equip(Path(path))
    Site(Path(path)).tariff()  # checks the copy, so that the first job need not
    return Workspace(path)


def restore(
    backup: PathLike,
    path: PathLike,
    *,
    database: str | None = None,
    objects: PathLike | None = None,
    progress: Progress = no_progress,
) -> Workspace:
    """Make a workspace from a backup, in a new or empty folder. `database` and `objects` are as for `init`."""
    from gridsettle.operations.backups import restoring

    restoring.restore(Path(backup), Path(path), database or "", os.fspath(objects or ""), progress)
    return Workspace(path, progress=progress)
