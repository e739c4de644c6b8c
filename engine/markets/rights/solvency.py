"""The check that path prices leave no deficit in the cents that are billed. It is exact, and has no allowance."""

from collections.abc import Iterator
from decimal import ROUND_CEILING, Decimal, localcontext

import polars as pl

from engine.markets.rights.result import Result

_CENT = Decimal("0.01")
_DIGITS = 80  # enough for the product of two Decimal columns


def solvency_faults(result: Result) -> Iterator[str]:
    columns = "period", "amount", "rounding"
    lines = pl.concat([result.awards.filter(pl.col("status") != "rejected")[columns], result.releases[columns]])
    is_path = result.market.settings.pricing == "path"
    if (lines["rounding"] < 0).any() or (not is_path and (lines["rounding"] > 0).any()):
        yield "a charge for rounding is negative, or is not under path prices"
    if not is_path:
        return
    won = result.awards.filter(pl.col("mw") > 0)
    tied = set(won.filter(pl.col("bid").is_duplicated())["period"])
    totals = lines.group_by("period").agg(pl.sum("amount", "rounding")).sort("period").rows()
    together = sum(net for period, net, _ in totals if period in tied)
    if together < 0:
        yield "the net revenue of the periods that strips tie together is negative"
    for period, net, charged in totals:
        during = f" in period {period}" if period else ""
        if net < 0 and period not in tied:
            yield f"the net revenue{during} is negative"
        if charged and net > 0 and (period not in tied or together > 0):
            yield f"the charge for rounding{during} is more than was short"
    yield from (f"{name} is charged more for rounding than it gains" for name in _overcharged(result))


def _overcharged(result: Result) -> Iterator[str]:
    yield from (f"release {right}" for right in result.releases.filter(pl.col("amount") > 0)["right"])
    charged = result.awards.filter(pl.col("rounding") > 0)["bid"]
    for (bid,), rows in result.awards.filter(pl.col("bid").is_in(charged.implode())).group_by("bid"):
        sign = 1 if rows["side"][0] == "buy" else -1
        with localcontext(prec=_DIGITS):
            most = sum(
                (sign * mw * named).quantize(_CENT, ROUND_CEILING) for mw, named in rows["mw", "bid_price"].rows()
            )
        if rows["amount"].sum() > most:
            yield f"bid {bid}"
