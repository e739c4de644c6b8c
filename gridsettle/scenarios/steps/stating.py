"""Given: the tariff, its rules, its lists and its inputs."""

import re
from dataclasses import replace
from textwrap import indent

from gridsettle.operations.rule_sources import check_tariff_name
from gridsettle.scenarios.failure import Failure, written_at
from gridsettle.scenarios.periods import PERIOD, parse_day
from gridsettle.scenarios.rows import Row, rows_of
from gridsettle.scenarios.steps.wording import worded
from gridsettle.scenarios.story import Story


@worded(
    "given",
    r'(?:the tariff "(?P<name>[^"]+)"|a blank tariff) on (?P<day>\S+)',
    'the tariff "NAME" on 2024-06-03',
    "a blank tariff on 2024-06-03",
)
def the_tariff(story: Story, name: str | None, day: str) -> None:
    premises = story.amend()
    with written_at():
        if name:
            check_tariff_name(story.root, name)
        premises.tariff, premises.day = name, parse_day(day)


@worded(
    "given",
    r'the tariff includes (?P<paths>"[^"]+"(?:(?:,| and|, and) "[^"]+")*)',
    'the tariff includes "FILE" and "FILE"',
)
def the_includes(story: Story, paths: str) -> None:
    story.amend().includes.extend(re.findall(r'"([^"]+)"', paths))


@worded("given", r"the rules:", "the rules:")
def the_rules(story: Story) -> None:
    step = story.step
    if not step.docstring:
        raise Failure('this step needs YAML below it, between two lines of """')
    # Padded to where it stands in the feature file, so that a fault in it is cited by the right line and column.
    below = enumerate(story.written[step.line_number :], step.line_number + 1)
    opening, fence = next((number, line) for number, line in below if line.lstrip().startswith(('"""', "```")))
    margin = " " * (len(fence) - len(fence.lstrip()))
    story.amend().rules.append("\n" * opening + indent(step.docstring, margin))


@worded(
    "given",
    r'the parameter "(?P<name>[^"]+)"(?: for "(?P<key>[^"]+)")? is (?P<value>.+)',
    'the parameter "NAME" is 2 MW',
    'the parameter "NAME" for "KEY" is 2 MW',
)
def the_parameter(story: Story, name: str, key: str | None, value: str) -> None:
    cells = {"parameter": name, "for": key or "", "value": value.strip('"')}
    story.amend().parameters.append(Row(story.file, story.step.line_number, cells))


@worded("given", r'the list "(?P<name>[^"]+)" has:', 'the list "NAME" has:')
def the_list(story: Story, name: str) -> None:
    story.amend().lists.append((name, rows_of(story.step, story.file)))


@worded("given", rf"(?P<period>{PERIOD}):", "in hour ending 14:", "for the day:")
def inputs_in_a_period(story: Story, period: str) -> None:
    _state(
        story, [replace(row, cells={**row.cells, "when": period}) for row in story.table(["input", "value"], ["for"])]
    )


@worded("given", r"the inputs:", "the inputs:")
def the_inputs(story: Story) -> None:
    _state(story, story.table(["input", "when", "value"], ["for"]))


@worded("given", r"a message sent at (?P<time>.+) gives:", "a message sent at 12:03:01 gives:")
def a_message(story: Story, time: str) -> None:
    rows = _each_once(story.table(["input", "when", "value"], ["for"]))
    story.amend().messages.append([replace(row, cells={**row.cells, "sent": time}) for row in rows])


@worded("given", r"unstated inputs are missing", "unstated inputs are missing")
def nothing_is_assumed(story: Story) -> None:
    story.amend().lenient = False


def _state(story: Story, rows: list[Row]) -> None:
    story.amend().inputs.extend(_each_once(rows))


def _each_once(rows: list[Row]) -> list[Row]:
    lines: dict[tuple[str, ...], int] = {}
    for row in rows:
        if (first := lines.setdefault((row["input"], row["for"], row["when"]), row.line)) != row.line:
            raise Failure(f"line {first} of this table gives the same {row['input']}", line=row.line)
    return rows
