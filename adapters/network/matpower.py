"""MATPOWER case files, format version 2. They are parsed as data and never run."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import zip_longest

from adapters.network.case_text import Record, bus_of, lines_of, reference_of, without_isolated
from engine.markets.network.records import Branch, Cost, Generator, Network
from engine.markets.network.rows import each_of, read_number
from engine.problems import Place, refuse

_MATRICES = ("bus", "gen", "branch", "gencost", "dcline")
_ASSIGNMENT = re.compile(r"\s*\w+\.(\w+)\s*(=|\()\s*(.*)")
_STATEMENT_END = re.compile(r"[\s;,]*")
_PIECEWISE = 1


def read_matpower(file: str, content: bytes) -> Network:
    matrices, base_mva = _parse(file, content)
    for name in ("bus", "branch"):
        if not matrices.get(name):
            raise refuse(f"there is no matrix mpc.{name}", Place(file), "Only MATPOWER's format version 2 is read.")
    kinds = each_of(matrices["bus"], lambda row: row.bus_type(1))
    buses = each_of(zip(matrices["bus"], kinds, strict=True), lambda pair: bus_of(*pair, pair[0].number(2, "PD")))
    branches = each_of(enumerate(matrices["branch"], 1), lambda pair: _branch(*pair))
    units, costs = matrices.get("gen", []), matrices.get("gencost", [])
    if costs and len(costs) not in (len(units), 2 * len(units)):  # a second set prices reactive power
        raise refuse(f"mpc.gencost has {len(costs)} rows for {len(units)} generators", costs[0].place)
    pairs = enumerate(zip_longest(units, costs[: len(units)]), 1)
    return Network(
        buses,
        without_isolated(branches, buses),
        reference_of(file, buses, kinds),
        each_of(pairs, lambda pair: _generator(pair[0], *pair[1])),
        base_mva,
        (f"{file}: its DC lines are not modelled",) if matrices.get("dcline") else (),
        place=Place(file),
    )


def _parse(file: str, content: bytes) -> tuple[dict[str, list[Record]], Decimal | None]:
    matrices: dict[str, list[Record]] = {}
    base_mva = None
    lines = _code(file, content)
    for place, line in lines:
        while found := _ASSIGNMENT.match(line):
            name, sign, value = found.groups()
            if name in _MATRICES:
                if sign != "=" or not value.startswith("[") or name in matrices:
                    raise _computed(name, place)
                matrices[name], place, line = _matrix(name, place, value[1:], lines)
                continue
            value, _, line = value.partition(";")
            if name == "baseMVA":
                base_mva = read_number(value.strip(), name, place)
            if name == "version" and value.strip("'\" \t") != "2":
                raise refuse(f"the format version is {value.strip()}, and only 2 is read", place)
    return matrices, base_mva


def _code(file: str, content: bytes) -> Iterator[tuple[Place, str]]:
    """The lines without their comments, and joined where `...` continues one."""
    depth, held = 0, ""
    for number, line in enumerate(lines_of(file, content), 1):
        depth = max(0, depth + (line.strip() == "%{") - (line.strip() == "%}"))
        code, continues, _ = re.split("[%#]", "" if depth else line, maxsplit=1)[0].partition("...")
        held += f" {code}"
        if not continues:
            yield Place(file, number), held
            held = ""


def _matrix(name: str, start: Place, line: str, lines: Iterator[tuple[Place, str]]) -> tuple[list[Record], Place, str]:
    """Its rows, and the place and text of what follows it on its last line."""
    rows: list[Record] = []
    place = start
    while "=" not in line.partition("]")[0]:
        inside, closed, rest = line.partition("]")
        for fields in filter(None, (row.replace(",", " ").split() for row in inside.split(";"))):
            if rows and len(fields) != len(rows[0].fields) and name != "gencost":
                raise refuse(f"this row of mpc.{name} has {len(fields)} values, not {len(rows[0].fields)}", place)
            rows.append(Record(fields, place))
        if closed:
            if rest.strip()[:1] not in ("", ";", ","):
                raise _computed(name, place)
            return rows, place, _STATEMENT_END.sub("", rest, count=1)
        place, line = next(lines, (start, "="))
    raise refuse(f"mpc.{name} is not closed with ]", start)


def _computed(name: str, place: Place) -> Exception:
    return refuse(f"mpc.{name} is worked out by code, which is never run", place, "Save the case with savecase.")


def _branch(number: int, row: Record) -> Branch:
    return Branch(
        str(number),
        row.bus(0),
        row.bus(1),
        row.number(3, "BR_X"),
        tap=row.number(8, "TAP") or Decimal(1),
        rating_mw=_limit(row, 5, "RATE_A") or None,
        in_service=bool(row.whole(10, "BR_STATUS", among=range(2))),
        shift_degrees=row.number(9, "SHIFT"),
        place=row.place,
    )


def _generator(number: int, row: Record, cost: Record | None) -> Generator:
    return Generator(
        str(number),
        row.bus(0),
        row.number(1, "PG"),
        _limit(row, 9, "PMIN"),
        _limit(row, 8, "PMAX"),
        in_service=row.number(7, "GEN_STATUS") > 0,
        cost=_cost(cost) if cost else None,
        place=row.place,
    )


def _cost(row: Record) -> Cost:
    is_piecewise = row.whole(0, "MODEL", among=range(1, 3)) == _PIECEWISE
    count = row.whole(3, "NCOST", among=range(len(row.fields))) * (2 if is_piecewise else 1)
    terms: Sequence[Decimal] = [row.number(4 + term, "a cost term") for term in range(count)]
    return Cost(
        () if is_piecewise else tuple(reversed(terms)),
        tuple(zip(terms[::2], terms[1::2], strict=True)) if is_piecewise else (),
        row.number(1, "STARTUP"),
        row.number(2, "SHUTDOWN"),
    )


def _limit(row: Record, position: int, name: str) -> Decimal | None:
    is_endless = "".join(row.fields[position : position + 1]).lower().lstrip("+-") == "inf"
    return None if is_endless else row.number(position, name)
