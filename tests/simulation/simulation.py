"""Carrying out acts under faults, and holding the workspace to the model after each."""

import copy
import re
from collections import Counter
from contextlib import contextmanager
from datetime import datetime, timedelta
from itertools import count

from tests.simulation.clerks import Clerk
from tests.simulation.model import Model, as_set
from tests.simulation.places import POSTGRESQL, WAL, Place, make_workspace
from tests.simulation.steps import FULL, JUMP, KILL, RESTART, RIVAL

START = datetime.fromisoformat("2025-02-10T09:00-08:00")
# What may be refused when nothing is at fault, since clocks jump and another writer may have come first.
_FAIR_REFUSALS = {
    "settle": "input or rules have changed since|so it is past the",
    "grant": "so it cannot take one before that|has been in the state (granted|closed)|is closed",
    "dispute": "has no statement or invoice",  # by a clock that is put back, it is not issued yet
    "back up": "exists already",
}


class Simulation:
    def __init__(self, scratch, storage, server):
        self.scratch, self.storage, self.server = scratch, storage, server
        self._numbers, self._clerks = count(1), (Clerk(), Clerk())
        self.model, self.log, self.tally = Model(), [], Counter()
        self.now = self.latest = START
        self.place = self.new_place(storage)

    @contextmanager
    def running(self, name):
        """A failure says how to have it again, and what led to it."""
        try:
            make_workspace(self.place.folder, self.place.url)
            self._set_journal(self.place, self.storage)
            self.model.records = self.place.records()
            yield self
        except Exception as error:
            error.add_note("\n".join([*self.log[-40:], f"This is {name} on {self.storage}."]))
            raise
        finally:
            for clerk in self._clerks:
                clerk.kill()
        self.place.discard(self.server)

    def number(self):
        return next(self._numbers)

    def new_place(self, storage):
        url = self.server.new_database() if storage == POSTGRESQL else ""
        return Place(self.scratch / f"workspace-{self.number()}", url)

    def move_clock(self, **span):
        self.now += timedelta(**span)
        self.latest = max(self.latest, self.now)

    def do(self, act, fault=None, rival=None, *, kill_first=False):
        """Gives the outcome. `rival` is done by a second clerk when the fault strikes, or else not at all."""
        self.log.append(f"{self.now:%a %F %R} {act} {fault or ''} {rival or ''} {'kill_first' * kill_first}")
        first, second = self._clerks
        first.begin(self.place.folder, self.now, act, fault)
        ended = []
        if fault and fault.kind in (RESTART, RIVAL) and first.until(struck=True):
            if fault.kind == RESTART:
                self.server.restart()
            if rival:
                # A reader keeps a writer waiting under SQLite's rollback journal.
                locks = {"writer" if lock == "reader" else lock for lock in first.outcome.locks}
                waits_for = locks - {"writer"} if self._only_reads(first) else locks
                second.begin(self.place.folder, self.now, rival).until(wants=() if fault.kind == RESTART else waits_for)
            first.kill() if kill_first else first.resume()
            if rival:
                first.finish()
                ended.append((rival, second.finish(), None))
        ended.append((act, outcome := first.finish(), fault if outcome.step else None))
        self._judge(ended)
        return outcome

    def see_through(self, act):
        """What staff do when an act got no answer, or an error: they do it again."""
        if act[0] != "back up" or not act[1].exists():
            self.do(act)

    def restore(self, file, storage, fault=None, model=None):
        """Gives the new place, if it is a workspace. That must hold all that `model` has seen, and nothing untrue."""
        place, model = self.new_place(storage), copy.deepcopy(model or self.model)
        outcome = self.do(("restore", file, place.folder, place.url), fault)
        if not (place.folder / "gridsettle.toml").exists():
            assert outcome.end == "killed" or not place.folder.exists(), "a restore that failed left files"
            assert outcome.end != "done"
            return place.discard(self.server)
        self._verify(place)
        model.check(records := place.records(), place.folder)
        assert all(as_set(rows) <= as_set(self.model.records[table]) for table, rows in records.items())
        self._set_journal(place, storage)
        return place

    def _only_reads(self, clerk):
        return self.storage in (WAL, POSTGRESQL) and "writer" not in clerk.outcome.locks

    def _judge(self, ended):
        self.model.tried += [act for act, *_ in ended]
        self.before = copy.copy(self.model)
        for act, outcome, fault in ended:
            self.log.append(f"    {act[0]}: {outcome}")
            harmed = fault and fault.kind in (FULL, RESTART)
            assert outcome.end != "crashed", outcome.reply
            if outcome.end == "refused" and not harmed:
                assert re.search(_FAIR_REFUSALS.get(act[0], "$never"), outcome.reply), outcome.reply
            if outcome.end == "done":
                self.model.acknowledged = [*self.model.acknowledged, (act, outcome.reply)]
                for job, why in outcome.reply if act[0] == "pass" else ():
                    assert "junk" in job or (harmed and "unexpectedly" not in why), f"{job} failed: {why}"
            self.tally["acts"] += 1
            if fault and (fault.kind != FULL or outcome.end == "refused" or _has_failed_job(act, outcome)):
                self.tally[fault.kind] += 1
                self.tally[KILL] += fault.kind != KILL and outcome.end == "killed"
            if fault and fault.kind == JUMP:
                self.move_clock(hours=fault.size)
        if any(fault for *_, fault in ended):
            self._verify(self.place)  # first, so that it is gridsettle that meets whatever the fault left
        self.model.check(self.place.records(), self.place.folder)
        for act, outcome, _ in ended:
            assert act[0] != "back up" or outcome.end != "done" or act[1].exists(), "an acknowledged backup is missing"

    def _verify(self, place):
        outcome = self._clerks[0].begin(place.folder, self.now, ("verify",)).finish()
        assert outcome.end == "done", f"verify fails: {outcome.reply}"

    @staticmethod
    def _set_journal(place, storage):
        if storage == WAL:
            place.use_write_ahead_log()


def _has_failed_job(act, outcome):
    return act[0] == "pass" and any("junk" not in job for job, _ in outcome.reply)
