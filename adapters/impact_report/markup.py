"""Elements, and money as the report words it."""

import re
from xml.etree.ElementTree import Element

from engine.numbers.decimals import show_money

_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def tag(name: str, /, *content: Element | str, **attributes: str) -> Element:
    """Text must come before any elements. `kind` is the attribute `class`."""
    element = Element(name, {"class" if key == "kind" else key: value for key, value in attributes.items()})
    element.text = _UNPRINTABLE.sub("?", "".join(each for each in content if isinstance(each, str)))
    element.extend(each for each in content if not isinstance(each, str))
    return element


def signed(cents: int) -> str:
    return f"{'+' * (cents > 0)}{show_money(cents)}"


def direction(cents: int) -> str:
    return "more" if cents > 0 else "less"
