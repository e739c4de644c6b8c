"""The reports that a tariff's rules define."""

from datetime import date

import polars as pl
import polars.selectors as cs

from engine.intake.holdings import Holdings
from engine.numbers.decimals import with_fewest_places
from engine.problems import did_you_mean, refuse
from engine.reports.tables import report_table, units_of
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


def report(site: Site, name: str, day: date, customer: str | None) -> pl.DataFrame:
    tariff = site.tariff()
    if name not in tariff.reports:
        raise refuse(f"{tariff.name} has no report {name}", hint=did_you_mean(name, tariff.reports, list_up_to=30))
    if customer is not None:
        check_customer(site, tariff, customer)
    run = Settlement(Holdings(tariff, StoredShelf.standing(site.database, site.objects)), day)
    table = report_table(tariff.reports[name], run, day, customer)
    return table.with_columns(map(with_fewest_places, table.select(cs.decimal())))
