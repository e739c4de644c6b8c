"""Numbers as accountants and spreadsheets write them, to plain decimals."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from decimal import Context, Decimal
from typing import NamedTuple

from adapters.tables.sheet import Body
from adapters.tables.unit_names import unit_named
from engine.numbers.decimals import parse_number
from engine.problems import Place, refuse
from engine.units import Unit

PLAIN = r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,2})?"
POINT, COMMA = ".", ","

_PLAIN = re.compile(PLAIN)
_WRITTEN = re.compile(
    r"(?P<before>[-+($ ]*(?:USD?[-+($ ]*)?)(?P<digits>[0-9.,](?:[0-9.,' ]*[0-9.])?)(?P<power>[eE][+-]?[0-9]{1,3})?"
    r"(?P<after>[-) ]*)(?P<unit>[A-Za-z%$][^()]*?)?(?P<close> ?\)?)"
)
_DIGITS = {
    mark: re.compile(rf"([0-9]*|[1-9][0-9]{{0,2}}([{groups}])[0-9]{{3}}(?:\2[0-9]{{3}})*)(?:[{mark}]([0-9]*))?")
    for mark, groups in ((POINT, ", '"), (COMMA, ". '"))
}
_LOOKALIKES = str.maketrans({"\u2212": "-", "\u2013": "-", "\u2019": "'"})
_WIDE = Context(prec=200)


class Number(NamedTuple):
    text: str
    unit: Unit | None = None  # written beside it
    in_dollars: bool = False


def parse_written(text: str, mark: str) -> Number | None:
    """None unless the text is a number with this decimal mark."""
    if (mark == POINT or POINT not in text) and _PLAIN.fullmatch(text):
        return Number(text)
    found = _WRITTEN.fullmatch(_evened(text)) if len(text) < 100 else None
    digits = found and _DIGITS[mark].fullmatch(found["digits"])
    if not found or not digits or not (digits[1] or digits[3]):
        return None
    signs = re.sub(r"[ $USD]", "", f"{found['before']}#{found['after']}{found['close']}")
    unit = unit_named(found["unit"]) if found["unit"] else None
    if signs not in ("#", "+#", "-#", "#-", "(#)") or (found["unit"] and not unit):
        return None
    in_dollars = bool(re.search("[$U]", found["before"]))
    if in_dollars and unit and "USD" not in unit.spelling:
        return None
    whole = re.sub("[^0-9]", "", digits[1]) or "0"
    power = f"e{int(found['power'][1:])}" if found["power"] else ""
    number = f"{'-' * (signs not in ('#', '+#'))}{whole}{f'.{digits[3]}' if digits[3] else ''}{power}"
    return Number(number, None if unit and unit.spelling == "USD" else unit, in_dollars or str(unit) == "USD")


def decimal_mark(body: Body, names: Iterable[str], separator: str) -> str:
    """One mark holds for the whole file. It is told by the numbers that only one mark can explain."""
    firsts: dict[str, int] = {}
    for name in names:
        firsts |= zip(reversed(body.columns[name]), reversed(body.lines), strict=True)
    if separator != ";" and not any(COMMA in text for text in firsts):
        return POINT
    kinds: dict[str, list[tuple[int, str]]] = defaultdict(list)
    for text, line in firsts.items():
        if POINT in text or COMMA in text:
            # In a workbook or in CSV, 1.234 is what it seems.
            is_plain = separator in ("", ",") and _PLAIN.fullmatch(text)
            marks = POINT if is_plain else "".join(mark for mark in (POINT, COMMA) if parse_written(text, mark))
            kinds[marks].append((line, text))
    points, commas, either = kinds[POINT], kinds[COMMA], kinds[POINT + COMMA]
    if points and commas:
        (line, text), (other_line, other) = min(commas), min(points)
        cause = f"{text} has a decimal comma, but {other} on line {other_line} has a decimal point"
        raise refuse(cause, Place(body.file, line), "Write all the numbers one way.")
    # Without semicolons, a lone 1,50 is as likely a slip for 1,500.
    if commas and (separator == ";" or len(commas) > 1):
        if separator != ";":
            body.notice(f"the comma in {min(commas)[1]} is taken for a decimal mark", min(commas)[0])
        return COMMA
    if either and not points:
        line, text = min(either)
        if separator == ";":
            cause = f"{text} could have a decimal mark or a thousands separator, and no other number in the file tells"
            raise refuse(cause, Place(body.file, line), "Write it without one, or give a profile with `decimal`.")
        if grouped := [each for each in either if COMMA in each[1]]:
            body.notice(f"the comma in {min(grouped)[1]} is taken to separate thousands", min(grouped)[0])
    return POINT


def negated(text: str) -> str:
    if parse_number(text) is None:
        return text
    return text[1:] if text.startswith("-") else f"-{text.removeprefix('+')}"


def in_unit(text: str, given: Unit, wanted: Unit) -> str | None:
    """The number in the wanted unit, or None if the two do not convert by a power of ten."""
    ratio = given.size / wanted.size
    if given != wanted or not re.fullmatch("10*", str(ratio.numerator * ratio.denominator)):
        return None
    return f"{Decimal(text).scaleb(len(str(ratio.numerator)) - len(str(ratio.denominator)), _WIDE):f}"


def _evened(text: str) -> str:
    """Full-width digits and no-break spaces as plain ones. A raised digit is a footnote, and stays unreadable."""
    return "".join(
        each if unicodedata.category(each) == "No" else unicodedata.normalize("NFKC", each) for each in text
    ).translate(_LOOKALIKES)
