"""What reports, and the formulas about lateness, refuse."""

import pytest

from tests.engine.small_tariff import determinant, refusal_of, tariff_with

REPORTS = """\
reports:
  whole: {title: W, source: T, by: [customer], every: day, columns: {size: 1 MW, seen: now}}
  part: {title: P, source: T, by: [resource], every: hour, adds_to: whole, columns: {size: schedule, seen: now}}
"""


def test_a_report_can_add_to_one_with_other_keys():
    assert tariff_with({"rules/t/r.yaml": REPORTS}).reports["part"].adds_to == "whole"


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("adds_to: whole", "adds_to: hole", "unknown report hole"),
        ("adds_to: whole", "adds_to: part", "part depends on itself"),
        ("size: schedule, ", "", "whole has a column size, which part lacks"),
        ("size: schedule", "size: load", "size is MW in whole, but MWh here"),
        ("every: day", "every: month", "whole must be daily or finer"),
        (
            "  part:",
            "  more: {title: M, source: T, every: day, adds_to: part, columns: {a: 1}}\n  part:",
            "itself adds",
        ),
    ],
)
def test_a_faulty_addition_is_named(old, new, cause):
    assert cause in str(refusal_of({"rules/t/r.yaml": REPORTS.replace(old, new)}))


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("sent_late(schedule)", "schedule is not an input with `closes`"),
        ("closes(2 * schedule)", "2 * schedule is not an input with `closes`"),
        ("now", "unknown name now"),
    ],
)
def test_a_determinant_has_no_clock_and_no_closing_time_for_an_open_input(formula, cause):
    assert cause in str(refusal_of(determinant(formula)))
