"""Validation against a profile's XSD, without holding a long message in memory.

xmlschema needs a tree, and takes over 100 microseconds a quantity. So each quantity is checked as it streams past, and
those that pass leave the tree. What is left, with every faulty quantity, is validated whole at the end.
"""

import re
import warnings
from functools import lru_cache
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import ParseError

import xmlschema
from xmlschema.exceptions import XMLSchemaKeyError, XMLSchemaWarning

from adapters.eide.faults import Faults, quoted
from adapters.eide.profiles import Profile
from adapters.eide.repeated import Repeated, prefixes
from adapters.safe_xml import Element, line_of, local_name, text_of
from engine.problems import Place, refuse

MOST_FAULTY = 500


class Validation:
    def __init__(
        self, profile: Profile, xsd: Path, to_account: list[str], to_quantity: list[str], faults: Faults
    ) -> None:
        """The routes are local names, from the method's element down."""
        is_built_in = profile.settings.xsd == "built-in"
        self._schema: Any = (_compile_once if is_built_in else _compile)(xsd, profile.xsd_place)
        self._name, self._faults = xsd.name, faults
        self.quantities = Repeated(self._schema, to_quantity)
        # Another schema may relate one account's parts to each other, or to another account's.
        self.accounts = Repeated(self._schema, to_account if is_built_in else [])
        self._faulty = 0

    def is_done_with(self, quantity: Element) -> bool:
        """Whether the quantity can leave the tree without changing the verdict on the message."""
        if not self.quantities.declares(quantity):
            return False
        if self._faulty >= MOST_FAULTY or self.quantities.is_valid(quantity):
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
            errors = list(self._schema.iter_errors(message, namespaces=prefixes(message), validation_hook=note))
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


_compile_once = lru_cache(maxsize=8)(_compile)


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
