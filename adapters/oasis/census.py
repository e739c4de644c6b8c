"""Counting a CSV file's bytes, to tell whether it may be parsed without looking at each line."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

import polars as pl

_BLOCK = 2**20  # bytes compared at one time, which the processor's cache can hold
_UNUSUAL = b'"\x1a\0'


@dataclass(frozen=True)
class Census:
    """It holds only once a parser has found just so many lines, none of them short of a cell."""

    lines: int
    has_blanks: bool


def presumed(content: bytes, separator: str, columns: int) -> Census | None:
    """In one pass. Blanks, quotes and, as signed bytes, those beyond ASCII all sort before the comma.

    So if whole lines account for every byte up to the comma, there are none of those, and no comma to spare.
    """
    if separator != ",":
        return None
    lines, rest = divmod(_count(content, lambda block: block <= ord(",")) + (not content.endswith(b"\n")), columns)
    return None if rest else Census(lines, has_blanks=False)


def counted(content: bytes, separator: str, columns: int) -> Census | None:
    """None if the separators do not add up, or there are quotes or the like."""
    ends = _count(content, lambda block: block == ord("\n"))
    lines = ends + (not content.endswith(b"\n"))
    if _count(content, lambda block: block == ord(separator)) != lines * (columns - 1):
        return None
    others = _count(content, lambda block: block <= ord('"')) > ends
    if others and (not content.isascii() or any(mark in content for mark in _UNUSUAL) or _has_lone_return(content)):
        return None
    return Census(lines, has_blanks=others)


def _count(content: bytes, test: Callable[[Any], Any]) -> int:
    import numpy as np  # slow to import, and most commands never need it

    codes, threads = np.frombuffer(content, np.int8), min(pl.thread_pool_size(), len(content) // _BLOCK + 1)

    def in_share(share: int) -> int:
        starts = range(share * _BLOCK, len(codes), threads * _BLOCK)
        return sum(int(np.count_nonzero(test(codes[start : start + _BLOCK]))) for start in starts)

    with ThreadPoolExecutor(threads) as pool:
        return sum(pool.map(in_share, range(threads)))


def _has_lone_return(content: bytes) -> bool:
    return b"\r" in content and content.count(b"\r") != content.count(b"\r\n")
