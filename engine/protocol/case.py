"""A case: one use of a protocol. All that is known of it follows from its steps, which are only ever added to."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime

from engine.protocol.facts import Finding
from engine.protocol.model import Procedure
from engine.tariff.model import Tariff


@dataclass(frozen=True)
class Step:
    at: datetime
    trigger: str  # an event, or a deadline that passed
    role: str  # "" for a deadline, and for an opening by another case
    state: str  # after the step
    entered: bool  # whether it went `to` that state
    fields: Mapping[str, str]
    findings: tuple[Finding, ...]
    effects: tuple[str, ...]  # in words
    running: Mapping[str, datetime]  # the deadlines after the step, soonest first
    passed: datetime | None = None  # when the deadline was due, which may be before it began to run


@dataclass(frozen=True)
class Case:
    id: str
    tariff: Tariff  # the rules as they stood when it was opened
    protocol: str
    customer: str  # "" if the protocol has no such role
    opened_at: datetime
    parent: str = ""  # the case or watch that opened it
    steps: tuple[Step, ...] = ()

    @property
    def procedure(self) -> Procedure:
        return self.tariff.protocols[self.protocol].required_on(self.tariff.timekeeper.day_of(self.opened_at)).rule

    @property
    def title(self) -> str:
        return self.tariff.protocols[self.protocol].title

    @property
    def state(self) -> str:
        return self.steps[-1].state if self.steps else ""

    @property
    def running(self) -> Mapping[str, datetime]:
        return self.steps[-1].running if self.steps else {}

    @property
    def fields(self) -> dict[str, str]:
        return {name: text for step in self.steps for name, text in step.fields.items()}

    @property
    def times(self) -> dict[str, datetime]:
        """When each event was last sent, and each state last entered."""
        sent = {step.trigger: step.at for step in self.steps if not step.passed}
        return sent | {step.state: step.at for step in self.steps if step.entered}

    def with_step(self, step: Step) -> "Case":
        return replace(self, steps=(*self.steps, step))


def case_id(number: int) -> str:
    return f"CASE-{number:06}"
