"""Clock times to instants, with the repeated hour told by the order of the rows."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from datetime import datetime, timedelta, tzinfo
from functools import lru_cache
from itertools import pairwise

from adapters.tables.stamps import Stamp

Faults = list[tuple[int, str]]  # each row's position, and the cause
_SECOND = timedelta(seconds=1)


@lru_cache(maxsize=1 << 16)
def instants_at(clock: datetime, zone: tzinfo, *, closing: bool = False) -> tuple[int, ...]:
    """None for a time that the clocks skipped, and two for one that they showed twice.

    A `closing` time is read on the clock of the interval that it ends, so that 02:00 is what comes twice.
    """
    if closing:
        return tuple(each + 1 for each in instants_at(clock - _SECOND, zone))
    first, second = (int(clock.replace(tzinfo=zone, fold=fold).timestamp()) for fold in (0, 1))
    return (first,) if first == second else (first, second) if first < second else ()


def starts_in_order(
    stamps: Sequence[Stamp | None], zone: tzinfo, keys: Sequence[Hashable], values: Sequence[str], *, closing: bool
) -> tuple[list[int | None], Faults]:
    options = {each: instants_at(each.clock, each.zone or zone, closing=closing) for each in set(stamps) if each}
    choices = [options[each] if each else None for each in stamps]
    instants = [each[0] if each and len(each) == 1 else None for each in choices]
    faults: Faults = []
    doubtful: dict[tuple[Hashable, object], list[int]] = defaultdict(list)
    if any(len(each) != 1 for each in options.values()):
        for row, (stamp, its) in enumerate(zip(stamps, choices, strict=True)):
            if stamp and not its:
                faults.append((row, f"{_shown(stamp)} never was: the clocks went forward over it"))
            elif stamp and its and len(its) == 2:
                doubtful[keys[row], stamp.clock.date()].append(row)
    if not doubtful:
        return instants, faults
    sure: dict[Hashable, list[int]] = defaultdict(list)
    for key, instant in zip(keys, instants, strict=True):
        if instant is not None:
            sure[key].append(instant)
    for (key, _), rows in doubtful.items():
        earlier = {row: (choices[row] or (0,))[0] for row in rows}
        near = list(dict.fromkeys(each for each in sure[key] if abs(each - earlier[rows[0]]) < 86400))
        ordered = rows if near == sorted(near) else rows[::-1] if near == sorted(near, reverse=True) else None
        folds = _folds(ordered, earlier, values) if ordered else {}
        for row in rows:
            if row in folds:
                instants[row] = (choices[row] or ())[folds[row]]
            elif stamp := stamps[row]:
                why = "the rows are not in order of time" if ordered is None else "the order of the rows does not tell"
                faults.append((row, f"{_shown(stamp)} came twice that day, and {why} which this is"))
    return instants, faults


def ends_in_order(
    stamps: Sequence[Stamp | None], zone: tzinfo, keys: Sequence[Hashable], values: Sequence[str]
) -> tuple[list[int | None], Faults]:
    """Files differ on which clock an end is read on. The one that gives each row a time of its own is taken."""
    if all(
        len(_either_clock(each, zone)) == 1 == len(instants_at(each.clock, each.zone or zone))
        for each in set(stamps)
        if each
    ):
        return starts_in_order(stamps, zone, keys, values, closing=False)
    readings = [starts_in_order(stamps, zone, keys, values, closing=closing) for closing in (False, True)]
    return min(readings, key=lambda each: (len(each[1]), -len(set(zip(keys, each[0], strict=True)))))


def end_after(start: int, end: Stamp, zone: tzinfo) -> int | None:
    found = _either_clock(end, zone)
    return min((each for each in found if each > start), default=max(found, default=None))


def _either_clock(stamp: Stamp, zone: tzinfo) -> set[int]:
    return {each for closing in (False, True) for each in instants_at(stamp.clock, stamp.zone or zone, closing=closing)}


def _folds(rows: Sequence[int], earlier: dict[int, int], values: Sequence[str]) -> dict[int, int]:
    """For the rows of one key in the repeated hour: 0 for the first time round, 1 for the second, if it can be told."""
    same: dict[int, list[int]] = defaultdict(list)
    for row in rows:
        same[earlier[row]].append(row)
    turns = [place for place, (one, other) in enumerate(pairwise(rows), 1) if earlier[other] < earlier[one]]
    if len(turns) == 1:
        return {row: int(place >= turns[0]) for place, row in enumerate(rows)}
    folds: dict[int, int] = {}
    for its in same.values():
        given = list(dict.fromkeys(values[row] for row in its))
        if len(given) == 2:  # any further rows are copies
            folds |= {row: given.index(values[row]) for row in its}
        elif len(given) == 1 and len(its) > 1:
            folds |= {row: min(place, 1) for place, row in enumerate(its)}
    return folds


def _shown(stamp: Stamp) -> str:
    return f"{stamp.clock:%Y-%m-%d %H:%M}"
