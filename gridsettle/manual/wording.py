"""The values of a rule's keys as HTML, whatever their shape. So a new section of the rules needs no code here."""

import re
from collections.abc import Collection, Iterator, Mapping
from datetime import date
from typing import Any

from markupsafe import Markup

from engine.formula.parser import KEYWORDS
from gridsettle.manual.catalogue import Catalogue, Period, Rule, Written
from gridsettle.manual.markup import badge, facts, joined, table, tag

_PROSE = ("title", "description", "source", "text")
_LITERAL = ("one_of", "members", "default", "of", "every", "unit", "type", "visible")
_TOKEN = re.compile(r"""("[^"]*"|'[^']*'|\.?\b\w+)""")  # text in quotes, an attribute, or a word
_LABELS = {"to": "Billed to", "by": "For each"}


class Wording:
    """For the keys of one rule. A name is a link if the rule really uses what it names."""

    def __init__(self, catalogue: Catalogue, rule: Rule, own_names: Collection[str] = ()) -> None:
        self._day = catalogue.day
        dimensions = {rule.built.id: rule for rule in catalogue.sections["lists"]}
        dimensions |= {rule.name: rule for rule in catalogue.sections.get("dimensions", ())}
        uses = [each for each in catalogue.uses(rule) if each.name not in own_names]
        self._codes = {each.name: each for each in uses if each.section == "charge_types"}
        self._named = {name: each for name, each in dimensions.items() if name not in own_names and each is not rule}
        self._named |= {each.name: each for each in reversed(uses)}
        self._labels = _LABELS if rule.section == "charge_types" else {"by": _LABELS["by"]}

    def formula(self, text: str) -> Markup:
        text = text.strip()
        pieces = [text] if text in self._named else _TOKEN.split(text)
        return tag("code", *(self._token(piece, whole=piece == text) for piece in pieces), class_="formula")

    def keys(self, keys: Written, without: Collection[str] = ()) -> Markup:
        shown = (key for key in keys if key not in without)
        return facts((self._labels.get(key) or label(key), self.value(keys[key], key)) for key in shown)

    def value(self, value: Any, key: str = "") -> Markup:
        if value is None:
            return Markup()
        if isinstance(value, str):
            return prose(value) if key in _PROSE else tag("code", value) if key in _LITERAL else self.formula(value)
        if not value:
            return tag("span", "always" if key == "must_arrive" else "none")
        if isinstance(value, Mapping):
            return self.named(value)
        if all(isinstance(each, str) for each in value):
            return joined((self.value(each, key) for each in value), ", ")
        return tag("ol", *(tag("li", self.value(each)) for each in value))

    def named(self, items: Written) -> Markup:
        """A table if each item is a few plain keys."""
        if all(isinstance(each, Mapping) and not any(map(_is_nested, each.values())) for each in items.values()):
            columns = list(dict.fromkeys(key for each in items.values() for key in each if key not in _PROSE))
            rows = (
                [_heading(name, each), *(self.value(each.get(key), key) for key in columns)]
                for name, each in items.items()
            )
            return table(["Name", *(self._labels.get(key) or label(key) for key in columns)], rows)
        return facts(((tag("code", name), self.value(each, name)) for name, each in items.items()), "inner")

    def when(self, period: Period) -> Markup:
        return joined([days(period.first, period.last), *self.badges(period)], " ")

    def badges(self, period: Period) -> Iterator[Markup]:
        if period.last < self._day:
            yield badge("ended")
        elif self._day < period.first:
            yield badge("to come", "future")
        elif (period.first, period.last) != (date.min, date.max):
            yield badge("in force", "current")
        if is_yes(period.keys.get("placeholder")):
            yield badge("placeholder", "open")

    def _token(self, piece: str, *, whole: bool) -> object:
        if piece[:1] in ('"', "'"):
            rule = self._codes.get(piece[1:-1])
        else:
            rule = self._named.get(piece)
            rule = None if rule and rule.section == "charge_types" and not whole else rule
        if rule:
            return tag("a", piece, href=f"#{rule.anchor}", title=rule.title)
        return tag("b", piece) if piece in KEYWORDS and not whole else piece


def prose(text: str) -> Markup:
    """What stands between backticks is set as code."""
    pieces = re.split(r"`([^`]+)`", text)
    return joined(tag("code", piece) if place % 2 else piece for place, piece in enumerate(pieces))


def label(key: str) -> str:
    return key.replace("_", " ").capitalize()


def days(first: date, last: date) -> str:
    if first == date.min:
        return "All days" if last == date.max else f"Through {last}"
    return f"From {first}" + ("" if last == date.max else f" through {last}")


def is_yes(text: object) -> bool:
    return str(text).lower() in ("yes", "true", "on", "y", "t", "1")


def _heading(name: str, keys: Written) -> Markup:
    return tag("code", name) + joined(
        tag("small", prose(keys[key])) for key in _PROSE if isinstance(keys.get(key), str)
    )


def _is_nested(value: object) -> bool:
    return isinstance(value, Mapping) or (isinstance(value, list) and any(map(_is_nested, value)))
