"""The two channels of a meter, netted."""

from collections import defaultdict
from collections.abc import Iterable
from decimal import Context, Decimal
from typing import NamedTuple

import polars as pl

from adapters.tables.sheet import refuse_rows
from engine.intake.feed import FEED_COLUMNS, Feed
from engine.numbers.decimals import parse_number
from engine.problems import Place, refuse

KIND = "MeterFile"
_EXACT = Context(prec=400)


class Reading(NamedTuple):
    account: str
    start: int
    seconds: int
    delivered: bool  # to the site, as load is; otherwise received from it
    value: str  # blank if it is missing
    power_of_ten: int  # that makes it MWh
    line: int


def net_feed(file: str, readings: Iterable[Reading], notes: tuple[str, ...], notices: tuple[str, ...]) -> Feed:
    """An interval that lacks one of its meter's channels is missing, since that channel is not known to be zero."""
    faults: list[tuple[int, str]] = []
    channels: dict[str, set[bool]] = defaultdict(set)
    intervals: dict[tuple[str, int, int], dict[bool, tuple[Decimal, int]]] = {}
    first_lines: dict[tuple[str, int, int], int] = {}
    for each in readings:
        channels[each.account].add(each.delivered)
        its = intervals.setdefault(each[:3], {})
        first_lines.setdefault(each[:3], each.line)
        if each.value and parse_number(each.value) is None:
            faults.append((each.line, f"{each.value[:60]!r} is not a number"))
        elif each.value:
            mwh = Decimal(each.value).scaleb(each.power_of_ten, _EXACT)
            if (other := its.setdefault(each.delivered, (mwh, each.line)))[0] != mwh:
                faults.append((each.line, f"{each.account} has another value for this interval on line {other[1]}"))
    refuse_rows(file, faults)
    rows, missing = [], []
    for key, its in intervals.items():
        if its.keys() == channels[key[0]]:
            taken, given = (its[side][0] if side in its else Decimal(0) for side in (True, False))
            rows.append((*key, f"{_EXACT.subtract(taken, given):f}", "MWh", first_lines[key]))
        else:
            missing.append(first_lines[key])
    if not rows:
        raise refuse("there are no whole readings", Place(file))
    if missing:
        cause = f"intervals that are blank or lack a channel are missing ({len(missing):,} in all)"
        notices += (f"{Place(file, min(missing))}: {cause}",)
    table = pl.DataFrame(rows, schema={"account": pl.String, **FEED_COLUMNS}, orient="row")
    return Feed(file, KIND, ("account",), table, notes=notes, notices=notices)
