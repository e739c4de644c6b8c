"""X-factors proposed from the flows that existing rights have really caused."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from math import ceil, floor

import numpy as np
import polars as pl

from engine.markets.rights import afc
from engine.markets.rights.fixed import MW_PLACES, fixed
from engine.markets.rights.market import prepare
from engine.markets.rights.records import Auction, in_period
from engine.problems import did_you_mean, refuse

_MW = pl.Decimal(38, MW_PLACES)


def propose_x_factors(auction: Auction, history: pl.DataFrame, *, confidence: Decimal, places: int) -> pl.DataFrame:
    """The X-factor with which the first step's AFC would have been free in `confidence` of past observations.

    `history` has `flowgate`, `period` (null for every period) and `mw`, a Decimal forward flow. The auction's bids play
    no part. A row of the answer has `flowgate, period, direction, capacity, subscribed_mw, observations, observed_mw,
    x_factor, proposed, note`; `proposed` is rounded down to `places`, or is null with the reason in `note`.
    """
    if not 0 < confidence <= 1:
        raise refuse(f"the confidence is {confidence}, but must be above 0 and at most 1")
    _check_history(auction, history)
    flows = history.partition_by("flowgate", "period", as_dict=True)
    rows = []
    for capacity in prepare(auction).capacities:
        period = capacity.period
        existing = [right for right in in_period(auction.rights, period) if right.kind == "ETR"]
        forward, reverse = afc.netted(existing, capacity.factors)
        subscribed = fixed(np.where(forward >= reverse, forward, -reverse), MW_PLACES)
        for gate, net in zip(in_period(auction.flowgates, period), subscribed, strict=True):
            own = [flows[key]["mw"] for key in ((gate.name, period), (gate.name, None)) if key in flows]
            seen = sorted(-mw if net < 0 else mw for part in own for mw in part)
            observed = seen[ceil(confidence * len(seen)) - 1] if seen else None
            firm, direction = gate.capacity - gate.trm, None if not net else "forward" if net > 0 else "reverse"
            proposed, note = _proposal(firm, abs(net), observed, places)
            rows.append(
                (gate.name, period, direction, firm, abs(net), len(seen), observed, gate.x_factor, proposed, note)
            )
    texts, whole = pl.String(), pl.Int64()
    schema = {"flowgate": texts, "period": texts, "direction": texts, "capacity": _MW, "subscribed_mw": _MW}
    schema |= {"observations": whole, "observed_mw": _MW, "x_factor": _MW}
    schema |= {"proposed": pl.Decimal(38, places), "note": texts}
    return pl.DataFrame(rows, schema=schema, orient="row")


def _proposal(
    capacity: Decimal, subscribed: Decimal, observed: Decimal | None, places: int
) -> tuple[Decimal | None, str | None]:
    if observed is None:
        return None, "there are no past flows"
    if not subscribed:
        return None, "existing rights put no flow on it, so no X-factor applies"
    if subscribed >= capacity:
        return None, "existing rights fill it, so its AFC is zero at any X-factor"
    free = min(max(capacity - observed, Decimal(0)), capacity)
    return Decimal(floor(Fraction(free) / Fraction(capacity - subscribed) * 10**places)).scaleb(-places), None


def _check_history(auction: Auction, history: pl.DataFrame) -> None:
    known: dict[str, Sequence[str]] = {
        "flowgate": [gate.name for gate in auction.flowgates],
        "period": [period.label for period in auction.periods],
    }
    if history["mw"].dtype != pl.Decimal or history["mw"].has_nulls() or history["flowgate"].has_nulls():
        raise refuse("each past flow needs a flowgate and a Decimal mw")
    for column, names in known.items():
        if unknown := sorted(set(history[column].drop_nulls()) - set(names)):
            raise refuse(f"a past flow names the unknown {column} {unknown[0]}", hint=did_you_mean(unknown[0], names))
