"""Importing what arrives in the inbox, and setting aside what is refused."""

import shutil
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import count
from pathlib import Path

from adapters.tables import table_name
from engine.problems import Refusal
from engine.tariff.model import Tariff
from gridsettle.operations.importing import import_files
from gridsettle.operations.notices import OPERATOR, notify
from gridsettle.operations.reading import eide_profiles
from gridsettle.operations.scheduling.arrivals import files_in, finished_files
from gridsettle.operations.site import INBOX, Site
from gridsettle.results import JobDone, no_progress
from gridsettle.store.database import Unavailable

IMPORTED, REFUSED = "imported", "refused"
TAKEN = ".taken"  # inside the inbox. A file is moved here first, so a new one of its name cannot be mistaken for it.
REASON = ".reason.txt"


@dataclass(frozen=True)
class _Arrival:
    path: Path
    at: datetime
    table: str | None


def import_inbox(site: Site, tariff: Tariff) -> Iterator[JobDone]:
    arrivals = _take(site, tariff)
    if arrivals:
        eide_profiles(site.root)  # a fault in these is no file's, and must not get any set aside
    for batch in _batches(arrivals, tariff):
        try:
            yield _import(site, tariff, batch)
        except Unavailable:
            raise
        except Refusal as refusal:
            if len(batch) == 1:
                yield _set_aside(site, tariff, batch[0], refusal)
            else:
                yield from (_import_or_set_aside(site, tariff, each) for each in batch)
    for folder in sorted((site.root / INBOX / TAKEN).glob("*")):
        if not any(folder.iterdir()):
            folder.rmdir()


def has_waiting(site: Site, table: str, before: datetime) -> bool:
    """Whether a file for the table landed before that time, and has not been quiet for long enough to be taken."""
    if site.clock_is_set:
        return False
    paths = [path for path in files_in(site.root / INBOX) if table_name(path.name, [table])]
    return any(path.exists() and path.stat().st_ctime < before.timestamp() for path in paths)


def refused_files(site: Site) -> Iterator[tuple[Path, datetime, str]]:
    """Those still set aside, with when and why."""
    for note in sorted((site.root / REFUSED).rglob(f"*{REASON}")):
        if (path := note.with_name(note.name.removesuffix(REASON))).exists():
            when = datetime.fromtimestamp(note.stat().st_mtime, UTC)
            yield path.relative_to(site.root), when, note.read_text(encoding="utf-8", errors="replace").strip()


def _take(site: Site, tariff: Tariff) -> list[_Arrival]:
    """Move each finished file into a folder named for its time of receipt, which a crash then cannot lose."""
    taken = site.root / INBOX / TAKEN
    for path in finished_files(site.root / INBOX, site.settings.scheduler.quiet_seconds):
        # After downtime a file counts as received when it landed. A set clock has nothing to do with file times.
        landed = site.clock().timestamp() if site.clock_is_set else min(path.stat().st_ctime, site.clock().timestamp())
        _move(path, taken, str(int(landed)))
    tables = [*tariff.lists, *tariff.inputs]
    arrivals = [
        _Arrival(path, datetime.fromtimestamp(int(path.parent.name.split("_")[0]), UTC), table_name(path.name, tables))
        for path in files_in(taken)
    ]
    return sorted(arrivals, key=lambda each: (each.at, each.path.stat().st_mtime_ns, each.path.name))


def _batches(arrivals: list[_Arrival], tariff: Tariff) -> Iterator[list[_Arrival]]:
    """A day's arrivals go in together, lists first, except that a second file for a table corrects the first."""
    lists, daily = list(tariff.lists), [name for name, declared in tariff.lists.items() if declared.daily]
    days: dict[object, list[list[_Arrival]]] = {}
    for arrival in arrivals:
        batches = days.setdefault(tariff.timekeeper.day_of(arrival.at), [[]])
        # An import has one time of receipt, and that of offers decides whether they count.
        timed = any(each.table in daily and each.at < arrival.at for each in batches[-1])
        if timed or any((each.table or each.path.name) == (arrival.table or arrival.path.name) for each in batches[-1]):
            batches.append([])
        batches[-1].append(arrival)
    for batches in days.values():
        early = [each for batch in batches[1:] for each in batch if each.table in lists]
        if early:  # a later batch's lists may name what an earlier batch's readings are for
            ordered = [[each] for batch in batches for each in batch if each.table in lists]
            yield from sorted(ordered, key=lambda one: lists.index(str(one[0].table)))
        for batch in batches:
            if rest := [each for each in batch if not (early and each.table in lists)]:
                yield sorted(rest, key=lambda each: lists.index(each.table) if each.table in lists else len(lists))


def _import_or_set_aside(site: Site, tariff: Tariff, arrival: _Arrival) -> JobDone:
    try:
        return _import(site, tariff, [arrival])
    except Unavailable:
        raise
    except Refusal as refusal:
        return _set_aside(site, tariff, arrival, refusal)


def _import(site: Site, tariff: Tariff, batch: list[_Arrival]) -> JobDone:
    received = max(each.at for each in batch)
    imported = import_files(site.at(received), [each.path for each in batch], None, no_progress)
    for each in batch:
        _move(each.path, site.root / IMPORTED, str(tariff.timekeeper.day_of(received)))
    outcome = f"import {imported.number}" if imported.number else "nothing new"
    return JobDone(job=f"import {_names(batch)}", succeeded=True, outcome="; ".join([outcome, *imported.notices]))


def _set_aside(site: Site, tariff: Tariff, arrival: _Arrival, refusal: Refusal) -> JobDone:
    name = _names([arrival])
    with site.database.writing() as session:
        notify(session, site.clock(), OPERATOR, f"{name} was refused", str(refusal), name)
    moved = _move(arrival.path, site.root / REFUSED, str(tariff.timekeeper.day_of(arrival.at)))
    moved.with_name(moved.name + REASON).write_text(f"{refusal}\n", encoding="utf-8", errors="replace")
    return JobDone(job=f"import {name}", succeeded=False, outcome=f"set aside in {moved.parent}\n{refusal}")


def _names(batch: list[_Arrival]) -> str:
    return batch[0].path.name.encode(errors="replace").decode() if len(batch) == 1 else f"{len(batch)} files"


def _move(path: Path, root: Path, folder: str) -> Path:
    """Into that folder, or a numbered twin of it if the name is taken. The file keeps its name, which has meaning."""
    targets = (root / (f"{folder}_{number}" if number > 1 else folder) / path.name for number in count(1))
    target = next(each for each in targets if not each.exists())
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.move(path, target)
    return target
