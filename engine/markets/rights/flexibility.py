"""What a flexible right may schedule, and the most that it can put on a flowgate."""

from collections.abc import Collection
from decimal import Decimal

import numpy as np

from engine.markets.network.factors import Factors, Floats
from engine.markets.rights.records import Envelope, Range

Bounds = list[tuple[Decimal, Decimal]]

_ZERO = Decimal(0)


def sides(envelope: Envelope) -> tuple[Bounds, Bounds]:
    """The least and most of each range's injection, and of its withdrawal."""
    return (
        [(max(each.min_mw, _ZERO), max(each.max_mw, _ZERO)) for each in envelope.ranges],
        [(max(-each.max_mw, _ZERO), max(-each.min_mw, _ZERO)) for each in envelope.ranges],
    )


def transfer_bounds(envelope: Envelope) -> tuple[Decimal, Decimal]:
    """The least and most that a balanced schedule moves in all."""
    least = max(sum((low for low, _ in side), _ZERO) for side in sides(envelope))
    most = min(sum((high for _, high in side), _ZERO) for side in sides(envelope))
    return least, most if envelope.cap_mw is None else min(most, envelope.cap_mw)


def envelope_fault(envelope: Envelope, points: Collection[str]) -> str | None:
    for each in envelope.ranges:
        if each.point not in points:
            return f"names the unknown bus or hub {each.point}"
        if each.min_mw > each.max_mw:
            return f"has a minimum above its maximum at {each.point}"
    if len({each.point for each in envelope.ranges}) < len(envelope.ranges):
        return "names a bus or hub twice"
    least, most = transfer_bounds(envelope)
    return "allows no balanced schedule within its ranges and cap" if least > most else None


def retained_fault(retained: Envelope, held: Envelope, points: Collection[str]) -> str | None:
    """Why a retained right is not part of the right that is held. A point that is left out has a range of zero."""
    if fault := envelope_fault(retained, points):
        return fault
    kept, whole = ({each.point: each for each in envelope.ranges} for envelope in (retained, held))
    for point in sorted(kept.keys() | whole.keys()):
        inner, outer = (ranges.get(point, Range(point, _ZERO, _ZERO)) for ranges in (kept, whole))
        if inner.min_mw < outer.min_mw or inner.max_mw > outer.max_mw:
            return f"has {inner.min_mw} to {inner.max_mw} MW at {point}, outside {outer.min_mw} to {outer.max_mw} MW"
    if held.cap_mw is not None and transfer_bounds(retained)[1] > held.cap_mw:
        return f"can inject more than the cap of {held.cap_mw} MW"
    return None


def worst_case(envelope: Envelope, factors: Factors) -> Floats:
    """The greatest flow of any schedule, forward and reverse, on each flowgate. It can be negative."""
    envelope = Envelope(tuple(sorted(envelope.ranges, key=lambda each: each.point)), envelope.cap_mw)
    if not envelope.ranges:
        return np.zeros((2, len(factors.flowgates)))
    forward = factors.values[[factors.position[each.point] for each in envelope.ranges]].T
    shares = np.vstack([forward, -forward])
    injections, withdrawals = (np.array(side, dtype=float) for side in sides(envelope))
    order = np.argsort(-shares, axis=1, kind="stable")
    falling = np.take_along_axis(shares, order, axis=1)
    room_in, room_out = np.diff(injections)[order, 0], np.diff(withdrawals)[order, 0]
    must_in, must_out = injections[:, 0].sum(), withdrawals[:, 0].sum()

    # Inject where the factor is highest and withdraw where it is lowest, until the two meet or a limit is reached.
    in_through = must_in + room_in.cumsum(axis=1)
    out_after = must_out + room_out.sum(axis=1, keepdims=True) - room_out.cumsum(axis=1)
    least, most = map(float, transfer_bounds(envelope))
    moved = np.minimum(in_through, out_after).max(axis=1, keepdims=True).clip(least, most)
    more = np.clip(moved - (in_through - room_in), 0, room_in) - np.clip(moved - out_after, 0, room_out)
    flows: Floats = shares @ (injections[:, 0] - withdrawals[:, 0]) + (falling * more).sum(axis=1)
    return flows.reshape(2, -1)
