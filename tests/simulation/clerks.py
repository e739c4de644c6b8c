"""Processes that work in a workspace, as the simulation sees them."""

import multiprocessing
from dataclasses import dataclass

PATIENCE_SECONDS = 300  # after which a clerk is taken to be deadlocked


@dataclass
class Outcome:
    end: str = ""  # done, refused, crashed or killed
    reply: object = None
    step: str = ""  # at which a fault struck
    locks: frozenset = frozenset()  # held at that step


class Clerk:
    """One that is killed gets a new process for its next act."""

    def __init__(self):
        self._process = self._pipe = self.outcome = None

    def begin(self, folder, now, act, fault=None):
        if not self._process:
            context = multiprocessing.get_context("forkserver")
            context.set_forkserver_preload(["pytest", "tests.simulation.desk"])
            self._pipe, its = context.Pipe()
            self._process = context.Process(target=_work, args=(its,), daemon=True)
            self._process.start()
            its.close()
        self.outcome = Outcome()
        self._pipe.send((folder, now, act, fault))
        return self

    def until(self, *, struck=False, wants=()):
        """Let it work until it ends, a fault strikes, or it asks for one of these locks. True if it has not ended."""
        while not self.outcome.end:
            assert self._pipe.poll(PATIENCE_SECONDS), "a clerk is stuck"
            try:
                word, detail = self._pipe.recv()
            except EOFError:
                assert self.outcome.step, "a clerk died of its own accord"
                self.kill()
                break
            if word == "struck":
                self.outcome.step, self.outcome.locks = detail
            elif word != "wants":
                self.outcome.end, self.outcome.reply = word, detail
            if (word == "struck" and struck) or (word == "wants" and detail in wants):
                return True
        return False

    def resume(self):
        self._pipe.send(None)

    def finish(self):
        self.until()
        return self.outcome

    def kill(self):
        if self._process:
            self._process.kill()
            self._process.join()
            self._pipe.close()
            self._process, self.outcome.end = None, self.outcome.end or "killed"


def _work(pipe):
    from tests.simulation.desk import work

    work(pipe)
