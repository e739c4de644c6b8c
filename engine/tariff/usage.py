"""Which versions of rules are put to use. Nothing is kept unless someone listens, as scenarios do for coverage."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

Rule = TypeVar("Rule")

_heard: ContextVar[dict[int, object] | None] = ContextVar("heard", default=None)


def used(rule: Rule) -> Rule:
    """Say that the `rule` of a version is being applied, and not just looked at."""
    if (heard := _heard.get()) is not None:
        heard[id(rule)] = rule
    return rule


@contextmanager
def listening() -> Iterator[dict[int, object]]:
    """The rules that this thread uses in the block, by identity. An outer listener does not hear them."""
    heard: dict[int, object] = {}
    token = _heard.set(heard)
    try:
        yield heard
    finally:
        _heard.reset(token)
