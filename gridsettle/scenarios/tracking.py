"""What a scenario reaches, taken from the engine as each step runs."""

from collections.abc import Iterator
from contextlib import ExitStack, suppress

from engine.protocol.moves import moves_made
from engine.tariff.model import Tariff
from engine.tariff.usage import listening
from gridsettle.scenarios.failure import Failure
from gridsettle.scenarios.story import Story
from gridsettle.scenarios.targets import Target, Targets


class Tracker:
    def __init__(self) -> None:
        self._targets: dict[int, Targets] = {}  # scenarios mostly share their tariffs
        self._step = ExitStack()
        self._heard: dict[int, object] = {}
        self._reached: set[str] = set()

    def begin_step(self) -> None:
        self._heard = self._step.enter_context(listening())

    def end_step(self, story: Story) -> None:
        self._step.close()
        if things := [*((rule, "") for rule in self._heard.values()), *_billed(story), *_moved(story)]:
            self._reached.update(target.key for target in self._among(story, things))

    def end_scenario(self) -> tuple[str, ...]:
        """The keys of the targets that it reached."""
        self._step.close()
        reached, self._reached = self._reached, set()
        return tuple(sorted(reached))

    def _among(self, story: Story, things: list[tuple[object, str]]) -> Iterator[Target]:
        """The rules are those written, so a parameter that the scenario has set for itself is not found."""
        with suppress(Failure):  # a later Given may have broken the rules on purpose
            targets = self._targets_in(story.rules.tariff)
            yield from (target for thing, state in things for target in targets.of(thing, state))

    def _targets_in(self, tariff: Tariff) -> Targets:
        if id(tariff) not in self._targets:
            self._targets[id(tariff)] = Targets(tariff)
        return self._targets[id(tariff)]


def _billed(story: Story) -> Iterator[tuple[object, str]]:
    """A day that is settled whole runs every charge type, so only those that come to some money count."""
    with suppress(Failure):  # nothing is settled
        for lines in story.settled.lines:
            if (lines.cents != 0).any():
                yield lines.part, ""
                if method := story.rules.tariff.methods[lines.method].version_on(story.day):
                    yield method.rule, ""


def _moved(story: Story) -> Iterator[tuple[object, str]]:
    for case in story.proceedings.cases:
        yield from ((move.outcome, move.start) for move in moves_made(case))
