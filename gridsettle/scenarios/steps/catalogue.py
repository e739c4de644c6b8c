"""All the steps, with the most used first."""

from gridsettle.scenarios.steps import (
    auctioning,
    case_checks,
    casework,
    dispatching,
    line_checks,
    meter_checks,
    reconfiguring,
    settling,
    stating,
    term_checks,
    value_checks,
)
from gridsettle.scenarios.steps.wording import EXAMPLES

MODULES = (
    stating,
    settling,
    line_checks,
    value_checks,
    meter_checks,
    term_checks,
    casework,
    case_checks,
    auctioning,
    dispatching,
    reconfiguring,
)


def every_example() -> list[str]:
    return [example for module in MODULES for example, its in EXAMPLES.items() if its == module.__name__]
