"""Stored times, as the people who work under a tariff read them."""

from zoneinfo import ZoneInfo

import polars as pl
import polars.selectors as cs

from engine.problems import Refusal
from gridsettle.operations.site import Site


def zone_of(site: Site) -> ZoneInfo:
    """UTC while the rules are broken, since the records must stay readable then."""
    try:
        return site.tariff().local_time.zone
    except (Refusal, OSError):
        return ZoneInfo("UTC")


def in_local_time(site: Site, table: pl.DataFrame) -> pl.DataFrame:
    return table.with_columns(cs.datetime().dt.convert_time_zone(zone_of(site).key))
