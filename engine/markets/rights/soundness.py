"""Faults in the operator's own data, which stop an auction. A fault in a bid only rejects that bid."""

from collections import Counter
from collections.abc import Collection, Sequence
from typing import get_args

import polars as pl

from engine.markets.network.records import Flowgate
from engine.markets.network.soundness import points_of, raise_first
from engine.markets.rights.fixed import MW_PLACES, places_of
from engine.markets.rights.flexibility import envelope_fault
from engine.markets.rights.records import (
    BID_NUMBERS,
    BID_TEXTS,
    Auction,
    Flexibility,
    Pricing,
    Right,
    Settings,
    in_period,
)
from engine.problems import Problems, did_you_mean

MOST_PRICE_PLACES = 6  # the solver's prices are good to about one more


def check_auction(auction: Auction) -> None:
    problems = Problems()
    _check_settings(auction.settings, problems)
    _check_bid_table(auction, problems)
    _check_periods(auction, problems)
    raise_first(problems)
    for period in auction.periods:
        _check_rights(auction, period.label, points_of(period.network, auction.hubs), problems)
    raise_first(problems)


def _check_settings(settings: Settings, problems: Problems) -> None:
    if not settings.step_mw.is_finite() or settings.step_mw <= 0 or places_of(settings.step_mw) >= MW_PLACES:
        problems.add(f"the step is {settings.step_mw} MW, but must be positive, with under {MW_PLACES} decimal places")
    if not 0 <= settings.price_places <= MOST_PRICE_PLACES:
        problems.add(f"prices can have from 0 to {MOST_PRICE_PLACES} decimal places, not {settings.price_places}")
    if settings.pricing not in get_args(Pricing):
        problems.add(f"there is no pricing rule {settings.pricing}", hint=did_you_mean("", get_args(Pricing)))
    for name, cap in (("price", settings.price_cap), ("holding", settings.holding_cap_mw)):
        if cap is not None and (not cap.is_finite() or cap < 0):
            problems.add(f"the {name} cap is {cap}, but must be zero or more")


def _check_bid_table(auction: Auction, problems: Problems) -> None:
    bids = auction.bids
    wanted = dict.fromkeys(BID_TEXTS, pl.String) | dict.fromkeys(BID_NUMBERS, pl.Decimal)
    if wrong := [name for name, kind in wanted.items() if bids.schema.get(name) != kind]:
        problems.add(f"the bids need the column {wrong[0]}, of type {wanted[wrong[0]].__name__}")
    elif bids["bid"].has_nulls():
        problems.add("a bid has no id")
    elif unknown := sorted(auction.rejected.keys() - set(bids["bid"])) if auction.rejected else None:
        problems.add(f"there is no bid {unknown[0]} to reject")


def _check_periods(auction: Auction, problems: Problems) -> None:
    labels = Counter(period.label for period in auction.periods)
    if not labels:
        problems.add("the auction has no period")
    for label in (label for label, count in labels.items() if count > 1):
        problems.add(f"period {label} is given twice")
    kinds: dict[str, Sequence[Flowgate | Right | Flexibility]]
    kinds = {"flowgate": auction.flowgates, "right": auction.rights, "flexible right": auction.flexibility}
    for noun, records in kinds.items():
        seen = set()
        for record in records:
            if record.period is not None and record.period not in labels:
                cause = f"{noun} {record.name} names the unknown period {record.period}"
                problems.add(cause, record.place, did_you_mean(record.period, labels))
            if (record.name, record.period) in seen:
                problems.add(f"{noun} {record.name} is given twice", record.place)
            seen.add((record.name, record.period))
    for label in (label for label in labels if not in_period(auction.flowgates, label)):
        cause = f"there is no flowgate{f' in period {label}' if label else ''}, so nothing would limit the awards"
        problems.add(cause, hint="Name flowgates, or give branches a rating.")


def _check_rights(auction: Auction, label: str, points: Collection[str], problems: Problems) -> None:
    rights = {right.name: right for right in in_period(auction.rights, label)}
    for right in rights.values():
        for end in (end for end in (right.source, right.sink) if end not in points):
            cause = f"right {right.name} names the unknown bus or hub {end}"
            problems.add(cause, right.place, did_you_mean(end, points))
        if right.mw < 0:
            problems.add(f"right {right.name} is for {right.mw} MW, which is negative", right.place)
        if right.kind not in ("ETR", "IWR"):
            problems.add(f"right {right.name} is of the unknown kind {right.kind}", right.place)
    for flexible in in_period(auction.flexibility, label):
        name, expected = f"flexible right {flexible.name}", rights.get(flexible.name)
        if fault := envelope_fault(flexible.held, points):
            problems.add(f"{name} {fault}", flexible.place)
        if expected and (expected.kind, expected.customer) != ("ETR", flexible.customer):
            problems.add(f"{name} has the name of {expected.customer}'s {expected.kind}", flexible.place)
        if not expected and not auction.settings.day_ahead:
            hint = "Give its expected use as an ETR of the same name, or run the auction day-ahead."
            problems.add(f"{name} would count for nothing in this auction", flexible.place, hint)
