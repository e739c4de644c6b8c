"""When something is settled, and Then it is refused."""

import re

from engine.problems import Refusal, did_you_mean
from engine.settlement.assertions import warnings_of
from gridsettle.scenarios.failure import Failure, mismatch, written_at
from gridsettle.scenarios.steps.wording import worded
from gridsettle.scenarios.story import Story


@worded(
    "when",
    r'(?:the day|charge types? (?P<codes>"[^"]+"(?:(?:,| and|, and) "[^"]+")*)) (?:is|are) settled'
    r'(?: in the "(?P<kind>[^"]+)" run)?',
    'charge type "CODE" is settled',
    'charge types "CODE", "CODE" and "CODE" are settled',
    "the day is settled",
    'the day is settled in the "KIND" run',
)
def settled(story: Story, codes: str | None, kind: str | None) -> None:
    tariff = story.rules.tariff
    if kind and kind not in tariff.runs:
        raise Failure(f"there is no {kind} run. {did_you_mean(kind, tariff.runs)}")
    with written_at():
        chosen = [tariff.charge_type(code).name for code in re.findall(r'"([^"]+)"', codes or "")]
    story.settle(chosen or None, kind or "")


@worded("then", r'the run is refused with "(?P<text>.+)"', 'the run is refused with "TEXT"')
def run_refused(story: Story, text: str) -> None:
    check_says(story.expect_refusal(), text, "the run is settled")


@worded(
    "then",
    r'the run (?P<verb>warns|does not warn) "(?P<text>.+)"',
    'the run warns "TEXT"',
    'the run does not warn "TEXT"',
)
def warns(story: Story, verb: str, text: str) -> None:
    only = story.settled.only
    warnings = warnings_of(story.run, only)
    met = any(text in each for each in warnings) == (verb == "warns")
    story.check(met, f'it {verb} "{text}"', "\n".join(warnings) or "it has no warning", str)


@worded("then", r'the rules are refused with "(?P<text>.+)"', 'the rules are refused with "TEXT"')
def rules_refused(story: Story, text: str) -> None:
    refused = None
    try:
        story.load()
    except Refusal as refusal:
        refused = refusal
    check_says(refused, text, "the rules are accepted")


def check_says(refusal: Refusal | None, text: str, otherwise: str) -> None:
    # Not the whole message, which quotes the faulty line and so holds whatever the scenario wrote there.
    if refusal is None or not any(text in problem.cause or text in problem.hint for problem in refusal.problems):
        raise Failure(mismatch(f'a refusal with "{text}"', str(refusal or otherwise)))
