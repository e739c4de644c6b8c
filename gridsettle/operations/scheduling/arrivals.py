"""Which files in the inbox have finished arriving."""

import os
import signal
import sys
import time
from collections.abc import Iterator
from pathlib import Path

_UNFINISHED = (".part", ".partial", ".filepart", ".tmp", ".crdownload", "~")


def files_in(folder: Path) -> Iterator[Path]:
    """`rglob` would fail on a folder that a scheduler removes meanwhile."""
    for path in sorted(Path(parent, name) for parent, _, names in os.walk(folder) for name in names):
        hidden = any(part.startswith((".", "~$")) for part in path.relative_to(folder).parts)
        if path.is_file() and not hidden and not path.name.lower().endswith(_UNFINISHED):
            yield path


def finished_files(folder: Path, quiet_seconds: int) -> list[Path]:
    """Those that have not changed for so long, and that nobody is writing. A new file is waited for."""
    before = {path: state for path in files_in(folder) if (state := _state(path))}
    if before:
        newest = max(changed for _, _, changed in before.values()) / 10**9
        time.sleep(min(quiet_seconds, max(0.0, newest + quiet_seconds - time.time())))
    return [path for path, state in before.items() if _state(path) == state and not _is_being_written(path)]


def _state(path: Path) -> tuple[int, int, int] | None:
    try:
        status = path.stat()
    except FileNotFoundError:
        return None
    return status.st_size, status.st_mtime_ns, status.st_ctime_ns


def _is_being_written(path: Path) -> bool:
    """Linux grants a read lease only if no process has the file open for writing. Elsewhere there is no telling."""
    if sys.platform != "linux":
        return False
    import fcntl

    try:
        descriptor = os.open(path, os.O_RDONLY)
    except OSError:
        return False
    try:
        fcntl.fcntl(descriptor, fcntl.F_SETSIG, signal.SIGURG)  # the usual signal for a broken lease would kill us
        fcntl.fcntl(descriptor, fcntl.F_SETLEASE, fcntl.F_RDLCK)
    except BlockingIOError:
        return True
    except OSError:  # another user's file, or a file system without leases
        return False
    finally:
        os.close(descriptor)
    return False
