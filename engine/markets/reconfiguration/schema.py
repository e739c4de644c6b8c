"""The shape of the section `rights_markets`. docs/rights.md says what each key means."""

from datetime import time
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from engine.deadlines import Weekday
from engine.markets.reconfiguration.timetable import Increment, Week
from engine.markets.rules import RoundRule
from engine.tariff.schema import Described, InForce, Month, written_time
from engine.yaml_source import Strict

Public = Literal["window", "afc", "pufs", "flowgate_prices", "point_prices", "totals"]


class ListsRule(Strict):
    existing: str
    flexibility: str
    bids: str
    retained: str


class ResultsRule(Strict):
    bought: str
    sold: str
    price: str
    released: str
    rounding: str | None = None


class ParticipantRule(Described):
    source: str = ""
    holds: str


class SellsRule(Strict):
    every: Increment
    first: str = Field(alias="from")
    last: str = Field(alias="through")


class AuctionRule(Described):
    held_on: str
    not_on: tuple[Weekday, ...] = ()
    months: tuple[Month, ...] = ()
    full_week: Week | None = None
    at: Annotated[time, BeforeValidator(written_time)]
    opens_before: str
    closes_before: str
    sells: SellsRule
    day_ahead: bool = False


class PublicRule(Described):
    of: Public
    template: str
    columns: dict[str, str]


class RightsMarketVersion(InForce):
    lists: ListsRule | None = None
    results: ResultsRule | None = None
    peak: str | None = None
    year_starts: Month | None = None
    step: str | None = None
    price_places: int | None = Field(None, ge=0, le=6)
    pricing: Literal["path", "bus-difference"] | None = None
    price_cap: str | None = None
    holding_cap: str | None = None
    participants: dict[str, ParticipantRule] = Field(default_factory=dict)
    credit_limit: str | None = None
    registration: RoundRule | None = None
    x_factor_confidence: str | None = None
    x_factor_places: int | None = Field(None, ge=0, le=6)
    auctions: dict[str, AuctionRule] | None = None
    postings: dict[str, PublicRule] = Field(default_factory=dict)
    placeholder: bool = False


class RightsMarketRule(RightsMarketVersion, Described):
    versions: tuple[RightsMarketVersion, ...] = ()
