"""Validating an element that a message repeats: its markup once, and after that only its texts."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from xmlschema.exceptions import XMLSchemaKeyError

from adapters.safe_xml import Element

MOST_SHAPES = 1000

_Check = Callable[[str], bool]
_Shape = tuple[object, ...]
_DECIMAL = "{http://www.w3.org/2001/XMLSchema}decimal"
_PLAIN_DECIMALS = re.compile(r"(?:-?+[0-9]{1,18}+(?:\.[0-9]{1,18}+)?+<)++")


class Repeated:
    def __init__(self, schema: Any, route: list[str]) -> None:
        self._declaration = _repeatable(schema, route)
        self._checks: dict[_Shape, list[_Check]] = {}

    def declares(self, element: Element) -> bool:
        """Whether the element can be judged apart from the rest of its message."""
        return self._declaration is not None and element.tag == self._declaration.name

    def is_valid(self, element: Element) -> bool:
        if not self.declares(element):
            return False
        shape, texts = _dissect(element)
        checks = self._checks.get(shape)
        if checks and all(check(text) for check, text in zip(checks, texts, strict=True)):
            return True
        declared: dict[Element, Any] = {}
        with suppress(XMLSchemaKeyError, OverflowError):  # validating the whole message reports these
            if self._declaration.is_valid(element, namespaces=prefixes(element), extra_validator=declared.__setitem__):
                if not checks and len(self._checks) < MOST_SHAPES:
                    self._checks[shape] = _text_checks(element, declared)
                return True
        return False

    def allows(self, model: Element, texts: Iterable[tuple[Element, list[str]]]) -> bool:
        """Whether a valid element is sure to stay so with any of these texts in these leaves."""
        if not (checks := self._checks.get(_dissect(model)[0])):
            return False
        of_text, place = {}, 0
        for element in model.iter():
            of_text[element] = checks[place]
            place += 1 + len(element.attrib)
        return all(_all_pass(of_text[leaf], column) for leaf, column in texts)


@dataclass(frozen=True)
class _Decimals:
    """Values seldom repeat, and the usual spelling needs no second opinion."""

    otherwise: _Check

    def __call__(self, text: str) -> bool:
        return ("<" not in text and _PLAIN_DECIMALS.fullmatch(f"{text}<") is not None) or self.otherwise(text)


def _all_pass(check: _Check, texts: list[str]) -> bool:
    """No text has a `<`."""
    if isinstance(check, _Decimals) and _PLAIN_DECIMALS.fullmatch("<".join(texts) + "<"):
        return True
    return all(map(check, set(texts)))


def _repeatable(schema: Any, route: list[str]) -> Any:
    """The element's declaration, if the schema cares neither how many there are nor how they relate to each other."""
    declaration, candidates = None, list(schema.maps.elements.values())
    for name in route:
        found = [each for each in candidates if each.local_name == name]
        if len(found) != 1 or found[0].identities:
            return None
        declaration = found[0]
        candidates = list(declaration)
    return declaration if declaration is not None and declaration.occurs in ((0, None), (1, None)) else None


def prefixes(element: Element) -> dict[str, str]:
    """An envelope may declare the prefix of an xsi:type, and xmlschema does not look that far up."""
    return {prefix or "": uri for prefix, uri in element.nsmap.items()}


def _dissect(whole: Element) -> tuple[_Shape, list[str]]:
    """An element's markup, and the texts in it. Two with the same markup can differ in validity only by their texts."""
    shape: list[object] = []
    texts: list[str] = []
    for element in whole.iter():
        shape += (element.tag, len(element), *element.keys())
        texts += (element.text or "", *map(str, element.values()))
        if element is not whole and element.tail:
            shape.append(element.tail)
    return tuple(shape), texts


def _text_checks(whole: Element, declared: dict[Element, Any]) -> list[_Check]:
    """For each text that `_dissect` finds in a valid element, a test of what else may stand there."""
    checks: list[_Check] = []
    for element in whole.iter():
        declaration = declared.get(element)
        if any("XMLSchema-instance" in str(name) for name in element.attrib):
            declaration = None  # xsi:type and xsi:nil override it
        checks.append(_check_for(declaration, element.text or ""))
        for name, text in element.items():
            checks.append(_check_for(None if declaration is None else declaration.attributes.get(name), str(text)))
    return checks


def _check_for(declaration: Any, valid_text: str) -> _Check:
    if declaration is None or declaration.fixed is not None or not declaration.type.is_simple():
        return lambda text: text == valid_text

    @lru_cache(maxsize=20_000)
    def check(text: str) -> bool:
        with suppress(OverflowError):
            return bool(declaration.type.text_is_valid(text))
        return False

    return _Decimals(check) if declaration.type.name == _DECIMAL else check
