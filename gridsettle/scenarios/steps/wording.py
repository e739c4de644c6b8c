"""Declares steps to pytest-bdd, and keeps examples of each to offer for a step that matches none."""

import re
from collections.abc import Callable
from difflib import SequenceMatcher
from typing import Literal, TypeVar

from pytest_bdd import parsers, step

Action = TypeVar("Action", bound=Callable[..., None])

EXAMPLES: dict[str, str] = {}  # each with the name of its module


def worded(keyword: Literal["given", "when", "then"], pattern: str, *examples: str) -> Callable[[Action], Action]:
    def declare(action: Action) -> Action:
        EXAMPLES.update({f"{keyword.title()} {example}": action.__module__ for example in examples})
        # pytest-bdd plants its fixture in the module that many frames up, which must be the action's own.
        step(parsers.re(pattern), keyword, stacklevel=2)(action)
        return action

    return declare


def nearest(keyword: str, text: str) -> str:
    shape = _shape(f"{keyword} {text}")
    return max(EXAMPLES, key=lambda example: SequenceMatcher(None, shape, _shape(example)).ratio())


def _shape(text: str) -> str:
    """The wording without the names and numbers, which differ in any case."""
    return re.sub(r"[0-9][0-9.,-]*", "0", re.sub(r'"[^"]*"', '""', text)).lower()
