"""Text with formulas in braces."""

import re
from collections.abc import Callable
from functools import partial

from engine.formula.nodes import Node
from engine.formula.parser import Formula
from engine.problems import Place, all_of, refuse

Template = tuple[str | Node, ...]  # words, with the formulas that stood in braces between them


def read_template(text: str, locate: Callable[[int, int], Place], check: Callable[[Formula], Node]) -> Template:
    """It is cut up here, once, so nothing that a user later writes in a value can be taken for a formula."""

    def piece(found: re.Match[str]) -> str | Node:
        if found["formula"]:
            offset = found.start("formula")
            return check(Formula(found["formula"], lambda start, end: locate(offset + start, offset + end)))
        if found["words"]:
            return found["words"]
        raise refuse("braces must come in pairs, around a formula", locate(*found.span()))

    pieces = re.finditer(r"\{(?P<formula>[^{}]+)\}|(?P<words>[^{}]+)|[{}]", text)
    return tuple(all_of(*(partial(piece, found) for found in pieces)))
