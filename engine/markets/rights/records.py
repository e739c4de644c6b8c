"""What an auction is given. A record whose `period` is None holds in each period that has none of that name."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal, TypeVar

import polars as pl

from engine.markets.network.records import Flowgate, Hub, Located, Network

Pricing = Literal["path", "bus-difference"]

BID_TEXTS = ("bid", "customer", "side", "right", "source", "sink", "period")
BID_NUMBERS = ("mw", "price")


@dataclass(frozen=True)
class Settings:
    """The tariff's choices."""

    step_mw: Decimal  # bids and awards are whole multiples of it
    price_places: int  # decimal places of bids and of clearing prices
    pricing: Pricing
    day_ahead: bool = False
    price_cap: Decimal | None = None  # USD/MW in one period
    holding_cap_mw: Decimal | None = None  # of IWRs, held and bid for, by one customer in one period


@dataclass(frozen=True)
class Period:
    """A product's base case. The label is any text, and may be empty where there is only one period."""

    label: str
    network: Network
    outages: tuple[str, ...] = ()


@dataclass(frozen=True)
class Right(Located):
    """An existing right or owner's obligation at its expected use (ETR), or an active, tradable right (IWR)."""

    name: str
    customer: str
    kind: Literal["ETR", "IWR"]
    source: str
    sink: str
    mw: Decimal
    period: str | None = None
    throughout: bool = True  # one that stands for only part of the period gives no counterflow


@dataclass(frozen=True)
class Range:
    """What may be scheduled at one bus or hub. An injection is positive."""

    point: str
    min_mw: Decimal
    max_mw: Decimal


@dataclass(frozen=True)
class Envelope:
    """Every balanced schedule that keeps within the ranges, and injects no more than the cap in all."""

    ranges: tuple[Range, ...]
    cap_mw: Decimal | None = None


@dataclass(frozen=True)
class Flexibility(Located):
    """A flexible existing right. Day-ahead it stands in for the ETR of the same name, if there is one.

    `retained` is None to release nothing, the part that the holder keeps, or "operator" to let the operator choose.
    """

    name: str
    customer: str
    held: Envelope
    retained: Envelope | Literal["operator"] | None = None
    period: str | None = None


@dataclass(frozen=True, eq=False)
class Auction:
    """`bids` has the String columns of BID_TEXTS and the Decimal columns of BID_NUMBERS.

    `side` is buy or sell, and `right` is null but for a sale. Rows that share a `bid` are a strip, with a price for
    each period. A null `period` stands for a row in every period.
    """

    periods: Sequence[Period]
    flowgates: Sequence[Flowgate]
    rights: Sequence[Right]
    bids: pl.DataFrame
    settings: Settings
    flexibility: Sequence[Flexibility] = ()
    hubs: Sequence[Hub] = ()
    points: Sequence[str] = ()  # to post PUFs and prices for where they exist, besides hubs and the points in use
    rejected: Mapping[str, str] = field(default_factory=dict)  # bids that the caller has refused, with the reasons


Dated = TypeVar("Dated", Flowgate, Right, Flexibility)


def in_period(records: Sequence[Dated], label: str) -> list[Dated]:
    """Those in force, in order of name."""
    found = {record.name: record for period in (None, label) for record in records if record.period == period}
    return [found[name] for name in sorted(found)]
