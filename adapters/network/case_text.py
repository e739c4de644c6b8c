"""What the two case formats share: lines of text, and records whose fields are known by position."""

import codecs
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from engine.markets.network.records import Branch, Bus
from engine.markets.network.rows import read_number
from engine.problems import Place, refuse

_REFERENCE, _ISOLATED = 3, 4  # bus types, which both formats number alike


def lines_of(file: str, content: bytes) -> list[str]:
    """Only comments and labels can be other than ASCII, and neither is kept, so a code page need not be known."""
    is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = content.decode("utf-16" if is_wide else "utf-8-sig", errors="replace")
    if "\0" in text:
        raise refuse("this is not a text file", Place(file), "Save the case as text in UTF-8.")
    return re.split(r"\r\n|\r|\n", text)


@dataclass(frozen=True)
class Record:
    fields: Sequence[str]
    place: Place

    def number(self, position: int, name: str, default: Decimal | int | None = None) -> Decimal:
        if position < len(self.fields) and self.fields[position]:
            return read_number(self.fields[position], name, self.place)
        if default is None:
            raise refuse(f"{name} is missing: it should be field {position + 1}", self.place)
        return Decimal(default)

    def whole(self, position: int, name: str, default: int | None = None, among: range | None = None) -> int:
        number = self.number(position, name, default)
        if number != int(number) or (among is not None and int(number) not in among):
            wanted = f" from {among[0]} to {among[-1]}" if among else ""
            raise refuse(f"{name} is {number}, which is not a whole number{wanted}", self.place)
        return int(number)

    def bus(self, position: int) -> str:
        return str(self.whole(position, "the bus number"))

    def bus_type(self, position: int, default: int | None = None) -> int:
        return self.whole(position, "the bus type", default, range(1, _ISOLATED + 1))


def bus_of(record: Record, kind: int, load_mw: Decimal) -> Bus:
    return Bus(record.bus(0), load_mw, in_service=kind != _ISOLATED, place=record.place)


def reference_of(file: str, buses: Sequence[Bus], kinds: Sequence[int]) -> str:
    """The lowest-numbered swing bus. Which bus it is changes no path's flow."""
    swing = [bus.name for bus, kind in zip(buses, kinds, strict=True) if kind == _REFERENCE]
    if not swing:
        raise refuse("no bus is the reference", Place(file), f"Give one bus the type {_REFERENCE}.")
    return min(swing, key=int)


def without_isolated(branches: Sequence[Branch], buses: Sequence[Bus]) -> tuple[Branch, ...]:
    """A branch to a bus that the case marks as isolated is out of service with it."""
    isolated = {bus.name for bus in buses if not bus.in_service}
    return tuple(
        replace(each, in_service=False) if {each.from_bus, each.to_bus} & isolated else each for each in branches
    )
