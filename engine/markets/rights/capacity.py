"""What one period has to sell: its AFC, and what flexible rights release."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.markets.network.factors import Factors, Floats
from engine.markets.rights import afc
from engine.markets.rights.choosing import choose_retained
from engine.markets.rights.flexibility import retained_fault, worst_case
from engine.markets.rights.records import Auction, Envelope, Flexibility, in_period


@dataclass(frozen=True, eq=False)
class Release:
    right: str
    customer: str
    retained: Envelope
    mw: Floats  # its share of the released AFC


@dataclass(frozen=True, eq=False)
class Capacity:
    """Each array has a row for forward and a row for reverse, and a column for each of `factors.flowgates`."""

    period: str
    factors: Factors
    afc: Floats  # before any release
    for_sale: Floats  # after them
    releases: tuple[Release, ...] = ()
    rejected: tuple[tuple[Flexibility, str], ...] = ()  # retained rights, with the reasons


def capacity_of(auction: Auction, period: str, factors: Factors, points: Collection[str]) -> Capacity:
    gates, rights = in_period(auction.flowgates, period), in_period(auction.rights, period)
    flexible = in_period(auction.flexibility, period)
    if not auction.settings.day_ahead:
        available = afc.afc_in_two_steps(gates, rights, factors)
        early = tuple((each, "flexibility is released only day-ahead") for each in flexible if each.retained)
        return Capacity(period, factors, available, available, rejected=early)

    held = {each.name: worst_case(each.held, factors) for each in flexible}
    fixed = afc.netted([right for right in rights if right.name not in held], factors)
    retained, rejected = _stated(flexible, points)
    kept = held | {name: worst_case(envelope, factors) for name, envelope in retained.items()}
    if flagged := {each.name: each.held for each in flexible if each.retained == "operator"}:
        others = sum((flows for name, flows in kept.items() if name not in flagged), fixed)
        step = auction.settings.step_mw
        chosen = choose_retained(list(flagged.values()), others, afc.x_factors_of(gates), factors, step)
        retained |= dict(zip(flagged, chosen, strict=True))
        kept |= {name: worst_case(retained[name], factors) for name in flagged}

    before, after = (afc.afc_in_one_step(gates, sum(flows.values(), fixed)) for flows in (held, kept))
    capacity = Capacity(period, factors, before, np.maximum(before, after), rejected=rejected)
    given_up = {name: (held[name] - kept[name]).clip(min=0) for name in retained}
    total = sum(given_up.values(), np.zeros_like(before))
    rate = np.divide(capacity.for_sale - before, total, out=np.zeros_like(total), where=total > afc.NO_FLOW_MW)
    releases = (
        Release(each.name, each.customer, retained[each.name], given_up[each.name] * rate)
        for each in flexible
        if each.name in retained
    )
    return replace(capacity, releases=tuple(releases))


def _stated(
    flexible: Sequence[Flexibility], points: Collection[str]
) -> tuple[dict[str, Envelope], tuple[tuple[Flexibility, str], ...]]:
    """The stated retained rights that are valid. A right whose statement is rejected keeps all that it holds."""
    valid, rejected = {}, []
    for each in flexible:
        if isinstance(each.retained, Envelope):
            if fault := retained_fault(each.retained, each.held, points):
                rejected.append((each, f"the retained right {fault}"))
            else:
                valid[each.name] = each.retained
    return valid, tuple(rejected)
