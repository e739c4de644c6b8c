"""Limits that bids break only together: selling more than is held, and the cap on holdings."""

from collections import defaultdict
from collections.abc import Callable
from decimal import Decimal

import polars as pl

from engine.markets.rights.records import Auction, in_period

Key = tuple[str, str]  # a period, and a right or a customer


def over_limits(auction: Auction, bids: pl.DataFrame) -> dict[str, str]:
    """The reason for each of these otherwise valid bids that no longer fits."""
    held: dict[Key, Decimal] = {}
    holdings: dict[Key, Decimal] = defaultdict(Decimal)
    for period in auction.periods:
        for right in in_period(auction.rights, period.label):
            held[period.label, right.name] = right.mw
            holdings[period.label, right.customer] += right.mw * (right.kind == "IWR")
    step, cap = auction.settings.step_mw, auction.settings.holding_cap_mw
    sales = bids.filter(side="sell").with_columns(owner="right", rank="units")
    found = _left_out(sales, lambda key: held[key], step, "only {left} MW of {owner} is left to sell")
    if cap is not None:
        purchases = bids.filter(side="buy").with_columns(owner="customer", rank=-pl.col("units"))
        why = f"{{owner}} may bid for only {{left}} MW more under the holding cap of {cap} MW"
        found |= _left_out(purchases, lambda key: max(cap - holdings[key], Decimal(0)), step, why)
    return found


def _left_out(bids: pl.DataFrame, limit: Callable[[Key], Decimal], step: Decimal, why: str) -> dict[str, str]:
    """Bids are let in from the keenest price, then by id, for as long as each fits whole in all its periods."""
    asked = bids.group_by("period", "owner").agg(pl.col("steps").sum())
    left = {(period, owner): limit((period, owner)) for period, owner, _ in asked.iter_rows()}
    tight = {
        (period, owner): left[period, owner]
        for period, owner, steps in asked.iter_rows()
        if steps * step > left[period, owner]
    }
    if not tight:
        return {}
    concerned = bids.filter(pl.col("owner").is_in([owner for _, owner in tight]).any().over("bid"))
    queue = concerned.group_by("bid").agg(pl.col("rank").mean(), pl.col("steps").first(), "period", "owner")
    found = {}
    for bid, _, steps, periods, owners in queue.sort("rank", "bid").iter_rows():
        keys = [key for key in zip(periods, owners, strict=True) if key in tight]
        if short := [key for key in keys if steps * step > tight[key]]:
            found[bid] = why.format(left=f"{tight[short[0]].normalize():f}", owner=short[0][1])
        else:
            tight.update({key: tight[key] - steps * step for key in keys})
    return found
