"""Units as they are written in headings, titles and cells."""

import re
from functools import lru_cache

from engine.units import ENERGY, POWER, Unit, parse_unit

_SPELLINGS = {
    **{each.lower(): each for each in ("W", "kW", "MW", "GW", "Wh", "kWh", "MWh", "GWh", "USD", "Hz", "MVAr", "kV")},
    **dict.fromkeys(("$", "us$", "dollars"), "USD"),
    "mmbtu": "MMBtu",
    "mwhr": "MWh",
    "kwhr": "kWh",
    "amw": "MW",
    "percent": "%",
    "minutes": "min",
    "mo": "month",
}


@lru_cache(maxsize=256)
def unit_named(text: str) -> Unit | None:
    """In any letter case, since no one meters milliwatts. Its spelling is the rule language's."""
    parts = re.split(r"([/-])", text.lower().replace(" per ", "/").replace(" ", ""))
    if not all(parts) or len(parts) > 9:
        return None
    try:
        unit = parse_unit("".join(_SPELLINGS.get(part, part) for part in parts))
    except ValueError:
        return None
    return unit if unit.spelling != "1" else None


def stands_for(given: Unit, wanted: Unit) -> bool:
    """Average power stands for energy over a known length of time."""
    return given == wanted or (given, wanted) == (POWER, ENERGY)


def units_in(text: str, wanted: Unit) -> set[str]:
    """The units that a title states, as "Load in kWh" does. One that follows a number is only that number's."""
    text = re.sub(
        r"\b(?:20[0-9]{2}(?:-[0-9]{2}){0,2}|[0-9]{1,2}/[0-9]{1,2}/[0-9]{2}) ", ", ", text
    )  # a date is no amount
    text = re.sub(r"(?i)\b(?:(k)ilo|(m)ega)watt(?:[ -]?(h)our)?s?\b", r"\1\2w\3", text)
    words = re.findall(r"(?<![0-9])(?<![0-9] )(?<![\w$/])[A-Za-z$][A-Za-z$/]+", text)
    units = [unit for word in words if (unit := unit_named(word)) and wanted.powers and stands_for(unit, wanted)]
    return {unit.spelling for unit in units if unit == wanted} or {unit.spelling for unit in units}
