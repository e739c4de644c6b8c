"""Keeping memory flat over many days."""

import gc
from time import process_time

WORK_SECONDS = 2  # between collections, each of which takes about a tenth of a second

_last = process_time()


def free_past_days() -> None:
    """A day's tables hang on reference cycles. Python collects those by count and not by size, so far too seldom."""
    global _last
    if process_time() - _last >= WORK_SECONDS:
        gc.collect()
        _last = process_time()
    else:
        gc.collect(1)  # which is quick, and enough under the command line's high threshold
