"""Branches, flowgates and hubs from tables of text. Each function adds what it passed over to `notices`."""

from collections.abc import Sequence
from decimal import Decimal

from engine.intake.pieces import Table
from engine.markets.network.records import Branch, Bus, Flowgate, Hub, Network
from engine.markets.network.rows import Row, agreed, each_of, grouped, rows_of
from engine.problems import Place, refuse


def network_of(table: Table) -> Network:
    """The buses are those that the branches name, and the last in order of name is the reference."""
    notices: list[str] = []
    needed, optional = ("branch", "from_bus", "to_bus", "reactance"), ("tap", "rating", "status")
    branches = each_of(rows_of(table, needed, optional, notices), _branch)
    names = sorted({end for branch in branches for end in (branch.from_bus, branch.to_bus)})
    if not names:
        raise refuse("there are no branches", Place(table.file))
    return Network(tuple(map(Bus, names)), branches, names[-1], notices=tuple(notices), place=Place(table.file))


def flowgates_of(table: Table, notices: list[str]) -> tuple[Flowgate, ...]:
    optional = ("x_factor", "coefficient", "trm", "contingency", "period")
    rows = rows_of(table, ("flowgate", "branch", "capacity"), optional, notices)
    return each_of(grouped(rows, "flowgate", "period"), _flowgate)


def hubs_of(table: Table, notices: list[str]) -> tuple[Hub, ...]:
    return each_of(grouped(rows_of(table, ("hub", "bus", "weight"), (), notices), "hub"), _hub)


def _branch(row: Row) -> Branch:
    return Branch(
        row.text("branch"),
        row.text("from_bus"),
        row.text("to_bus"),
        row.number("reactance"),
        tap=row.optional_number("tap") or Decimal(1),
        rating_mw=row.optional_number("rating") or None,
        in_service="status" not in row.cells or row.choice("status", ("0", "1")) == "1",
        place=row.place,
    )


def _flowgate(rows: Sequence[Row]) -> Flowgate:
    def coefficient(row: Row) -> Decimal:
        return row.number("coefficient") if len(rows) > 1 or row.optional("coefficient") else Decimal(1)

    return Flowgate(
        rows[0].text("flowgate"),
        tuple(sorted((row.text("branch"), coefficient(row)) for row in rows)),
        agreed(rows, "capacity", lambda row: row.number("capacity")),
        agreed(rows, "x_factor", lambda row: row.number("x_factor", if_absent=1)),
        agreed(rows, "trm", lambda row: row.optional_number("trm") or Decimal(0)),
        agreed(rows, "contingency", lambda row: row.optional("contingency")),
        rows[0].optional("period"),
        place=rows[0].place,
    )


def _hub(rows: Sequence[Row]) -> Hub:
    weights = sorted((row.text("bus"), row.number("weight")) for row in rows)
    return Hub(rows[0].text("hub"), tuple(weights), place=rows[0].place)
