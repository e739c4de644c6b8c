import io
import re
from pathlib import Path

import pytest

from engine.problems import Refusal
from engine.protocol.rules import placeholders
from engine.tariff.loader import load_tariff
from gridsettle.scenarios.runner import run_features

HERE = Path(__file__).parent
REPO = HERE.parents[1]
BASE = {
    "rules/t/tariff.yaml": "title: T\ntime_zone: America/Los_Angeles\n",
    "rules/t/small.yaml": (HERE / "small_tariff.yaml").read_text().partition("eligibility:")[0],
}
SOUND = """\
protocols:
  request:
    title: Request
    source: Section 1
    roles: {customer: {title: Customer}}
    fields: {size: {title: Size, unit: MW}}
    conditions:
      big: {title: Big, holds: size > 5 MW}
    states:
      waiting: {title: Waiting}
      done: {title: Done, final: yes}
    events:
      ask:
        title: Asked
        by: customer
        opens: yes
        needs: size
        outcomes:
          - {if: big, to: waiting}
          - {unless: big, to: done}
    deadlines:
      expiry: {title: Expiry, after: ask, within: 5 minutes, in: waiting, to: done}
"""


def load(text):
    return load_tariff("t", BASE | {"protocols/t/p.yaml": text})


def with_effect(effect):
    return "waiting, to: done}", f"waiting, to: done, effects: [{effect}]}}"


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("{if: big, to: waiting}", "{if: big, to: done}", 10, "no case can reach the state waiting"),
        ("{unless: big, to: done}", "{to: done}", 20, "ask is ambiguous"),
        ("Done, final: yes", "Done", 11, "nothing can happen in the state done"),
        ("in: waiting", "in: [waiting, done]", 22, "done is final"),
        ("opens: yes", "in: waiting", 2, "exactly one event with `opens: yes`"),
        ("by: customer", "by: costumer", 15, "there is no role costumer"),
        ("needs: size", "needs: sise", 17, "there is no field sise"),
        ("if: big", "if: bog", 19, "there is no condition bog"),
        ("waiting, to: done", "waiting, to: dome", 22, "there is no state dome"),
        ("5 MW", "5 MWh", 8, "cannot compare MW with MWh"),
        ("holds: size > 5 MW", "covers: [size]", 8, "covers names a field of type bill"),
        ("size > 5 MW", "not big", 8, "big depends on itself"),
        ("after: ask", "after: size", 22, "a time is needed"),
        ("5 minutes", "5 business days", 22, "unknown calendar business_days"),
        ("expiry:", "size:", 22, "size is in both fields and deadlines"),
        ("    source: Section 1", "    source: S\n    based_on: request", 5, "request depends on itself"),
        (*with_effect('{notify: customer, text: "Of {sise}"}'), 22, "unknown name sise"),
        (*with_effect('{notify: customer, text: "Of {size"}'), 22, "braces must come in pairs"),
        (*with_effect("{notify: customer, text: a, code: b}"), 22, "notify takes no code"),
        (*with_effect("{adjust: size, code: X, text: a}"), 22, "an adjustment takes USD, but this is MW"),
        (*with_effect("{record: customers, id: customer, set: {name: size}}"), 22, "name takes text"),
        (*with_effect("{text: a}"), 22, "an effect has one of"),
    ],
)
def test_a_fault_is_reported_at_its_line(old, new, line, cause):
    assert old in SOUND
    with pytest.raises(Refusal) as refusal:
        load(SOUND.replace(old, new))
    assert [each.place.file_and_line for each in refusal.value.problems if cause in each.cause] == [
        f"protocols/t/p.yaml:{line}"
    ]


def test_a_protocol_follows_each_version_of_its_base():
    versions = "    versions: [{through: 2024-05-31}, {from: 2024-06-01, placeholder: yes}]\n"
    tariff = load(f"{SOUND}{versions}  other: {{title: Other, source: S, based_on: request, from: 2024-01-01}}\n")
    assert [str(each.first) for each in tariff.protocols["other"].versions] == ["2024-01-01", "2024-06-01"]
    assert placeholders(tariff) == ["protocols/t/p.yaml:23: request is a placeholder"]


NAMED_IN_THE_MANUAL = """\
inputs:
  reserve_capacity: {title: Held, unit: MW, by: [customer], every: hour}
  carried_requirement: {title: Required, unit: MW, by: [customer], every: hour}
protocols:
  strike:
    title: Strike
    source: Section C
    roles: {customer: {title: Supplier}}
    fields: {failed_at: {title: The hour, type: time}, cause: {title: Cause}}
    states: {counted: {title: Counted, final: yes}}
    events: {fail: {title: Failed, by: customer, opens: yes, needs: [failed_at, cause], to: counted}}
"""


def test_the_examples_in_the_manual_load():
    blocks = re.findall(r"```yaml\n(.*?)```", (REPO / "docs/protocols.md").read_text("utf-8"), re.DOTALL)
    files = {f"protocols/t/{number}.yaml": text for number, text in enumerate([*blocks, NAMED_IN_THE_MANUAL])}
    tariff = load_tariff("t", BASE | files)
    assert "supply-request" in tariff.protocols and tariff.eligibility and tariff.watches


def test_the_scenarios_pass():
    out = io.StringIO()
    assert not run_features(REPO, [HERE / "language.feature"], out=out, explain=True).failed, out.getvalue()
