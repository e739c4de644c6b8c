"""Who may trade, and how much each may bid."""

from collections.abc import Mapping
from datetime import date
from fractions import Fraction
from math import floor
from typing import cast

import polars as pl

from engine.evaluation.evaluator import Evaluator
from engine.evaluation.frame import Frame
from engine.formula.nodes import Node
from engine.grains import DAY
from engine.keyed import all_at
from engine.local_time import Days
from engine.markets.reconfiguration.terms import RightsTerms
from engine.numbers.decimals import show_money
from engine.tariff.model import CUSTOMER, Value


def barred(terms: RightsTerms, evaluator: Evaluator, day: date) -> dict[str, str | None]:
    """Each of the day's customers, with the reason if it may not trade."""
    reasons: dict[str, str | None] = dict.fromkeys(evaluator.holdings.members(CUSTOMER, Days(day, day)))
    for check in reversed(terms.participants):
        for customer, holds in _by_customer(check.holds, evaluator, day).items():
            if not holds:
                reasons[customer] = f"a check lacks data: {check.holds.text.strip()}" if holds is None else check.title
    return reasons


def why_barred(reasons: Mapping[str, str | None], customer: str, day: date) -> str | None:
    return reasons.get(customer, f"{customer} is not a customer on {day}")


def credit_limits(terms: RightsTerms, evaluator: Evaluator, day: date) -> dict[str, int]:
    """In cents. A customer whose limit is missing is left out, and has none."""
    limits = _by_customer(terms.credit_limit, evaluator, day)
    return {customer: floor(cast(Fraction, usd) * 100) for customer, usd in limits.items() if usd is not None}


def beyond_credit(bids: pl.DataFrame, available: Mapping[str, int]) -> dict[str, str]:
    """Bids are let in by id, for as long as the most that each could cost fits in what is left.

    `bids` has `bid`, `customer` and `cents`.
    """
    totals = bids.group_by("customer").agg(pl.sum("cents")).rows()
    left = {customer: max(0, available.get(customer, 0)) for customer, cents in totals}
    tight = [customer for customer, cents in totals if cents > left[customer]]
    found = {}
    for bid, customer, cents in bids.filter(pl.col("customer").is_in(tight)).sort("bid").iter_rows():
        if cents > left[customer]:
            found[bid] = f"it could cost {show_money(cents)}, but only {show_money(left[customer])} of credit is left"
        else:
            left[customer] -= cents
    return found


def _by_customer(node: Node, evaluator: Evaluator, day: date) -> dict[str, Value | None]:
    local_time, days = evaluator.tariff.local_time, Days(day, day)
    customers = evaluator.holdings.members(CUSTOMER, days).alias(CUSTOMER)
    frame = Frame(local_time, days, DAY, all_at(customers.to_frame(), local_time.start(day)))
    return dict(zip(customers, evaluator.evaluate(node, frame).values(), strict=True))
