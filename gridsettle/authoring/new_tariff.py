"""A workspace for a tariff that is yet to be written."""

from datetime import UTC, date, datetime
from pathlib import Path

from gridsettle.authoring.editors import equip
from gridsettle.authoring.scaffolds import next_month, tariff_files
from gridsettle.operations.arguments import to_day
from gridsettle.operations.site import create_site


def new_tariff(
    root: Path,
    name: str,
    *,
    title: str | None,
    first_day: date | None,
    database: str,
    now: datetime | None,
    objects: str = "",
) -> None:
    day = to_day(first_day or next_month((now or datetime.now(UTC)).date()))
    create_site(root, name, database, tariff_files(name, title, day), objects=objects)
    equip(root)
