"""The entry point: runs a command, and turns any failure into a message and an exit status."""

import atexit
import gc
import io
import os
import sys

from engine.problems import Refusal
from gridsettle.cli.commands import app
from gridsettle.cli.terminal import warn


def main() -> None:
    # A command is short and its data lives in Polars, so hunting for reference cycles would only cost time.
    gc.set_threshold(600_000)  # more than starting makes, none of which is garbage
    gc.callbacks.append(lambda *_: gc.set_threshold(200_000))  # whatever lasts until a collection needs them oftener
    atexit.register(gc.freeze)
    sys.setswitchinterval(0.001)  # so that a thread which drives Polars is not kept waiting by one that runs Python
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a console that cannot draw a tree can still show its text
    try:
        _run_command()
    except BrokenPipeError:  # the reader has seen enough, as `head` has
        sys.exit(1)
    except Refusal as refusal:
        warn(refusal)
        if len(refusal.problems) > 1:
            warn(f"{len(refusal.problems)} problems.")
        sys.exit(1)
    except OSError as error:
        warn(f"{error.filename}: {error.strerror}" if error.filename else error)
        sys.exit(1)
    except (SystemExit, KeyboardInterrupt):
        raise
    except BaseException as error:  # a panic inside Polars is not an Exception
        if os.environ.get("GRIDSETTLE_DEBUG"):
            raise
        warn(f"gridsettle failed unexpectedly: {type(error).__name__}: {error}")
        warn("This is a fault in gridsettle. To see where it is, run the command again with GRIDSETTLE_DEBUG=1.")
        sys.exit(1)


def _run_command() -> None:
    """Output is flushed here, since Python reports a failure to flush at exit in its own words."""
    try:
        app(prog_name="gridsettle")
    finally:
        try:
            sys.stdout.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            raise
