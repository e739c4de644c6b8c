"""The rules that say what customers may send."""

import pytest

from engine.tariff.loader import load_tariff
from tests.intake.area import refusal

HEAD = """
title: Test
time_zone: America/Los_Angeles
"""
LISTS = """
dimensions:
  node: {title: Node}
lists:
  customers: {title: Customers, id: customer}
  resources: {title: Resources, id: resource, attributes: {customer: {refers_to: customer}}}
"""
SENT = "title: T, sent_by: owner"


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        (f"  sites: {{{SENT}, id: site, attributes: {{customer: {{refers_to: customer}}}}}}", "only a daily list"),
        (
            f"  trips: {{{SENT}, id: trip, event_time: time, attributes: {{time: {{type: time}}}}}}",
            "nothing says whose",
        ),
        (f"inputs:\n  price: {{{SENT}, by: [node], every: hour}}", "nothing says whose a row of price is"),
        (f"inputs:\n  size: {{{SENT}, by: [resource], every: none}}", "an input that is timeless"),
        (f"inputs:\n  load: {{{SENT}, by: [resource], every: hour, replaces: []}}", "replace the rows of others"),
        (f"inputs:\n  load: {{{SENT}, by: [resource], every: hour, must_arrive: {{}}}}", "an input that must arrive"),
        (f"inputs:\n  load: {{{SENT}, by: [resource], every: hour, sent_until: 5 MW}}", "a time"),
        ("inputs:\n  load: {title: T, by: [resource], every: hour, sent_until: start_of(hour)}", "`sent_by: owner`"),
        ("inputs:\n  load: {title: T, by: [resource], every: hour, sent_between: [0, 1]}", "`sent_by: owner`"),
        (f"inputs:\n  load: {{{SENT}, by: [resource], every: hour, sent_between: [2, 1]}}", "the least value and then"),
        (
            f"inputs:\n  load: {{{SENT}, unit: MW, by: [resource], every: hour, sent_between: [0 h, 1 h]}}",
            "MW is needed",
        ),
    ],
)
def test_a_rule_that_would_let_one_customer_reach_another_s_rows_is_refused(rule, cause):
    texts = {"rules/test/tariff.yaml": HEAD, "rules/test/rules.yaml": f"{LISTS}{rule}\n"}
    assert cause in refusal(load_tariff, "test", texts).splitlines()[0]
