"""What a stage's clearings of one day came to."""

from datetime import date

import polars as pl

from engine.problems import refuse
from gridsettle.operations.audience import timed
from gridsettle.operations.customers import check_customer
from gridsettle.operations.dispatch.records import clearings, stage_named
from gridsettle.operations.site import Site
from gridsettle.store.auction_tables import DISPATCH
from gridsettle.store.auctions import stored_table


def result_table(site: Site, stage: str, day: date, name: str, customer: str | None = None) -> pl.DataFrame:
    tariff = site.tariff()
    with site.database.reading() as session:
        rows = clearings(session, tariff, stage, day)
    if not rows:
        stage_named(tariff, stage)
        raise refuse(f"{stage} has not been cleared for {day}", hint=f"Clear it with: gridsettle dispatch run {day}")
    if rows[-1].kind != DISPATCH:
        raise refuse(f"{stage} is an auction of reserves", hint=f"See: gridsettle auction show {day} --market {stage}")
    table = pl.concat(stored_table(site.objects, row, name) for row in rows)
    if customer is not None:
        check_customer(site, tariff, customer)
        table = table.filter(pl.col("customer") == customer)
    return timed(tariff.local_time, table)
