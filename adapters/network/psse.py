"""PSS/E RAW files, revision 33: buses, loads, generators, lines and transformers."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from adapters.network.case_text import Record, bus_of, lines_of, reference_of, without_isolated
from adapters.network.psse_transformers import Transformer
from engine.markets.network.records import Branch, Bus, Generator, Network
from engine.markets.network.rows import each_of
from engine.problems import Place, refuse

_REVISION = 33
_TOKEN = re.compile(r"""'[^']*'|"[^"]*"|[,/]|[^\s,/]+""")
_TITLE_LINES = 3
_LATER_SECTIONS = (
    None,  # areas
    "two-terminal DC lines",
    "voltage source converters",
    "impedance corrections",
    "multi-terminal DC lines",
)


def read_psse(file: str, content: bytes) -> Network:
    records = [Record(_fields(line), Place(file, number)) for number, line in enumerate(lines_of(file, content), 1)]
    base_mva = _base_mva(records[0])
    rest = (record for record in records[_TITLE_LINES:] if record.fields)
    bus_rows, loads, _, units, lines = (
        list(_section(file, rest, name)) for name in ("bus", "load", "fixed shunt", "generator", "branch")
    )
    kinds = each_of(bus_rows, lambda row: row.bus_type(3, default=1))
    base_kv = dict(each_of(bus_rows, lambda row: (row.bus(0), row.number(2, "BASKV", 0))))
    load_mw = _loads(loads, base_kv)
    buses = [bus_of(row, kind, load_mw[row.bus(0)]) for row, kind in zip(bus_rows, kinds, strict=True)]
    reference = reference_of(file, buses, kinds)
    branches = list(each_of(lines, _line))
    for first in _section(file, rest, "transformer"):
        transformer = Transformer(first, rest, base_mva, base_kv)
        branches.extend(windings := transformer.branches())
        if transformer.star:
            is_live = any(each.in_service for each in without_isolated(windings, buses))
            buses.append(Bus(transformer.star, Decimal(0), is_live, place=first.place))
    numbered = [replace(branch, name=str(number)) for number, branch in enumerate(branches, 1)]
    return Network(
        tuple(buses),
        without_isolated(numbered, buses),
        reference,
        each_of(enumerate(units, 1), lambda pair: _generator(*pair)),
        base_mva,
        tuple(f"{file}: its {name} are not modelled" for name in _passed_over(rest)),
        place=Place(file),
    )


def _fields(line: str) -> list[str]:
    """Commas or blanks part the fields, two commas leave one to its default, and a slash starts a comment."""
    fields: list[str] = []
    previous = ","
    for token in _TOKEN.findall("" if line.lstrip().startswith("@!") else line):
        if token == "/":
            break
        if token != "," or previous == ",":
            fields.append("" if token == "," else token)
        previous = token
    return fields


def _base_mva(header: Record) -> Decimal:
    if header.fields[2:3] != [str(_REVISION)]:
        hint = f"Its third field must be {_REVISION}. Save the case as that revision."
        raise refuse(f"the first line is not that of a PSS/E revision {_REVISION} RAW file", header.place, hint)
    if header.whole(0, "IC", 0):
        raise refuse("this file holds changes to another case (IC is not 0)", header.place, "Save the whole case.")
    if (base_mva := header.number(1, "SBASE", 100)) <= 0:
        raise refuse("SBASE must be positive", header.place)
    return base_mva


def _section(file: str, records: Iterator[Record], name: str) -> Iterator[Record]:
    for record in records:
        if record.fields[0] == "0":
            return
        if record.fields[0].upper() == "Q" and name == "transformer":
            return
        if record.fields[0].upper() == "Q":
            break
        yield record
    raise refuse(f"the file ends inside its {name} data", Place(file), "Each section must end with a line that is 0.")


def _passed_over(records: Iterator[Record]) -> Iterator[str]:
    for name in _LATER_SECTIONS:
        is_empty = True
        while next(records, Record(["0"], Place(""))).fields not in (["0"], ["Q"]):
            is_empty = False
        if name and not is_empty:
            yield name


def _loads(rows: list[Record], known: dict[str, Decimal]) -> dict[str, Decimal]:
    """Constant power, current and admittance add up at nominal voltage."""

    def load(row: Record) -> tuple[str, Decimal]:
        if row.bus(0) not in known:
            raise refuse(f"a load is at the unknown bus {row.bus(0)}", row.place)
        mw = row.number(5, "PL", 0) + row.number(7, "IP", 0) + row.number(9, "YP", 0)
        return row.bus(0), mw * row.whole(2, "STATUS", 1, range(2))

    totals: dict[str, Decimal] = defaultdict(Decimal)
    for bus, mw in each_of(rows, load):
        totals[bus] += mw
    return totals


def _line(row: Record) -> Branch:
    return Branch(
        "",
        row.bus(0),
        row.bus(1).removeprefix("-"),  # the sign marks the metered end
        row.number(4, "X"),
        rating_mw=row.number(6, "RATEA", 0) or None,
        in_service=bool(row.whole(13, "ST", 1, range(2))),
        place=row.place,
    )


def _generator(number: int, row: Record) -> Generator:
    def limit(position: int, name: str) -> Decimal | None:
        return row.number(position, name) if any(row.fields[position : position + 1]) else None

    is_live = bool(row.whole(14, "STAT", 1, range(2)))
    output = row.number(2, "PG", 0)
    return Generator(str(number), row.bus(0), output, limit(17, "PB"), limit(16, "PT"), is_live, place=row.place)
