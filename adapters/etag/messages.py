"""DistributeNewTag and DistributeProfileChange, by the names of e-Tag version 1.7."""

import re
from collections.abc import Iterator
from datetime import UTC, datetime
from typing import NamedTuple

import polars as pl

from adapters.safe_xml import Element, is_markup, line_of, local_name, opening, stream, text_of
from engine.intake.feed import FEED_COLUMNS, Feed, Request
from engine.problems import Place, Problems, Refusal, refuse
from engine.tariff.schema import TAG_FEED

MOST_BLOCKS = 1_000_000  # each block is repeated for each date, so a small file could hold any number
_NEW, _CHANGE = "DistributeNewTag", "DistributeProfileChange"
_TYPES = {"MARKETLEVEL": Request.CHANGE, "RELIABILITYLIMIT": Request.LIMIT}
_DURATION = re.compile(
    r"P(?=.)(?:0+Y)?(?:0+M)?(?:([0-9]{1,4})D)?(?:T(?=.)(?:([0-9]{1,5})H)?(?:([0-9]{1,7})M)?(?:([0-9]{1,9})(?:\.0+)?S)?)?"
)
_SCHEMA = {"tag": pl.String, "tag_code": pl.String, **FEED_COLUMNS, "approved": pl.Int64, "request": pl.Int64}


class _Block(NamedTuple):
    start: int
    end: int
    element: Element
    request: Request


def recognises(head: bytes) -> bool:
    text = opening(head)
    return is_markup(text) and bool(re.search(rf"<(?:[\w.-]+:)?(?:{_NEW}|{_CHANGE}|TagID)\b", text))


def read(name: str, content: bytes) -> list[Feed]:
    """A file may hold one message, or many inside any other element."""
    reader, problems = _Reader(name), Problems()
    for element in stream(name, content):
        kind = local_name(element)
        if kind in (_NEW, _CHANGE):
            with problems.gathering():
                reader.add(element)
            element.clear()
        elif re.match("Distribute|Request(New|Profile|Correction)|Withdraw", kind) and _all(element, "TagID"):
            hint = f"Import only the {_NEW} and {_CHANGE} messages that were approved."
            problems.add(f"{kind} is an e-Tag message that is not read", Place(name, line_of(element)), hint)
    problems.raise_any()
    if not reader.rows:
        raise refuse(f"there is no {_NEW} or {_CHANGE}", Place(name))
    rows = pl.DataFrame(reader.rows, schema=_SCHEMA, orient="row")
    return [Feed(name, TAG_FEED, ("tag",), rows, notes=("e-Tag messages",), notices=tuple(reader.notices))]


class _Reader:
    def __init__(self, name: str) -> None:
        self._name = name
        self.rows: list[tuple[object, ...]] = []
        self.notices: list[str] = []

    def add(self, message: Element) -> None:
        identity = self._one(message, "TagID")
        source, seller, code, sink = (
            self._text(identity, part) for part in ("GCACode", "PSECode", "TagCode", "LCACode")
        )
        tag, is_new = f"{source}_{seller}{code}_{sink}", local_name(message) == _NEW
        if is_new and not _all(message, "RequestTimeStamp"):
            approved = 0
            place = Place(self._name, line_of(message))
            self.notices.append(f"{place}: {tag} has no RequestTimeStamp, and is taken to be before every cut-off")
        else:
            approved = self._instant(self._one(message, "RequestTimeStamp"))
        before = len(self.rows)
        for start, end, block, request in (*self._relative(message), *self._absolute(message)):
            level = self._text(block, "MWLevel")
            self.rows.append((tag, code, start, end - start, level, "MW", line_of(block), approved, int(request)))
        if len(self.rows) == before:
            raise self._fault(message, f"{local_name(message)} has no {'Relative' if is_new else 'Absolute'}Block")

    def _relative(self, message: Element) -> Iterator[_Block]:
        for profile in (each for base in _all(message, "BaseProfile") for each in _all(base, "RelativeProfile")):
            dates = [self._instant(each) for each in _all(self._one(profile, "DateTimeList"), "DateTime")]
            blocks = _all(profile, "RelativeBlock")
            if not dates or not blocks:
                raise self._fault(profile, f"RelativeProfile has no {'RelativeBlock' if dates else 'DateTime'}")
            if len(self.rows) + len(dates) * len(blocks) > MOST_BLOCKS:
                raise self._fault(profile, f"the file has over {MOST_BLOCKS:,} blocks, which is the limit")
            for block in blocks:
                start, end = (self._offset(self._one(block, edge)) for edge in ("RelativeStart", "RelativeStop"))
                yield from (_Block(date + start, date + end, block, Request.NEW) for date in dates)

    def _absolute(self, message: Element) -> Iterator[_Block]:
        for profile in _all(message, "ExceptionProfile"):
            for block in _all(profile, "AbsoluteBlock"):
                start, end = (
                    self._instant(self._one(self._one(block, edge), "DateTime"))
                    for edge in ("AbsoluteStart", "AbsoluteStop")
                )
                yield _Block(start, end, block, self._request(block, profile))

    def _request(self, block: Element, profile: Element) -> Request:
        """Where the type stands is not confirmed, so it is looked for in the block, and then in each of its holders."""
        is_inside = True
        for holder in (block, *block.iterancestors()):
            own = (holder, *(each for each in holder if not len(each)))
            words = [text_of(each) for each in own] + [str(text) for each in own for text in each.attrib.values()]
            if found := [_TYPES[word.upper()] for word in words if word.upper() in _TYPES]:
                return found[0]
            if is_inside and (typed := [each for each in own if local_name(each).endswith("Type") and text_of(each)]):
                raise self._fault(typed[0], f"{text_of(typed[0])} is neither {' nor '.join(_TYPES)}")
            is_inside = is_inside and holder is not profile  # further out, other things have types too
            if local_name(holder) in (_NEW, _CHANGE):
                break
        return Request.CHANGE

    def _one(self, parent: Element, name: str) -> Element:
        found = _all(parent, name)
        if not found:
            raise self._fault(parent, f"{local_name(parent)} has no {name}")
        if len({"".join("".join(map(str, each.itertext())).split()) for each in found}) > 1:
            raise self._fault(found[1], f"{local_name(parent)} has more than one {name}")
        return found[0]

    def _text(self, parent: Element, name: str) -> str:
        if not (text := text_of(element := self._one(parent, name))):
            raise self._fault(element, f"{name} is blank")
        return text

    def _instant(self, element: Element) -> int:
        try:
            moment = datetime.fromisoformat(text_of(element))
        except ValueError:
            raise self._fault(element, f"{text_of(element)[:60]!r} is not a time like 2024-06-03T21:00:00Z") from None
        # A part of a second past a cut-off is past it.
        return int(moment.replace(tzinfo=moment.tzinfo or UTC, microsecond=0).timestamp()) + bool(moment.microsecond)

    def _offset(self, edge: Element) -> int:
        if not (found := _DURATION.fullmatch(text := self._text(edge, "TimeOffset"))):
            raise self._fault(edge, f"{text[:60]!r} is not a duration like PT1H30M")
        return sum(int(count or 0) * size for count, size in zip(found.groups(), (86400, 3600, 60, 1), strict=True))

    def _fault(self, element: Element, cause: str) -> Refusal:
        return refuse(cause, Place(self._name, line_of(element)))


def _all(parent: Element, name: str) -> list[Element]:
    return list(parent.iterdescendants(f"{{*}}{name}"))
