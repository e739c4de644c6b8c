"""Total rows and columns: left out, and used to check what is left."""

import re
from collections.abc import Sequence
from fractions import Fraction

from adapters.tables.numbers import parse_written
from adapters.tables.sheet import Body
from engine.numbers.decimals import parse_number, show_number

TOTAL = re.compile(r"(?i:(?:.* )?(?:sub-?)?totals?(?:[ :(].*)?|sum:?|average:?)")


def drop_total_rows(body: Body, numbers: Sequence[str], keys: Sequence[str], times: Sequence[str], mark: str) -> None:
    """A row labelled as a total is one if it could not be data, or if it is the sum of the rows above it.

    So a customer named Total stays.
    """
    labelled = {
        row
        for name, cells in body.columns.items()
        if (name in keys or name in times or name == next(iter(body.columns)))
        and (labels := {text for text in set(cells) if TOTAL.fullmatch(text)})
        for row, text in enumerate(cells)
        if text in labels
    }
    last = len(body.lines) - 1
    if last > 1 and (keys or times) and not any(body.columns[name][last] for name in (*keys, *times)):
        labelled.add(last)
    if not labelled:
        return
    # The columns that a row of data fills, going by the rows with no label, or else by the first.
    unsure = labelled if len(labelled) <= last else labelled - {0}
    filled = [name for name in (*keys, *times) if all(_others(body.columns[name], unsure))]
    totals, start = [], 0
    wholes = {name: _sum(_others(body.columns[name], unsure), mark) for name in numbers}
    for row in sorted(labelled):
        cells = {name: its[row] for name, its in body.columns.items()}
        stated = {name: cells[name] for name in numbers if _number(cells[name], mark) is not None}
        adds_up = bool(stated) and all(
            _agrees(text, mark, wholes[name]) or _agrees(text, mark, _sum(body.columns[name][start:row], mark))
            for name, text in stated.items()
        )
        has_label = any(TOTAL.fullmatch(text) for text in cells.values())
        no_data = not all(cells[name] for name in filled) or any(TOTAL.fullmatch(cells[name]) for name in times)
        bare = any(re.fullmatch(r"(?i)(grand |sub-?)?totals?:?", cells[name]) for name in keys)
        if (no_data and (has_label or adds_up)) or (adds_up and bare and row > 1):
            totals.append(row)
            if stated and not adds_up and "average" not in " ".join(cells.values()).lower():
                body.notice("this total is not the sum of the rows above it; only they are read", body.lines[row])
            start = row + 1
    if totals:
        shown = ", ".join(str(body.lines[row]) for row in totals[:5]) + ", …" * (len(totals) > 5)
        body.notice(f"passed over as totals: line{'s' * (len(totals) > 1)} {shown}")
        dropped = set(totals)
        body.keep([row not in dropped for row in range(last + 1)])


def drop_total_column(body: Body, across: Sequence[str], mark: str) -> None:
    for name in [name for name in body.columns if TOTAL.fullmatch(name)]:
        body.notes.append(f"the column {name} is not read")
        for row, text in enumerate(body.columns.pop(name)):
            added = _sum([body.columns[each][row] for each in across], mark)
            if _number(text, mark) is not None and "total" in name.lower() and not _agrees(text, mark, added):
                cause = f"the hours add up to {show_number(added)}, not to the {name} of {text}; only they are read"
                body.notice(cause, body.lines[row])
                break


def _others(cells: Sequence[str], labelled: set[int]) -> list[str]:
    return [text for row, text in enumerate(cells) if row not in labelled]


def _number(text: str, mark: str) -> Fraction | None:
    return parse_number(found.text) if (found := parse_written(text, mark)) else None


def _sum(cells: Sequence[str], mark: str) -> Fraction:
    return sum((_number(text, mark) or Fraction(0) for text in cells), Fraction(0))


def _agrees(stated: str, mark: str, added: Fraction) -> bool:
    """To the last digit that the total shows."""
    found = parse_written(stated, mark)
    places = len(found.text.partition(".")[2]) if found else 0
    return abs((_number(stated, mark) or 0) - added) <= Fraction(1, 2 * 10**places)
