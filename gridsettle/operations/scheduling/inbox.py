"""Importing what arrives in the inbox, and setting aside what is refused."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from itertools import count
from pathlib import Path

from adapters.tables import table_name
from engine.problems import Refusal, refuse
from engine.tariff.model import Tariff
from gridsettle.operations.folders import move_whole, write_whole
from gridsettle.operations.importing import import_files
from gridsettle.operations.notices import OPERATOR, notify
from gridsettle.operations.reading import Reader
from gridsettle.operations.recognising import eide_profiles, import_profiles
from gridsettle.operations.scheduling.arrivals import files_in, finished_files
from gridsettle.operations.scheduling.batches import Arrival, batches_of
from gridsettle.operations.site import INBOX, Site
from gridsettle.results import JobDone, no_progress
from gridsettle.store.inputs import StoredShelf, last_import

IMPORTED, REFUSED = "imported", "refused"
TAKEN = ".taken"  # inside the inbox. A file is moved here first, so a new one of its name cannot be mistaken for it.
REASON = ".reason.txt"
LONGEST_NAME = 255  # bytes, on the usual file systems


def import_inbox(site: Site, tariff: Tariff) -> Iterator[JobDone]:
    arrivals = _take(site, tariff)
    if arrivals:
        eide_profiles(site.root)  # a fault in these is no file's, and must not get any set aside
        import_profiles(site.root, tariff)
    for batch in batches_of(arrivals, tariff):
        yield from _import_batch(site, tariff, batch)
    for folder in sorted((site.root / INBOX / TAKEN).glob("*")):
        if not any(folder.iterdir()):
            folder.rmdir()


def has_waiting(site: Site, table: str, before: datetime) -> bool:
    """Whether a file for the table landed before that time, and has not been quiet for long enough to be taken."""
    if site.clock_is_set:
        return False
    paths = [path for path in files_in(site.root / INBOX) if table_name(path.name, [table])]
    return any(path.exists() and path.stat().st_ctime < before.timestamp() for path in paths)


def waiting_import(site: Site) -> str:
    """The job for what is in the inbox, or was taken by a pass that could not import it. Blank if nothing is."""
    paths = [*files_in(site.root / INBOX), *files_in(site.root / INBOX / TAKEN)]
    return f"import {_names(paths)}" if paths else ""


def refused_files(site: Site) -> Iterator[tuple[str, datetime, str]]:
    """Those still set aside, with when and why."""
    for note in sorted((site.root / REFUSED).rglob(f"*{REASON}")):
        if (path := note.with_name(note.name.removesuffix(REASON))).exists():
            when = datetime.fromtimestamp(note.stat().st_mtime, UTC)
            reason = note.read_text(encoding="utf-8", errors="replace").strip()
            yield _as_text(str(path.relative_to(site.root))), when, reason


def _take(site: Site, tariff: Tariff) -> list[Arrival]:
    """Move each finished file into a folder named for its time of receipt, which a crash then cannot lose."""
    taken = site.root / INBOX / TAKEN
    # If the clock has been put back since a pass was cut short, what that pass took must still come first.
    ahead = [at + 1 for path in files_in(taken) if (at := _receipt(path)) > site.clock().timestamp()]
    for path in finished_files(site.root / INBOX, site.settings.scheduler.quiet_seconds):
        # After downtime a file counts as received when it landed. A set clock has nothing to do with file times.
        landed = site.clock().timestamp() if site.clock_is_set else min(path.stat().st_ctime, site.clock().timestamp())
        _move(path, taken, str(max([int(landed), *ahead])))
    tables = [*tariff.lists, *tariff.inputs]
    arrivals = [
        Arrival(path, datetime.fromtimestamp(_receipt(path), UTC), table_name(path.name, tables))
        for path in files_in(taken)
    ]
    return sorted(arrivals, key=lambda each: (each.at, each.path.stat().st_mtime_ns, each.path.name))


def _receipt(taken: Path) -> int:
    return int(taken.parent.name.split("_")[0])


def _import_batch(site: Site, tariff: Tariff, batch: list[Arrival]) -> Iterator[JobDone]:
    """A refused batch's sound files stay together if they can: a table with no rows speaks for the others' days."""
    if len(batch) > 1:
        if done := _import_if_accepted(site, tariff, batch):
            yield done
            return
        sound = _sound_files(site, tariff, batch)
        if 0 < len(sound) < len(batch) and (done := _import_if_accepted(site, tariff, sound)):
            yield done
            batch = [each for each in batch if each not in sound]
    yield from (_import_or_set_aside(site, tariff, each) for each in batch)


def _sound_files(site: Site, tariff: Tariff, batch: list[Arrival]) -> list[Arrival]:
    """Those that pass with only the batch's sound lists beside them. Nothing is stored."""
    sound: list[Arrival] = []
    for arrival in batch:
        paths = [*(each.path for each in sound if each.table in tariff.lists), arrival.path]
        with suppress(Refusal), _faults_as_refusals():
            reader = Reader(tariff, site.root)
            sources = [source for source, _ in reader.new_sources(reader.find(paths), no_progress)]
            with site.database.reading() as session:
                number = last_import(session) + 1
            reader.take_in(sources, StoredShelf.standing(site.database, site.objects), number)
            sound.append(arrival)
    return sound


def _import_if_accepted(site: Site, tariff: Tariff, batch: list[Arrival]) -> JobDone | None:
    with suppress(Refusal):  # each file that stays refused is tried alone in the end, and set aside with its reason
        return _import(site, tariff, batch)
    return None


@contextmanager
def _faults_as_refusals() -> Iterator[None]:
    """A file that trips a fault in gridsettle would otherwise end this pass and every later one."""
    try:
        yield
    except (Refusal, OSError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in Polars is no Exception
        raise refuse(f"gridsettle failed unexpectedly: {type(error).__name__}: {error}") from error


def _import_or_set_aside(site: Site, tariff: Tariff, arrival: Arrival) -> JobDone:
    try:
        return _import(site, tariff, [arrival])
    except Refusal as refusal:
        return _set_aside(site, tariff, arrival, refusal)


def _import(site: Site, tariff: Tariff, batch: list[Arrival]) -> JobDone:
    received = max(each.at for each in batch)
    with _faults_as_refusals():
        imported = import_files(site.at(received), [each.path for each in batch], None, no_progress)
    for each in batch:
        _move(each.path, site.root / IMPORTED, str(tariff.timekeeper.day_of(received)))
    outcome = f"import {imported.number}" if imported.number else "nothing new"
    return JobDone(
        job=f"import {_names([each.path for each in batch])}",
        succeeded=True,
        outcome="; ".join([outcome, *imported.notices]),
    )


def _set_aside(site: Site, tariff: Tariff, arrival: Arrival, refusal: Refusal) -> JobDone:
    name, reason = _names([arrival.path]), _as_text(str(refusal)).replace("\0", "?")
    with site.database.writing() as session:
        notify(session, site.clock(), OPERATOR, f"{name} was refused", reason, name)
    moved = _free_place(arrival.path, site.root / REFUSED, str(tariff.timekeeper.day_of(arrival.at)), len(REASON))
    write_whole(moved.with_name(moved.name + REASON), f"{reason}\n".encode())  # first, since `status` goes by it
    move_whole(arrival.path, moved)
    return JobDone(job=f"import {name}", succeeded=False, outcome=f"set aside in {moved.parent}\n{reason}")


def _names(paths: list[Path]) -> str:
    return _as_text(paths[0].name) if len(paths) == 1 else f"{len(paths)} files"


def _as_text(text: str) -> str:
    """A file's name need not be UTF-8."""
    return text.encode(errors="replace").decode()


def _move(path: Path, root: Path, folder: str) -> None:
    move_whole(path, _free_place(path, root, folder))


def _free_place(path: Path, root: Path, folder: str, spare: int = 0) -> Path:
    """In that folder, or a numbered twin of it if the name is taken.

    The file keeps its name, which has meaning, but for any of its middle that must go to leave `spare` bytes.
    """
    name = path.name
    while spare and len(os.fsencode(name)) + spare > LONGEST_NAME:
        name = name[: len(name) // 2] + name[len(name) // 2 + 1 :]
    targets = (root / (f"{folder}_{number}" if number > 1 else folder) / name for number in count(1))
    target = next(each for each in targets if not each.exists())
    target.parent.mkdir(parents=True, exist_ok=True)
    return target
