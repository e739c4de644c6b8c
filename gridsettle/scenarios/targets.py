"""What scenarios should reach in a tariff: its charge types, the versions of its dated rules, and its transitions."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from engine.problems import Place
from engine.protocol.model import Procedure, Protocol
from engine.protocol.moves import Move, moves_of
from engine.tariff.model import ChargeType, Dated, Tariff, Version
from engine.tariff.rule_files import RULE_FOLDERS
from engine.tariff.sections import SECTIONS

CHARGE_TYPES, VERSIONS, TRANSITIONS = KINDS = ("Charge types", "Rule versions", "Transitions")

# Where a scenario puts its copy of a file that it includes.
_COPY = re.compile(rf"^rules/[^/]+/(?=(?:{'|'.join(RULE_FOLDERS)})/)")


@dataclass(frozen=True)
class Target:
    kind: str
    place: Place
    what: str
    detail: str = ""  # tells apart the targets that are written in one place

    @property
    def key(self) -> str:
        """The same under every tariff and protocol that takes the rule in, so that a shared rule is tested once."""
        return f"{_COPY.sub('', str(self.place))} {self.detail}"


class Targets:
    """Each can be found by the identity of the engine's own object for it."""

    def __init__(self, tariff: Tariff) -> None:
        self.tariff = tariff
        self._found: dict[tuple[int, str], list[Target]] = {}
        for section in SECTIONS:
            rules = getattr(tariff, section, None)
            for rule in rules.values() if isinstance(rules, Mapping) else ():
                for version in rule.versions if isinstance(rule, Dated) else ():
                    if version.first <= tariff.last_day and tariff.first_day <= version.last:
                        for thing, state, target in _in_version(section, rule, version):
                            self._found.setdefault((id(thing), state), []).append(target)

    def all(self) -> list[Target]:
        return list({target.key: target for targets in self._found.values() for target in targets}.values())

    def of(self, thing: object, state: str = "") -> list[Target]:
        """`thing` is a version's rule, a part of a charge type, or an outcome that is taken from `state`."""
        return self._found.get((id(thing), state), [])


def _in_version(section: str, rule: Dated[Any], version: Version[Any]) -> Iterator[tuple[object, str, Target]]:
    edges = (("from", version.first, date.min), ("through", version.last, date.max))
    dates = "".join(f" {word} {day}" for word, day, never in edges if day != never and len(rule.versions) > 1)
    if isinstance(rule, ChargeType):
        for part in version.rule:
            what = f"{rule.name}{dates}" + (f", part {part.name}" if part.name else "")
            yield part, "", Target(CHARGE_TYPES, version.place, what, part.name)
        return
    yield version.rule, "", Target(VERSIONS, version.place, f"{section}: {rule.name}{dates}", dates)
    if isinstance(rule, Protocol):
        yield from _transitions(rule, version)


def _transitions(protocol: Protocol, version: Version[Procedure]) -> Iterator[tuple[object, str, Target]]:
    layers = next(draft.rule for draft in protocol.drafts if draft.first == version.first)
    entries = layers.named("events") | layers.named("deadlines")
    places = {name: entry.place() for name, entry in entries.items()}
    for move in moves_of(version.rule):
        for words in _worded(move):
            target = Target(TRANSITIONS, places[move.trigger.name], f"{protocol.name}: {words}", words)
            yield move.outcome, move.start, target


def _worded(move: Move) -> list[str]:
    """Each state must be left, and each outcome met, but not in every pairing: a state may rule an outcome out."""
    name, start = move.trigger.name, f"in {move.start}" if move.start else "to open a case"
    end = f", to {move.outcome.to}" if move.outcome.to else ""
    if len(move.trigger.outcomes) == 1:
        return [f"{name} {start}{end}"]
    return [f"{name} {start}", f"{name} {move.conditions}{end}"]
