"""A lower limit on what a packed file may unpack to, for files from people who share the machine."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

CELL_BYTES = 10  # about what a cell takes in CSV
_BYTES: ContextVar[int | None] = ContextVar("bytes", default=None)


@contextmanager
def unpacking_within(size: int) -> Iterator[None]:
    before = _BYTES.set(size)
    try:
        yield
    finally:
        _BYTES.reset(before)


def allowed(most: int, bytes_each: int = 1) -> int:
    size = _BYTES.get()
    return most if size is None else min(most, size // bytes_each)
