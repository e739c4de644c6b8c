"""Coverage counts what passing scenarios evaluated, and not what they mention."""

import io
import re
from pathlib import Path

import pytest

import gridsettle
from gridsettle.operations.site import create_site
from tests.scenarios.shipped import HALVES, TARIFFS

FILES = {
    "rules/small/tariff.yaml": "title: Small\ntime_zone: UTC\nfrom: 2024-01-01\n",
    "rules/small/rules.yaml": """\
lists:
  customers: {title: Customers, id: customer}
inputs:
  load: {title: Load, unit: MWh, by: customer, every: hour}
  cost: {title: Cost, unit: USD, every: day}
parameters:
  rate:
    title: Rate
    source: S
    versions:
      - {through: 2023-12-31, value: 1 USD/MWh}
      - {from: 2024-01-01, through: 2024-06-30, value: 2 USD/MWh}
      - {from: 2024-07-01, value: 3 USD/MWh}
  overridden: {title: Set by the scenario, source: S, value: 1}
determinants:
  taken: {title: Taken, source: S, formula: load * overridden}
  not_taken: {title: On the other branch, source: S, formula: load * 2}
methods:
  direct: {title: Direct, source: S, direct: yes}
  by_load: {title: By load, source: S, weight: load}
charge_types:
  ENERGY:
    title: Energy
    source: S
    method: direct
    every: hour
    price: rate
    parts:
      usual: {quantity: "if(load < 100 MWh, taken, not_taken)"}
      excess: {quantity: "tier(load, from 100 MWh)"}
  SHARED: {title: Shared, source: S, method: by_load, every: day, pool: cost}
assertions:
  checked: {title: No negative load, source: S, holds: load >= 0}
  idle: {title: About no row, source: S, when: load > 100 MWh, holds: load < 200 MWh}
protocols:
  request:
    title: Request
    source: S
    roles: {operator: {title: Operator}}
    fields: {size: {title: Size, unit: MW}}
    conditions: {large: {title: Large, holds: size > 5 MW}}
    states: {new: {title: New}, held: {title: Held}, done: {title: Done, final: yes}}
    events:
      ask: {title: Ask, by: operator, opens: yes, needs: size, to: new,
            outcomes: [{if: large, to: held}, {unless: large}]}
      finish: {title: Finish, by: operator, in: [new, held], to: done}
      force: {title: Force, by: operator, in: new, if: large, to: done}
    deadlines:
      idle_due: {title: Passes to no effect, after: ask, within: 1 day, in: new, if: large, to: done}
      hold_due: {title: Passes, after: ask, within: 2 days, in: new, to: held}
""",
    "features/small/cast/customers.csv": "customer\nC01\n",
    "features/small/some.feature": """\
Feature: It mentions not_taken, by_load and "SHARED"
  Background:
    Given the tariff "small" on 2024-06-03
    And in hour ending 1:
      | input | for | value  |
      | load  | C01 | 10 MWh |

  Scenario: The whole day
    Given the parameter "overridden" is 2
    When the day is settled
    Then "C01" is charged $40.00
    And "C01" owes nothing for charge type "SHARED"

  Scenario: One that fails
    Given the tariff "small" on 2024-07-01
    When the day is settled
    Then "C01" is charged $0.01

  Scenario: A case
    When "operator" opens "request" with:
      | field | value |
      | size  | 1 MW  |
    And "operator" sends "force"
    Then the event is refused with "large"
    When the clock reaches 2024-06-10
    And "operator" sends "finish"
    Then the case is "done"
""",
}


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    root = tmp_path_factory.mktemp("small")
    create_site(root, "small", "", FILES)
    out = io.StringIO()
    assert not gridsettle.Workspace(root).test(root / "features/small", out=out, coverage=True)
    return out.getvalue()


def test_the_gaps_are_exactly_what_was_not_evaluated(report):
    assert re.findall(r"(?m)^  rules/small/rules.yaml:(\d+) +(.*)", report) == [
        ("22", "ENERGY, part excess"),
        ("31", "SHARED"),
        ("13", "parameters: rate from 2024-07-01"),
        ("14", "parameters: overridden"),
        ("17", "determinants: not_taken"),
        ("20", "methods: by_load"),
        ("34", "assertions: idle"),
        ("44", "request: ask if large, to held"),
        ("46", "request: finish in new, to done"),
        ("47", "request: force in new, to done"),
        ("49", "request: idle_due in new, to done"),
    ]


def test_a_version_that_ended_before_the_tariff_began_is_not_counted(report):
    assert "Charge types: 1 of 3 reached" in report
    assert "Rule versions: 5 of 10 reached" in report
    assert "Transitions: 4 of 8 reached" in report
    assert report.endswith("11 gaps\n")


def test_every_shipped_tariff_is_held_to_no_gaps():
    assert len(TARIFFS) >= 3
    assert set(TARIFFS) <= {Path(folder).name for half in HALVES for folder in half}
