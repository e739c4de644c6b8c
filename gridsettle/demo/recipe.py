"""The model of a demo's YAML file."""

from datetime import date, time
from decimal import Decimal
from typing import Annotated, Literal

from pydantic import AwareDatetime, Field

from engine.yaml_source import Strict

Grain = Literal["5min", "15min", "hour", "day"]


class Shape(Strict):
    """A daily pattern, in percent of a level at the start of each clock hour."""

    hours: list[Decimal] = Field(min_length=24, max_length=24)
    blocks: bool = False  # hold each figure for its hour instead of sliding to the next


class Event(Strict):
    """A stretch of the demo's day in which a curve is multiplied."""

    start: time = Field(alias="from")
    until: time
    times: Decimal


class Gap(Strict):
    """The worth of the energy by which some curves exceed others."""

    add: list[str]
    subtract: list[str]
    price: str


class Curve(Strict):
    """The values of one key of a series: the sum of `level`, `follows` and `worth`, then scaled and roughened.

    Earlier curves are named by their series and key, as "series id id". Leaving ids off the end sums over them.
    """

    key: tuple[str, ...] = Field(default=(), alias="for")
    every: Grain | None = None  # where it differs from the series'
    level: Decimal = Decimal(0)  # in a series that adds up, such as MWh or USD, this is per hour
    follows: str | None = None
    worth: tuple[Gap, ...] = ()
    times: Decimal = Decimal(1)
    shape: str | None = None
    events: tuple[Event, ...] = ()
    noise: Decimal = Decimal(0)  # the most by which a value strays, in percent


class Series(Strict):
    by: tuple[str, ...] = ()
    every: Grain
    span: Literal["day", "month"] = "day"
    unit: str
    places: int
    adds_up: bool = False  # an amount, which sums over time, and not a level, which holds
    curves: list[Curve]


class TableFile(Strict):
    format: Literal["table"]
    series: str


class OffersFile(Strict):
    """An offer of so many MW at each price in the series."""

    format: Literal["offers"]
    series: str
    mw: Decimal
    id: str = "offer"  # the name of the first column
    also: dict[str, str] = Field(default_factory=dict)  # more columns, each with one value


class EideFile(Strict):
    format: Literal["eide"]
    series: str
    method: Literal["PutMeter", "PutSchedule"]
    sender: str
    receiver: str
    message_id: int
    soap: bool = False


class OasisFile(Strict):
    """Zipped if its name ends in .zip."""

    format: Literal["oasis"]
    series: str
    market_run: str
    value_column: str


class Highlight(Strict):
    customer: str
    charge_type: str
    at: time


class CaseEvent(Strict):
    """Opens a case under the protocol `opens`, or sends `event` to the last one."""

    opens: str = ""
    event: str = ""
    role: str
    customer: str = ""  # whose case it opens, if not the highlighted customer's
    fields: dict[str, str]


class Scene(Strict):
    """A moment after the first import. Its parts happen in the order in which they stand here."""

    at: AwareDatetime
    network: dict[str, list[list[str]]] = Field(default_factory=dict)  # the tables of a base case to add
    network_for: Literal["rights", "dispatch"] = "rights"
    samples: tuple[str, ...] = ()  # files that are left out of the first import, and imported now
    files: dict[str, list[list[str]]] = Field(default_factory=dict)  # tables to import
    scheduler: bool = False
    everyone_pays: bool = False
    case: CaseEvent | None = None
    say: str
    show: tuple[Literal["statement", "line", "invoices", "cases", "auction", "notice"], ...] = ()
    why: tuple[str, ...] = ()  # offers
    rights_auction: str = ""  # the kind, held on the demo's day, whose awards are shown
    why_bids: tuple[str, ...] = ()
    binding_in: str = ""  # the stage whose binding flowgates are shown
    reports: tuple[str, ...] = ()
    reports_at: tuple[str, ...] = ()  # shown for the highlighted interval alone


class Recipe(Strict):
    default: bool = False  # the demo that runs when no tariff is named
    day: date
    zone: str
    story: str
    highlight: Highlight
    received: AwareDatetime  # when the files are imported
    sequel: tuple[Scene, ...]
    lists: dict[str, list[list[str]]]  # tables that are written as they stand: a header, then rows
    shapes: dict[str, Shape]
    series: dict[str, Series]
    files: dict[str, Annotated[TableFile | OffersFile | EideFile | OasisFile, Field(discriminator="format")]]
