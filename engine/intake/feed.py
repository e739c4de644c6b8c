"""What a message or report adapter hands to the engine."""

from dataclasses import dataclass
from datetime import datetime
from enum import IntEnum

import polars as pl

FEED_COLUMNS = {
    "start": pl.Int64,  # the interval's start, in seconds since 1970 UTC
    "seconds": pl.Int64,  # its length
    "value": pl.String,  # the number as written; the engine parses it, so it never passes through a float
    "unit": pl.String,  # as the rule language spells it: MWh, kWh, MW, USD/MWh
    "line": pl.UInt32,  # of the file, for messages and explanations
}


class Request(IntEnum):
    """What a row of a tag's history is. Pieces keep these numbers."""

    NEW = 0
    CHANGE = 1
    LIMIT = 2


@dataclass(frozen=True)
class Feed:
    """The readings of one message or report, before the tariff says which inputs they feed.

    `rows` holds `FEED_COLUMNS` and a text column for each of `keys`. The engine checks numbers, units, the time grid,
    ids and repeated keys, so an adapter need not.

    The rows of a tag's history also have `approved`, an instant, and `request`. They may have a `tag_code`, by which
    the tag is looked for if its whole id is not on the list.
    """

    file: str  # the file's name; for a member of an archive, "archive.zip/member.csv"
    kind: str  # what a tariff's `fed_by` names: the message's method or the report's name
    keys: tuple[str, ...]
    rows: pl.DataFrame
    issued: datetime | None = None  # when its author made it; of two values for one key, the later issue wins
    sender: str = ""
    message_id: str = ""  # unique for its sender
    notes: tuple[str, ...] = ()  # as for a table
    notices: tuple[str, ...] = ()
