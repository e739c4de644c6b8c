"""The MW that a flexible right can no longer trade, once its holder has released them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import groupby

from engine.markets.reconfiguration.assembly import Assembly
from engine.markets.reconfiguration.hours import Block, parse_hours
from engine.markets.reconfiguration.inventory import Entry, to_units
from engine.markets.reconfiguration.subscriptions import FLEXIBLE
from engine.markets.rights.market import Market
from engine.markets.rights.records import Auction, Envelope

_ZERO = Decimal(0)


def released(assembly: Assembly, auction: Auction, market: Market) -> Iterator[Entry]:
    """What each right held before, less what its retained right can still schedule on the right's own path."""
    held = {(each.name, each.period): each.held.cap_mw or _ZERO for each in auction.flexibility}
    products, found = assembly.products, []
    for capacity in market.capacities:
        block = products.blocks[capacity.period]
        for release in capacity.releases:
            right = release.right.removesuffix(FLEXIBLE)
            for own in assembly.inventory.positions(right):
                if own.in_force is not None and own.in_force[products.hours.of(block)].all():
                    mw = held[release.right, capacity.period] - _on_path(release.retained, own.source, own.sink)
                    ends = own.source or "", own.sink or ""
                    found.append(Entry(right, own.customer, *ends, block, -to_units(mw), is_release=True))
    found.sort(key=lambda each: each.right)
    for entry, run in groupby(found, key=lambda each: replace(each, block=Block(each.block.days))):
        if entry.units < 0:
            yield from (replace(entry, block=block) for block in _joined([each.block for each in run]))


def _on_path(retained: Envelope, source: str, sink: str) -> Decimal:
    injected = max((each.max_mw for each in retained.ranges if each.point == source), default=_ZERO)
    withdrawn = max((-each.min_mw for each in retained.ranges if each.point == sink), default=_ZERO)
    return max(min(injected, withdrawn, injected if retained.cap_mw is None else retained.cap_mw), _ZERO)


def _joined(blocks: Sequence[Block]) -> list[Block]:
    """Hours of one day that follow each other become one block, so that the history stays short."""
    joined = list(blocks[:1])
    for block in blocks[1:]:
        before = joined[-1].hours
        if block.hours.startswith("HE") and int(block.hours[2:4]) == int(before[-2:]) + 1:
            joined[-1] = replace(block, hours=parse_hours(f"{before[:4]}-{block.hours[-2:]}"))
        else:
            joined.append(block)
    return joined
