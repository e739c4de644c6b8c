"""The reports that a tariff's rules define."""

import polars as pl
import polars.selectors as cs

from engine.grains import TIMELESS
from engine.intake.holdings import Holdings
from engine.local_time import Days, period_of
from engine.numbers.decimals import with_fewest_places
from engine.problems import did_you_mean, refuse
from engine.reports.tables import units_of, whole_report
from engine.settlement.run import Settlement
from gridsettle.operations.customers import check_customer
from gridsettle.operations.site import Site
from gridsettle.store.inputs import StoredShelf


def list_reports(site: Site) -> pl.DataFrame:
    rows = [
        (each.name, each.title, ", ".join(sorted(set(units_of(each).values()) - {""})))
        for each in site.tariff().reports.values()
    ]
    return pl.DataFrame(sorted(rows), dict.fromkeys(("report", "title", "units"), pl.String), orient="row")


def report(site: Site, name: str, days: Days, customer: str | None) -> pl.DataFrame:
    tariff = site.tariff()
    if name not in tariff.reports:
        raise refuse(f"{tariff.name} has no report {name}", hint=did_you_mean(name, tariff.reports, list_up_to=30))
    if customer is not None:
        check_customer(site, tariff, customer)
    rule, shelf = tariff.reports[name], StoredShelf.standing(site.database, site.objects)
    one_per_period = {period_of(rule.grain, day): day for day in days.each()}.values()
    now = site.clock()
    runs = (Settlement(Holdings(tariff, shelf), day, now=now) for day in one_per_period)
    tables = [whole_report(rule, run, run.day, customer) for run in runs]
    table = pl.concat([each for each in tables if len(each)] or tables[:1], how="diagonal_relaxed")
    if rule.grain == TIMELESS:
        table = table.unique(maintain_order=True)
    return table.with_columns(map(with_fewest_places, table.select(cs.decimal())))
