"""The transitions of a protocol: each way in which a case can go from one state to the next."""

from dataclasses import dataclass

from engine.protocol.case import Case
from engine.protocol.model import Outcome, Procedure, Trigger


@dataclass(frozen=True)
class Move:
    start: str  # "" for the opening of a case
    trigger: Trigger
    outcome: Outcome

    @property
    def end(self) -> str:
        return self.outcome.to or self.start

    @property
    def conditions(self) -> str:
        """Those that pick its outcome from the others, as in "if timely, unless complete"."""
        return ", ".join(f"{'if' if holds else 'unless'} {name}" for name, holds in self.outcome.wanted.items())


def moves_of(procedure: Procedure) -> list[Move]:
    """One for each outcome of each event and deadline, from each state in which it can happen."""
    triggers: list[Trigger] = [*procedure.events.values(), *procedure.deadlines.values()]
    return [
        Move(state, trigger, outcome)
        for trigger in triggers
        for state in (*([""] if trigger is procedure.opening else []), *trigger.states)
        for outcome in trigger.outcomes
    ]


def moves_made(case: Case) -> list[Move]:
    """A deadline that passed to no effect made none."""
    moves, made, state = moves_of(case.procedure), [], ""
    for step in case.steps:
        found = {finding.name: finding.holds for finding in step.findings}
        made += [
            move
            for move in moves
            if (move.start, move.trigger.name) == (state, step.trigger)
            and {**move.trigger.guard, **move.outcome.wanted}.items() <= found.items()
        ]
        state = step.state
    return made
