"""Results go to standard output; progress, warnings and errors to standard error."""

import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from time import monotonic

from gridsettle.results import Progress

QUIET_SECONDS = 3  # between lines of progress in a log

# Ids and file names come from users' files, and must not be able to steer the terminal.
CONTROL_CHARACTERS = r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]"


def say(text: object = "", *, flush: bool = False) -> None:
    print(re.sub(CONTROL_CHARACTERS, "?", str(text)), flush=flush)


def warn(text: object) -> None:
    print(re.sub(CONTROL_CHARACTERS, "?", str(text)), file=sys.stderr)


def note(notices: Iterable[str]) -> None:
    for notice in notices:
        warn(f"Note: {notice}")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


@contextmanager
def showing_progress() -> Iterator[Progress]:
    """A bar on a terminal. In a log, a line now and then, and none for quick work."""
    if sys.stderr.isatty():
        from rich import console, progress

        columns = (
            progress.SpinnerColumn(),
            progress.BarColumn(),
            progress.TimeElapsedColumn(),
            progress.TextColumn("{task.description}", markup=False),
        )
        with progress.Progress(
            *columns,
            console=console.Console(stderr=True, soft_wrap=True),
            transient=True,
            redirect_stdout=sys.stdout.isatty(),
        ) as bar:
            task = bar.add_task("Starting", total=None)
            yield lambda what, done, total: bar.update(
                task, description=re.sub(CONTROL_CHARACTERS, "?", what), completed=done, total=total + 1
            )
        return
    last = monotonic()

    def log(what: str, done: int, total: int) -> None:
        nonlocal last
        if monotonic() - last >= QUIET_SECONDS:
            warn(f"{what} ({done} of {total} done)")
            last = monotonic()

    yield log
