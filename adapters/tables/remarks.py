"""The time zones that a title or a note states in free text."""

import re
from collections.abc import Iterable
from datetime import tzinfo

from adapters.tables.zones import zone_named

_REGION = r"(?:pacific|mountain|central|eastern|arizona)"
_PAIR = r"[PMCE][SD]T ?/ ?[PMCE][SD]T"
_OFFSET = r"(?: ?[+-][0-9]{1,2}(?::?[0-9]{2})?(?![0-9/]))?"
_WORDS = rf"{_PAIR}|[A-Za-z_/]+(?: (?:standard|daylight|prevailing))?{_OFFSET}"
_LABEL = r"\btime ?zone\b|\btz\b"
_STATEMENTS = re.compile(
    rf"(?:{_LABEL}|\btimes|\bhours)(?: is| are)?(?: in)?\W+({_WORDS})"
    rf"|\(([PMCE][SDP]T|(?:{_WORDS}) time)\)"
    rf"|\b({_REGION}(?: (?:standard|daylight|prevailing))? time|(?-i:{_PAIR}|(?:UTC|GMT){_OFFSET}|[PM][SDP]T))\b",
    re.IGNORECASE,
)
# Windows puts the winter offset before a zone's name, though the zone follows the clock.
_WINDOWS = re.compile(rf"\((?:UTC|GMT) ?[+-][0-9:]+\) ?(?={_REGION})", re.IGNORECASE)
# As in "Printed 6/4/2024 08:00 (UTC)", where the zone is only that time's.
_OF_ONE_TIME = re.compile(
    r"(?:(?<![-+0-9:])[0-9]{1,2}:[0-9]{2}(?::[0-9]{2}(?:\.[0-9]+)?)?(?: ?[AP]M)? ?\(?"
    r"|\b(?:generated|printed|exported|created|downloaded|updated|run)(?:[^a-z]|\b(?:on|at|date|time)\b){1,40}?)"
    rf"(?:{_REGION}(?: \w+)? time|(?:UTC|GMT){_OFFSET}|[PMCE][SDP]T)\b",
    re.IGNORECASE,
)


def zones_in(texts: Iterable[str]) -> list[tzinfo]:
    zones: list[tzinfo] = []
    for text in texts:
        rest = _OF_ONE_TIME.sub("", _WINDOWS.sub("", text))
        while found := _STATEMENTS.search(rest):
            zone = zone_named(found[1] or found[2] or found[3])
            zones += [zone] if zone and zone not in zones else []
            rest = rest[found.end() if zone else found.start() + 1 :]
    return zones


def column_zones(cells: Iterable[str]) -> list[tzinfo]:
    """The zones in a column that holds nothing else. MT or Central alone could as well be a place."""
    texts = sorted(set(cells) - {""})
    is_zones = all(re.fullmatch(r"UTC.*|GMT.*|[PMCE][SDP]T|(?:America|US)/.+", text) for text in texts)
    return [zone for text in texts if (zone := zone_named(text))] if is_zones else []


def unknown_zone(texts: Iterable[str]) -> str:
    """The first of the texts that sets out to name a zone, and names none that is known."""
    labelled = (text for text in texts if re.search(rf"(?i)(?:{_LABEL})\W+(?!local|prevailing)\w", text))
    return next((text for text in labelled if not zones_in([text])), "")
