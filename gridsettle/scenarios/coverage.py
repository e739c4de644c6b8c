"""What no scenario reaches."""

from collections.abc import Collection
from dataclasses import dataclass

from engine.tariff.model import Tariff
from gridsettle.scenarios.targets import KINDS, Target, Targets


@dataclass(frozen=True)
class Coverage:
    tariff: str
    targets: tuple[Target, ...]
    gaps: tuple[Target, ...]

    def __str__(self) -> str:
        width = max((len(gap.place.file_and_line) for gap in self.gaps), default=0)
        lines = [f"Coverage of {self.tariff}"]
        for kind in KINDS:
            count = sum(target.kind == kind for target in self.targets)
            gaps = [gap for gap in self.gaps if gap.kind == kind]
            lines.append(f"{kind}: {count - len(gaps)} of {count} reached{'. No scenario reaches:' if gaps else ''}")
            lines += [f"  {gap.place.file_and_line:<{width}}  {gap.what}" for gap in gaps]
        count = len(self.gaps)
        return "\n".join([*lines, f"{count or 'no'} gap{'s' * (count != 1)}"])


def coverage_of(tariff: Tariff, reached: Collection[str]) -> Coverage:
    """`reached` holds the keys of targets, from the scenarios that passed."""
    targets = sorted(Targets(tariff).all(), key=lambda target: (target.place.file, target.place.line))
    return Coverage(tariff.name, tuple(targets), tuple(target for target in targets if target.key not in reached))
