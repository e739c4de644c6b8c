"""The tiny area with approval on, and a change to try in it.

The change prices load imbalance at 110% of the load price. In the settled day ALDER's load is over by 72 MWh and
BIRCH's by 168, at $20, so they would pay $144 and $336 more.
"""

from unittest.mock import patch

from gridsettle.web.links import link
from tests.intake.area import TARIFF

CHARGE, FEATURE = f"charge_types/{TARIFF}/64750.yaml", f"features/{TARIFF}/generator.feature"
OLD, NEW, MISSPELT = (f"price: {name} at resource.node" for name in ("lap_price", "1.1 * lap_price", "lap_prise"))
LINE = 15  # of the price
FURTHER_EVENT = "      note: {title: Legal review, by: reviewer, in: assessed, needs: [reviewer, comment]}\n"
SCENARIO = f"""\
Feature: Generator imbalance

  Scenario: A generator that beats its base schedule is credited
    Given the tariff "{TARIFF}" on 2024-06-03
    And in hour ending 14:
      | input                    | for   | value      |
      | generation_base_schedule | GEN_1 | 100 MW     |
      | generation_meter         | GEN_1 | 105 MWh    |
      | rtd_price                | HUB   | 24 USD/MWh |
    When charge type "64750" is settled
    Then "C01" is credited $120.00
"""


def configure(path, lines):
    with (path / "gridsettle.toml").open("a") as settings:
        settings.write(f"\n{lines}\n")


def scenarios_taken_as_read(failed=0):
    """For a test of what follows a proposal. A run of scenarios costs a new process."""
    tally = {"scenarios_passed": "1", "scenarios_failed": str(failed)}
    return patch(
        "gridsettle.operations.rule_history.proposing._scenarios", return_value=(f"1 passed, {failed} failed", tally)
    )


def approve_as_they_stand(area):
    area.edit("protocols/common/rule_changes.yaml", "      approve:\n", f"{FURTHER_EVENT}      approve:\n")
    rules = area.at("2024-06-17T10:00").rules
    with scenarios_taken_as_read():
        case = rules.propose("The rules as they stand", by="tariff").id
    rules.approve(case, by="reviewer")
    rules.publish(case, by="tariff")
    configure(area.path, "[rules]\napproval = true")
    return area


def editor_of(name):
    return link("/scenarios/file" if name.endswith(".feature") else "/draft/file", file=name)


def press(person, page, button, status=200, **typed):
    address, fields = page.form(button)
    return person.submit(address, fields | typed, status=status)


def text_in(page):
    return page.root.xpath("//textarea[@name='text']")[0].text.removeprefix("\n")


def marked_lines(page):
    return [int(line) for line in page.root.xpath("//*[@class='faulty']/text()")]


def edit(person, name, old, new, button="Save and check"):
    page = person.open(editor_of(name))
    assert old in text_in(page)
    return press(person, page, button, text=text_in(page).replace(old, new))
