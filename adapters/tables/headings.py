"""What each cell of a header names."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import tzinfo

from adapters.tables.shapes import END, START, UNIT, VALUE, Holds, Shape
from adapters.tables.unit_names import stands_for, unit_named
from adapters.tables.zones import zone_named
from engine.units import DAYS, ENERGY, HOURS, MONEY, MONTHS, POWER, Unit

# The parts from which an interval can be put together. No rule can spell these names.
DATE, TIME, ZONE, PART = "#date", "#time", "#zone", "#interval"
END_DATE = "#end_date"
HOUR, HOUR_ENDING, HOUR_BEGINNING = "#hour", "#hour_ending", "#hour_beginning"

_TIMES = {
    START: (
        *("start", "start time", "start date", "start date time", "interval start time", "interval beginning"),
        *("interval begin", "period start", "time start", "begin", "from"),
    ),
    END: (
        *("end", "end time", "end date", "end date time", "interval end time", "interval ending", "period end"),
        *("period ending", "time end", "time ending", "stop", "stop time", "to"),
    ),
    DATE: ("date", "day", "operating day", "operating date", "trade date", "trading date", "opr dt", "opr date"),
    TIME: ("time", "timestamp", "date time"),
    ZONE: ("time zone", "tz", "utc offset", "gmt offset"),
    PART: ("interval", "interval number", "opr interval"),
    HOUR: ("hour", "hr"),
    HOUR_ENDING: ("hour ending", "he", "hour end", "opr hr", "trade hour"),
    HOUR_BEGINNING: ("hour beginning", "hb", "hour starting", "hour start"),
}
PARTS = {role.removeprefix("#"): role for role in (DATE, TIME, PART, HOUR_ENDING, HOUR_BEGINNING)}
_ALSO_CALLED = {
    UNIT: ("units", "uom", "unit of measure"),
    "from": ("from date", "valid from", "effective from"),
    "to": ("to date", "valid to", "effective to"),
    "approved": ("approved at", "approval time", "approved time", "approval"),
}
_AMOUNTS = {MONEY: ("amount",), MONEY / ENERGY: ("price", "lmp"), ENERGY: ("reading", "energy", "quantity", "usage")}
_HOUR = re.compile(r"(?:h[eb]?|hr|hour(?: ?ending)?)?[ _.-]?([0-9]{1,2})(?::?00(?::00)?|\.0)? ?(?:a|(\*|x|r|b|dst))?")


@dataclass(frozen=True)
class Heading:
    written: str
    role: str = ""  # a column of the shape or a part of a time; blank if the cell names neither
    unit: Unit | None = None
    zone: tzinfo | None = None
    guessed: bool = False  # it goes by another name, and yields to a column with the right one


def plain(text: str) -> str:
    """Without case, spacing or punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text).casefold())


def hour_label(text: str) -> tuple[int, bool] | None:
    """The number in `HE 02`, `2X` or `02 *`, and whether it is marked as the repeated hour."""
    found = _HOUR.fullmatch(text.lower())
    return (int(found[1]), bool(found[2])) if found and int(found[1]) <= 25 else None


class Vocabulary:
    """The names that a table's columns may go by. `renamed` gives the roles that a profile assigns."""

    def __init__(self, shape: Shape, renamed: Mapping[str, str] | None = None) -> None:
        self._shape = shape
        self._renamed = {plain(written): role for written, role in (renamed or {}).items()}
        self._own = {plain(name): name for name in shape.columns}
        others = {name: (f"{name} id",) for name in shape.holding(Holds.ID)} if shape.declared else {}
        names: dict[str, tuple[str, ...]] = {**others, **{k: v for k, v in _ALSO_CALLED.items() if k in shape.columns}}
        if shape.declared and START in shape.columns:
            names |= {role: its for role, its in _TIMES.items() if role != END or END in shape.columns}
        if shape.series:
            names[VALUE] = (shape.name, *_AMOUNTS.get(shape.series.type.unit, ()))
            if shape.series.type.grain.months:
                names[DATE] += ("month",)
        self._others = {plain(name): role for role, its in names.items() for name in its}

    def read(self, cells: Sequence[str]) -> list[Heading]:
        """Where several cells could have a role, a profile's choice or the right name takes it, or else none does."""
        found = [self._heading(cell) for cell in cells]
        assigned = set(self._renamed.values())
        found = [
            replace(each, role="") if each.role in assigned and plain(each.written) not in self._renamed else each
            for each in found
        ]
        exact = {each.role for each in found if not each.guessed}
        if START in exact:  # then `to` is more likely a place than a time
            found = [Heading(each.written) if each.guessed and plain(each.written) == "to" else each for each in found]
        found = _with_dates_apart(found)
        guesses = Counter(each.role for each in found if each.guessed)
        return [
            Heading(each.written) if each.guessed and (each.role in exact or guesses[each.role] > 1) else each
            for each in found
        ]

    def score(self, cells: Sequence[str]) -> int:
        return len({self._heading(cell).role for cell in cells if len(cell) < 300} - {""})

    def annotated(self, heading: Heading, note: str) -> Heading | None:
        """The heading with a unit or a zone added, if the note is one that suits its column."""
        column, note = self._shape.columns.get(heading.role), note.strip("()[] ")
        if (column and column.holds is Holds.NUMBER) or (heading.role.startswith("#across") and self._shape.series):
            unit, wanted = unit_named(note), (column or self._shape.columns[VALUE]).unit
            if unit and wanted and self._is_short_for(unit, wanted):
                unit = wanted
            if unit in (HOURS, DAYS, MONTHS) and wanted not in (HOURS, DAYS, MONTHS):
                return None  # only a word, as in Day Ahead Price or Peak Hour
            return replace(heading, unit=unit) if unit else None
        if (column and column.holds is Holds.TIME) or heading.role in _TIMES:
            if plain(note) in ("local", "localtime", "prevailing"):
                return heading
            return replace(heading, zone=zone) if (zone := zone_named(note)) else None
        return None

    def _is_short_for(self, unit: Unit, wanted: Unit) -> bool:
        """A price is often headed only `$`, and an hour's price of capacity `$/MW`."""
        series = self._shape.series
        is_hourly = not series or series.type.grain.seconds == 3600
        per_hour = is_hourly and unit / HOURS == wanted and unit.size == wanted.size
        return ("USD", 1) in wanted.powers and (unit.spelling == "USD" or per_hour)

    def _heading(self, cell: str) -> Heading:
        if role := self._renamed.get(plain(cell)):
            notes = (self.annotated(Heading(cell, role), note) for _, note in _splits(cell))
            return next(filter(None, notes), Heading(cell, role))
        if cell in self._shape.columns:
            return Heading(cell, cell)
        for name, note in _splits(cell):
            if (named := self._named(cell, name)) and (found := self.annotated(named, note)):
                return found
        if named := self._named(cell, cell):
            return named
        wanted, unit = self._shape.columns.get(VALUE), unit_named(cell.strip("()[]"))
        if wanted and wanted.unit and unit and (stands_for(unit, wanted.unit) or unit in (POWER, ENERGY)):
            return Heading(cell, VALUE, unit, guessed=True)
        return Heading(cell)

    def _named(self, cell: str, name: str) -> Heading | None:
        if role := self._own.get(plain(name)):
            return Heading(cell, role)
        return Heading(cell, role, guessed=True) if (role := self._others.get(plain(name))) else None


def _with_dates_apart(headings: list[Heading]) -> list[Heading]:
    """Beside Start Time, a column Start Date only dates it. The same goes for ends."""
    if any(each.role == DATE for each in headings):
        return headings
    named = {plain(each.written) for each in headings if each.guessed}
    dates = [f"{edge}date" for edge in ("start", "end") if {f"{edge}date", f"{edge}time"} <= named]
    roles = dict(zip(dates, (DATE, END_DATE), strict=False))
    return [replace(each, role=roles.get(plain(each.written), each.role)) for each in headings]


def _splits(cell: str) -> Iterator[tuple[str, str]]:
    """Each way to part a cell into a name and a note, as in `value (kWh)`, `value_kwh` and `UTC time`."""
    text = " ".join(unicodedata.normalize("NFKC", cell[:300]).split())
    if found := re.fullmatch(r"([^(\[]*)[(\[]([^()\[\]]*)[)\]]", text):
        yield found[1], found[2]
    if found := re.fullmatch(r"(.*?)(?: in |[ _,]+)([^ _,]+(?:[ _]per[ _][^ _,]+)?)", text):
        yield found[1], found[2].replace("_", " ")
    if found := re.fullmatch(r"([^ _]+)[ _](.*)", text):
        yield found[2], found[1]
