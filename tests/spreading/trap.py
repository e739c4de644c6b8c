"""Loaded by each worker of the tests' cluster."""

import os
import signal
import sys
from pathlib import Path

from gridsettle.store.objects import Objects

BAIT = Path(os.environ["TRAP_BAIT"])


def then_die_once(work):
    """The one worker that takes the bait is killed with its day calculated and stored, but not yet handed back."""

    def trapped(*arguments):
        result = work(*arguments)
        try:
            BAIT.unlink()
        except FileNotFoundError:
            return result
        return os.kill(os.getpid(), signal.SIGKILL)

    return trapped


def keep_out_of_workspaces(event, arguments):
    if event in ("open", "os.scandir", "os.listdir") and "workspace" in Path(str(arguments[0])).parts:
        raise AssertionError(f"a worker on another machine could not read {arguments[0]}")


def dask_setup(worker):
    Objects.put_table = then_die_once(Objects.put_table)
    sys.addaudithook(keep_out_of_workspaces)
