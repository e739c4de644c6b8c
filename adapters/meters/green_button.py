"""Green Button (ESPI) interval data: an Atom feed whose entries name each other by links."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from adapters.meters.channels import Reading, net_feed
from adapters.safe_xml import Element, is_markup, line_of, local_name, opening, stream, text_of
from engine.intake.feed import Feed
from engine.problems import Place, refuse

_WATT_HOURS, _DELTA = "72", "4"
_FORWARD, _NET, _REVERSE = "1", "4", "19"
_KINDS = ("UsagePoint", "MeterReading", "ReadingType", "IntervalBlock")


@dataclass
class _Entry:
    kind: str
    line: int
    title: str
    links: dict[str, list[str]]
    fields: dict[str, str] = field(default_factory=dict)
    readings: list[tuple[int, int, str, int]] = field(default_factory=list)

    @property
    def address(self) -> str:
        return self.links.get("self", [""])[0]


def recognises(head: bytes) -> bool:
    text = opening(head)
    return is_markup(text) and ("naesb.org/espi" in text or bool(re.search(r"<(\w+:)?feed\b", text)))


def read(
    name: str, content: bytes, accounts: Mapping[str, str], *, only: str = "", reverse: bool = False
) -> list[Feed]:
    """A meter is named by its UsagePoint's title, unless `accounts` renames it or it is the `only` one."""
    entries: dict[str, list[_Entry]] = {kind: [] for kind in _KINDS}
    for element in stream(name, content, ["entry"]):
        if entry := _entry(name, element):
            entries[entry.kind].append(entry)
        element.clear()
    readings: list[Reading] = []
    nets: list[Reading] = []
    notices: list[str] = []
    points: dict[str, str] = {}
    for block in entries["IntervalBlock"]:
        meter = _holder(block, entries["MeterReading"])
        kind, point = _reading_type(meter, entries["ReadingType"]), _holder(meter or block, entries["UsagePoint"])
        if not kind or (not point and (entries["UsagePoint"] or not only)):
            lacking = "UsagePoint" if kind else "ReadingType"
            raise refuse(f"no link says which {lacking} this IntervalBlock has", Place(name, block.line))
        if kind.fields.get("uom") != _WATT_HOURS or kind.fields.get("accumulationBehaviour", _DELTA) != _DELTA:
            cause = f"readings of uom {kind.fields.get('uom')} are not Wh used in each interval, and were passed over"
            notices.append(f"{Place(name, kind.line)}: {cause}")
            continue
        title = (point.title or point.address) if point else ""
        if point and points.setdefault(only or title, point.address) != point.address:
            cause = f"there is more than one UsagePoint that would be {only or title}"
            raise refuse(cause, Place(name, point.line), "Give each a title of its own.")
        its = nets if kind.fields.get("flowDirection") == _NET else readings
        its += _readings(name, block, kind, only or accounts.get(title, title), reverse)
    # A net channel has had what was received taken off already.
    netted = {each.account for each in nets}
    for account in sorted(netted & {each.account for each in readings}):
        notices.append(f"{name}: {account} has a net channel, so its other channels were passed over")
    readings = [*nets, *(each for each in readings if each.account not in netted)]
    if not readings:
        raise refuse("there is no IntervalReading of energy in Wh (uom 72)", Place(name))
    return [net_feed(name, readings, ("Green Button data",), tuple(dict.fromkeys(notices)))]


def _readings(name: str, block: _Entry, kind: _Entry, account: str, reverse: bool) -> Iterator[Reading]:
    direction, power = kind.fields.get("flowDirection", _FORWARD), kind.fields.get("powerOfTenMultiplier", "0")
    if direction not in (_FORWARD, _NET, _REVERSE):
        raise refuse(f"flowDirection {direction} is not forward (1), net (4) or reverse (19)", Place(name, kind.line))
    if not re.fullmatch("[+-]?1?[0-9]", power):
        raise refuse(f"powerOfTenMultiplier {power[:60]!r} is not a small whole number", Place(name, kind.line))
    for start, seconds, value, line in block.readings:
        yield Reading(account, start, seconds, (direction == _REVERSE) == reverse, value, int(power) - 6, line)


def _entry(name: str, element: Element) -> _Entry | None:
    contents = [each for each in element.findall("{*}content/*") if local_name(each) in _KINDS]
    if not contents:
        return None
    links: dict[str, list[str]] = {}
    for link in element.findall("{*}link"):
        links.setdefault(link.get("rel", ""), []).append(link.get("href", "").rstrip("/"))
    entry = _Entry(local_name(contents[0]), line_of(contents[0]), (element.findtext("{*}title") or "").strip(), links)
    entry.fields = {local_name(each): text_of(each) for each in contents[0]}
    for reading in element.iterdescendants("{*}IntervalReading"):
        start, seconds = (_whole(name, reading, part) for part in ("start", "duration"))
        entry.readings.append((start, seconds, (reading.findtext("{*}value") or "").strip(), line_of(reading)))
    return entry


def _whole(name: str, reading: Element, part: str) -> int:
    text = (reading.findtext(f"{{*}}timePeriod/{{*}}{part}") or "").strip()
    if not re.fullmatch("[0-9]{1,11}", text):
        raise refuse(f"timePeriod/{part} is {text[:60]!r}, not a number of seconds", Place(name, line_of(reading)))
    return int(text)


def _holder(entry: _Entry, candidates: list[_Entry]) -> _Entry | None:
    """The one that links to the entry's collection, or whose address the entry's own goes on from."""
    own = [entry.address, *entry.links.get("up", ())]
    found = [
        each
        for each in candidates
        if {*own} & {*each.links.get("related", ())} - {""} or any(its.startswith(f"{each.address}/") for its in own)
    ]
    return _only(found or candidates)


def _reading_type(meter: _Entry | None, kinds: list[_Entry]) -> _Entry | None:
    return _only([each for each in kinds if meter and each.address in meter.links.get("related", ())] or kinds)


def _only(entries: list[_Entry]) -> _Entry | None:
    """Some feeds repeat an entry before each block."""
    alike = all((each.address, each.fields) == (entries[0].address, entries[0].fields) for each in entries)
    return entries[0] if entries and alike and (len(entries) == 1 or entries[0].address) else None
