"""Text and times at the paths that a profile gives."""

import re
from datetime import UTC, datetime, timedelta
from functools import cache
from zoneinfo import ZoneInfo

from adapters.eide.faults import Faults, quoted
from adapters.safe_xml import Element, local_name, text_of

_TIME = re.compile(r"(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:?\d\d)?", re.ASCII)
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_SECOND = timedelta(seconds=1)


class Fields:
    """Reads one message's fields. What cannot be read is noted in `faults`, and comes back as None."""

    def __init__(self, faults: Faults, zone: str | None) -> None:
        self._faults = faults
        self._zone = ZoneInfo(zone) if zone else None
        self._seconds: dict[str, int] = {}  # every account repeats the same times

    def find(self, owner: Element, path: str, *, optional: bool = False) -> tuple[str, Element] | None:
        """The text at `path`, and the element that holds it."""
        tags, attribute = _steps(path)
        holders = [nearest := owner]
        for tag in tags:
            if holders := [child for holder in holders for child in holder.iterchildren(tag)]:
                nearest = holders[0]
        if not holders or (attribute and attribute not in holders[0].attrib):
            if not optional:
                self._faults.add(f"no {path}", nearest, f"{local_name(owner)} has no {path}")
            return None
        if len(holders) > 1:
            self._faults.add(f"two {path}", owner, f"{local_name(owner)} has {path} more than once")
            return None
        holder = holders[0]
        if not attribute and len(holder):
            self._faults.add(f"markup in {path}", holder, f"{path} must hold text only, not other elements")
        elif text := (holder.get(attribute, "").strip() if attribute else text_of(holder)):
            return text, holder
        else:
            self._faults.add(f"blank {path}", holder, f"{path} is blank")
        return None

    def moment(self, owner: Element, path: str) -> datetime | None:
        found = self.find(owner, path)
        return self._parse(path, *found) if found else None

    def epoch_seconds(self, owner: Element, path: str) -> int | None:
        if not (found := self.find(owner, path)):
            return None
        text, holder = found
        if text not in self._seconds:
            if not (moment := self._parse(path, text, holder)):
                return None
            if moment.microsecond:
                self._faults.add(f"fraction in {path}", holder, f"{path} {quoted(text)} is not on a whole second")
                return None
            self._seconds[text] = (moment - _EPOCH) // _SECOND
        return self._seconds[text]

    def all_epoch_seconds(self, texts: list[str]) -> list[int] | None:
        """None if any is faulty, with no fault noted."""
        for text in set(texts).difference(self._seconds):
            moment = self._moment(text.strip())
            if not isinstance(moment, datetime) or moment.microsecond:
                return None
            self._seconds[text] = (moment - _EPOCH) // _SECOND
        return list(map(self._seconds.__getitem__, texts))

    def _parse(self, path: str, text: str, holder: Element) -> datetime | None:
        if isinstance(moment := self._moment(text), datetime):
            return moment
        fault, hint = moment
        self._faults.add(f"{path} {fault}", holder, f"{path} {quoted(text)} {fault}", hint)
        return None

    def _moment(self, text: str) -> datetime | tuple[str, str]:
        """Or else what is wrong with the text, and a hint."""
        try:
            moment = _as_written(text)
            if moment.tzinfo:
                return moment.astimezone(UTC)
            if self._zone is None:
                fault, hint = "has no time zone", "Write Z after a UTC time, or give the sender's profile a zone."
            elif len({moment.replace(tzinfo=self._zone, fold=fold).utcoffset() for fold in (0, 1)}) > 1:
                fault, hint = f"is repeated or skipped by the clocks in {self._zone.key}", "Write its offset."
            else:
                return moment.replace(tzinfo=self._zone).astimezone(UTC)
        except (ValueError, OverflowError):
            fault, hint = "is not a time such as 2023-07-25T08:00:00Z", ""
        return fault, hint


def spelled(epoch_seconds: int) -> str:
    return (_EPOCH + epoch_seconds * _SECOND).isoformat().replace("+00:00", "Z")


def _as_written(text: str) -> datetime:
    if not (parts := _TIME.fullmatch(text)):
        raise ValueError(text)
    day, clock, offset = parts.groups("")
    if re.fullmatch(r"24[:.0]+", clock):  # XML Schema's other spelling of the next midnight
        return datetime.fromisoformat(f"{day}T00:00{offset}") + timedelta(days=1)
    return datetime.fromisoformat(f"{day}T{clock}{offset}")


@cache
def _steps(path: str) -> tuple[tuple[str, ...], str]:
    elements, _, attribute = path.partition("@")
    return tuple(f"{{*}}{name}" for name in elements.split("/") if name not in ("", ".")), attribute
