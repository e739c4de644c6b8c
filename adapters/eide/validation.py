"""Validation against a profile's XSD, without holding a long message in memory.

xmlschema needs a tree, and takes over 100 microseconds a quantity. So each quantity is checked as it streams past, and
those that pass leave the tree. What is left, with every faulty quantity, is validated whole at the end.
"""

import re
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import ParseError

import xmlschema
from xmlschema.exceptions import XMLSchemaKeyError, XMLSchemaWarning

from adapters.eide.faults import Faults, quoted
from adapters.safe_xml import Element, line_of, local_name, text_of
from engine.problems import Place, refuse

MOST_FAULTY = 500
MOST_SHAPES = 1000

_Check = Callable[[str], bool]
_Shape = tuple[object, ...]


class Validation:
    def __init__(self, xsd: Path, named_at: Place, route: list[str], faults: Faults) -> None:
        """`route` is the local names from the method's element down to a quantity."""
        self._schema: Any = _compile(xsd, named_at)
        self._name, self._faults = xsd.name, faults
        self._declaration = _repeatable(self._schema, route)
        self._checks: dict[_Shape, list[_Check]] = {}
        self._faulty = 0

    def is_done_with(self, quantity: Element) -> bool:
        """Whether the quantity can leave the tree without changing the verdict on the message."""
        if self._declaration is None or quantity.tag != self._declaration.name:
            return False
        if self._faulty >= MOST_FAULTY:
            return True
        shape, texts = _dissect(quantity)
        checks = self._checks.get(shape)
        if checks and all(check(text) for check, text in zip(checks, texts, strict=True)):
            return True
        declared: dict[Element, Any] = {}
        with suppress(XMLSchemaKeyError, OverflowError):  # `finish` reports these
            if self._declaration.is_valid(
                quantity, namespaces=_prefixes(quantity), extra_validator=declared.__setitem__
            ):
                if not checks and len(self._checks) < MOST_SHAPES:
                    self._checks[shape] = _text_checks(quantity, declared)
                return True
        self._faulty += 1
        if self._faulty == MOST_FAULTY:
            cause = f"after {MOST_FAULTY} faulty quantities, the rest were not checked against the schema"
            self._faults.add("stopped", line_of(quantity), cause)
        return False

    def finish(self, message: Element) -> None:
        if message.tag not in self._schema.maps.elements:
            self._faults.add("undeclared", message, f"{self._name} does not declare {local_name(message)}")
            return
        reached = [message]

        def note(element: Element, _: object) -> bool:
            reached[0] = element
            return False

        try:
            errors = list(self._schema.iter_errors(message, namespaces=_prefixes(message), validation_hook=note))
        except XMLSchemaKeyError as unknown:  # xmlschema raises these two faults, where it yields the others
            cause = f"an xsi:type at or after this line is not in {self._name}: {unknown.args[0]}"
            self._faults.add("type", line_of(reached[0]), cause)
            return
        except OverflowError:
            self._faults.add(
                "overflow", line_of(reached[0]), "a time or a number at or after this line is out of range"
            )
            return
        for error in errors:
            element = message if error.elem is None else error.elem
            if element not in self._faults.blamed:
                stray = getattr(error, "invalid_child", None)
                kind = f"{type(error).__name__} {element.tag}"
                line = line_of(element if stray is None else stray)
                self._faults.add(kind, line, _cause(error, element, stray), f"The schema is {self._name}.")


def _compile(xsd: Path, named_at: Place) -> xmlschema.XMLSchemaBase:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error", XMLSchemaWarning)  # a failed include would otherwise pass with a warning
            return xmlschema.XMLSchema(str(xsd), base_url=str(xsd.parent), allow="sandbox", defuse="always")
    except (xmlschema.XMLSchemaException, XMLSchemaWarning, ParseError, OSError, ValueError, RecursionError) as error:
        reason = str(getattr(error, "message", error)).strip().partition("\n")[0]
        hint = "It must be XML Schema 1.0, and include or import only files in its own folder or below."
        raise refuse(f"{xsd.name} cannot be used as a schema: {reason}", named_at, hint) from None


def _repeatable(schema: Any, route: list[str]) -> Any:
    """The quantity's declaration, if the schema cares neither how many there are nor how they relate to each other."""
    declaration, candidates = None, list(schema.maps.elements.values())
    for name in route:
        found = [each for each in candidates if each.local_name == name]
        if len(found) != 1 or found[0].identities:
            return None
        declaration = found[0]
        candidates = list(declaration)
    return declaration if declaration is not None and declaration.occurs in ((0, None), (1, None)) else None


def _prefixes(element: Element) -> dict[str, str]:
    """An envelope may declare the prefix of an xsi:type, and xmlschema does not look that far up."""
    return {prefix or "": uri for prefix, uri in element.nsmap.items()}


def _dissect(quantity: Element) -> tuple[_Shape, list[str]]:
    """A quantity's markup, and the texts in it. Two with the same markup can differ in validity only by their texts."""
    shape: list[object] = []
    texts: list[str] = []
    for element in quantity.iter():
        shape += (element.tag, len(element), *element.keys())
        texts += (element.text or "", *map(str, element.values()))
        if element is not quantity and element.tail:
            shape.append(element.tail)
    return tuple(shape), texts


def _text_checks(quantity: Element, declared: dict[Element, Any]) -> list[_Check]:
    """For each text that `_dissect` finds in a valid quantity, a test of what else may stand there."""
    checks: list[_Check] = []
    for element in quantity.iter():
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

    return check


def _cause(error: Any, element: Element, stray: Element | None) -> str:
    name = local_name(element)
    if isinstance(error, xmlschema.XMLSchemaChildrenValidationError):
        expected = " or ".join(each.local_name for each in error.expected or () if each.local_name)
        if stray is None:
            return f"{name} has no {expected}" if expected else f"{name} is incomplete"
        foreign = " in that namespace" if stray.tag != element.tag.removesuffix(name) + local_name(stray) else ""
        return f"{name} cannot hold {local_name(stray)}{foreign} here" + (f"; expected {expected}" if expected else "")
    reason = re.sub(r"\{[^{}]*:[^{}]*\}", "", error.reason or error.message).partition("\n")[0][:200]
    return f"{name} {quoted(text_of(element))}: {reason}" if text_of(element) else f"{name}: {reason}"
