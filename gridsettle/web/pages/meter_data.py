"""The meter data that stands for one customer on one day."""

from datetime import date

import polars as pl
from fastapi import Response

from engine.local_time import ONE_DAY
from engine.metering.findings import FINDINGS
from engine.wording import heading
from gridsettle.operations.arguments import to_day
from gridsettle.operations.submitting.validation import meter_data
from gridsettle.web.faults import NotFound
from gridsettle.web.links import link
from gridsettle.web.routes import CUSTOMER, SETTLEMENT, Menu, Routes
from gridsettle.web.tables import Table
from gridsettle.web.uploading import chosen_customer
from gridsettle.web.visit import Visit, Visiting

routes = Routes()


@routes.get("/meter-data", CUSTOMER | SETTLEMENT, menu=Menu("Data", "Meter data", 20, lambda tariff: tariff.meters))
def meter_data_page(visit: Visiting, day: str = "", customer: str = "", meter: str = "", id: str = "") -> Response:
    on, whose = to_day(day or visit.today - ONE_DAY), chosen_customer(visit, customer)
    if meter and meter not in visit.tariff.meters:
        raise NotFound("meter")
    table = None
    with visit.trying():
        if whose:
            table = _intervals(visit, whose, on, meter, id) if meter else _summary(visit, whose, on)
    return visit.page("meter_data.html", day=on, customer=whose, table=table, member=id if meter else "")


def _summary(visit: Visit, customer: str, day: date) -> Table:
    counts = {name: pl.col("findings").list.contains(name).sum().cast(pl.Int64) for name in FINDINGS}
    tables = [
        meter_data(visit.site, customer, day, name)
        .group_by("id", maintain_order=True)
        .agg(readings=pl.col("reading").count(), total=pl.col("reading").sum(), **counts)
        .select("id", pl.lit(name).alias("meter"), pl.exclude("id"))
        .insert_column(4, pl.lit(visit.tariff.inputs[name].type.unit.symbol).alias("unit"))
        for name in visit.tariff.meters
    ]
    return Table(
        visit,
        pl.concat(tables).with_columns(pl.col(FINDINGS).replace(0, None)) if tables else pl.DataFrame(),
        "Meters",
        f"{customer} has no readings on {day}, and owes none.",
        links={"id": lambda row: link("/meter-data", day=day, customer=customer, meter=row["meter"], id=row["id"])},
        shown={"meter": heading},
        headings={"total": "Total read"},
    )


def _intervals(visit: Visit, customer: str, day: date, meter: str, member: str) -> Table:
    rows, unit = meter_data(visit.site, customer, day, meter).filter(id=member), visit.tariff.inputs[meter].type.unit
    if rows.is_empty():
        raise NotFound("meter on that day")
    return Table(
        visit,
        rows.select("interval_start", "reading", "estimate", finding=pl.col("findings").list.last(), detail="detail"),
        visit.tariff.inputs[meter].title,
        "",
        headings={name: f"{heading(name)} ({unit.symbol})" for name in ("reading", "estimate")},
        badges=["finding"],
        totals=["reading", "estimate"],
    )
