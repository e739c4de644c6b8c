"""An auction's own tables of text as records. Each function adds what it passed over to `notices`."""

from collections.abc import Sequence
from typing import Literal

from engine.intake.pieces import Table
from engine.markets.network.rows import Row, agreed, each_of, grouped, rows_of
from engine.markets.rights.records import Envelope, Flexibility, Range, Right
from engine.problems import refuse


def rights_of(table: Table, notices: list[str]) -> tuple[Right, ...]:
    needed = ("right", "customer", "kind", "source", "sink", "mw")
    return each_of(rows_of(table, needed, ("period",), notices), _right)


def flexibility_of(table: Table, notices: list[str]) -> tuple[Flexibility, ...]:
    needed = ("right", "customer", "stage", "bus", "min_mw", "max_mw")
    return each_of(grouped(rows_of(table, needed, ("cap_mw", "period"), notices), "right", "period"), _flexibility)


def _right(row: Row) -> Right:
    return Right(
        row.text("right"),
        row.text("customer"),
        "ETR" if row.choice("kind", ("ETR", "IWR")) == "ETR" else "IWR",
        row.text("source"),
        row.text("sink"),
        row.number("mw"),
        row.optional("period"),
        place=row.place,
    )


def _flexibility(rows: Sequence[Row]) -> Flexibility:
    name, stages = rows[0].text("right"), ("held", "retained", "operator")
    held, stated, flags = ([row for row in rows if row.choice("stage", stages) == stage] for stage in stages)
    if not held:
        raise refuse(f"flexible right {name} has no held rows for the same period", rows[0].place)
    if flags and (stated or any(flags[0].optional(column) for column in ("bus", "min_mw", "max_mw", "cap_mw"))):
        raise refuse(f"flexible right {name} both states a retained right and lets the operator choose", flags[0].place)
    retained: Envelope | Literal["operator"] | None = "operator" if flags else _envelope(stated) if stated else None
    customer = agreed(rows, "customer", lambda row: row.text("customer"))
    return Flexibility(name, customer, _envelope(held), retained, rows[0].optional("period"), place=rows[0].place)


def _envelope(rows: Sequence[Row]) -> Envelope:
    ranges = each_of(rows, lambda row: Range(row.text("bus"), row.number("min_mw"), row.number("max_mw")))
    cap = agreed(rows, "cap_mw", lambda row: row.optional_number("cap_mw"))
    return Envelope(tuple(sorted(ranges, key=lambda each: each.point)), cap)
