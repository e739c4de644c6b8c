"""Ids, truths and numbers in the plain form. A cell that cannot be read is left as it is, for its consumer to name."""

import re
import unicodedata
from functools import partial

from adapters.tables.headings import Heading
from adapters.tables.numbers import in_unit, parse_written
from adapters.tables.shapes import UNIT, VALUE, Column, Holds, Shape
from adapters.tables.sheet import Body, converted
from adapters.tables.unit_names import unit_named
from engine.numbers.decimals import parse_number
from engine.problems import refuse
from engine.units import Unit

_TRUTHS = {**dict.fromkeys(("y", "1", "1.0"), "yes"), **dict.fromkeys(("n", "0", "0.0"), "no")}


def tidy_words(body: Body, shape: Shape, ids: dict[str, str]) -> None:
    for name in body.columns.keys() & shape.holding(Holds.ID):
        body.columns[name] = converted(body.columns[name], partial(_id, shape.columns[name], ids))
    for name in body.columns.keys() & shape.holding(Holds.TRUTH):
        body.columns[name] = converted(body.columns[name], lambda text: _TRUTHS.get(text.lower(), text))


def _id(column: Column, ids: dict[str, str], text: str) -> str:
    if text in ids or text in column.choices:
        return ids.get(text, text)
    # ="0701" is how an export keeps a spreadsheet from dropping the zero.
    if found := re.fullmatch(r'="([^"]*)"|([0-9]+)\.00?', text):
        text = found[2] or found[1]
    alike = [each for each in column.choices if each.lower() == unicodedata.normalize("NFKC", text).lower()]
    return alike[0] if len(alike) == 1 else ids.get(text, text)


def tidy_numbers(body: Body, shape: Shape, headings: dict[str, Heading], mark: str) -> None:
    """For any table but a series, whose values may be in several units."""
    for name in body.columns.keys() & shape.holding(Holds.NUMBER):
        wanted, stated = shape.columns[name].unit, headings[name].unit if name in headings else None
        if stated and not (stated == wanted or (wanted is None and _is_dollars(stated) and stated.size == 1)):
            raise refuse(f"{name} is headed {stated}, but must be in {wanted or 'dollars'}", body.header)
        body.columns[name] = converted(body.columns[name], partial(_number, shape, wanted, stated, mark))


def _number(shape: Shape, wanted: Unit | None, stated: Unit | None, mark: str, text: str) -> str:
    found = parse_written(text, mark)
    if not found or parse_number(found.text) is None:
        return _unread(text)
    unit = found.unit or stated
    if wanted is None:
        return found.text if not unit or (_is_dollars(unit) and unit.size == 1) else text
    if found.in_dollars and not _is_dollars(wanted):
        return text
    if not unit:
        return found.text
    return in_unit(found.text, unit, wanted) or (f"{found.text} {unit}" if shape.declared else text)


def tidy_values(body: Body, wanted: Unit, mark: str) -> None:
    """A series' values, with any unit written beside one moved to the column `unit`."""
    texts = body.columns[VALUE]
    numbers = converted(texts, partial(parse_written, mark=mark))
    values = [
        each.text if each and (_is_dollars(wanted) or not each.in_dollars) else _unread(text)
        for each, text in zip(numbers, texts, strict=True)
    ]
    if UNIT in body.columns:
        body.columns[UNIT] = converted(body.columns[UNIT], lambda text: str(unit_named(text) or text))
    for row, each in enumerate(numbers):
        if each and each.unit:
            units = body.columns.get(UNIT) or body.columns.setdefault(UNIT, [""] * len(values))
            if units[row] in ("", each.unit.spelling):
                units[row] = each.unit.spelling
            else:
                values[row] = f"{texts[row]} in a column of {units[row]}"
    body.columns[VALUE] = values


def _unread(text: str) -> str:
    """Where the decimal mark is a comma, 12.5 must not pass for a number further on."""
    return f"{text} (with a decimal point)" if parse_number(text) is not None else text


def _is_dollars(unit: Unit) -> bool:
    return ("USD", 1) in unit.powers
