"""What an analyst reads after a run of scenarios."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from textwrap import indent


@dataclass(frozen=True)
class Result:
    file: str
    scenario: str  # "" if the file could not be read as Gherkin
    passed: bool
    text: str
    reached: Sequence[str] = ()  # for coverage: the keys of its targets, if it passed

    @property
    def line(self) -> int | None:
        """Of a failure. Its text cites the step, and then the row or the scenario's own rule if the fault is there."""
        cited = re.findall(rf"^{re.escape(self.file)}:([0-9]+)", self.text, re.MULTILINE)[:2]
        return int(cited[-1]) if cited else None


def tally(results: Sequence[Result]) -> str:
    passed = sum(result.passed for result in results)
    return f"{passed} passed" + (f", {len(results) - passed} failed" if passed < len(results) else "")


def report(results: Sequence[Result]) -> str:
    files = sorted({result.file for result in results})
    width = max(map(len, files))
    summary = [f"{file:<{width}}  {tally([each for each in results if each.file == file])}" for file in files]
    details = [
        f"{'PASSED' if result.passed else 'FAILED'}  {result.scenario or result.file}\n{indent(result.text, '  ')}"
        for result in results
        if result.text
    ]
    return "\n\n".join(["\n".join(summary), *details, tally(results)]) + "\n"
