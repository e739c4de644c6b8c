"""The long simulation: python -m tests.simulation kills 1..40"""

import argparse
import os
import sys
import traceback
from collections import Counter
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.simulation.places import POSTGRESQL, SQLITE, WAL
from tests.simulation.server import Server, programs
from tests.simulation.steps import FULL, KILL, RESTART, WRITE_STEPS
from tests.simulation.stories import every_step, random_story

LENGTH = 30  # turns in a story
AT_EVERY_STEP = {"kills": KILL, "full-disks": FULL, "restarts": RESTART}
STORAGES = (SQLITE, WAL, POSTGRESQL)


def stories(wanted, storage):
    for each in wanted:
        if kind := AT_EVERY_STEP.get(each):
            if kind != RESTART or storage == POSTGRESQL:
                yield f"a {kind} at every step", partial(every_step, kind=kind, steps=WRITE_STEPS)
        else:
            first, _, last = each.partition("..")
            for seed in range(int(first), int(last or first) + 1):
                yield f"seed {seed}", partial(random_story, seed=seed, length=LENGTH)


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.simulation")
    parser.add_argument("wanted", nargs="+", metavar="|".join(["SEED[..SEED]", *AT_EVERY_STEP]))
    parser.add_argument("--on", choices=STORAGES, action="append", help="the default is all of them")
    options = parser.parse_args()
    os.environ.setdefault("POLARS_MAX_THREADS", "1")
    total, failed = Counter(), []
    for storage in options.on or STORAGES:
        if storage == POSTGRESQL and not programs():
            sys.exit("Install the PostgreSQL server, or choose with --on.")
        with Server() if storage == POSTGRESQL else nullcontext() as server:
            for name, story in stories(options.wanted, storage):
                with TemporaryDirectory() as scratch:
                    try:
                        total += (tally := story(Path(scratch), storage, server))
                        print(f"{name} on {storage}: {dict(+tally)}", flush=True)
                    except Exception:
                        traceback.print_exc()
                        failed.append(f"{name} on {storage}")
    print(f"Passed: {dict(total)}", *(f"FAILED: {name}" for name in failed), sep="\n")
    sys.exit(bool(failed))


main()
