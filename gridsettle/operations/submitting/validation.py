"""What meter validation makes of customers' readings."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date

import polars as pl

from engine.intake.pieces import Piece
from engine.local_time import Days
from engine.metering.findings import FINDINGS
from gridsettle.operations.metering.report import Reporter
from gridsettle.operations.site import Site
from gridsettle.operations.submitting.standing import Holder

MOST_DAYS = 7  # of one upload, so that its result is not long in coming


def findings_on(site: Site, pieces: Sequence[Piece], *, stored: bool) -> tuple[pl.DataFrame, int]:
    """A row for each kind of finding on each meter and day of the pieces. With how many days were not looked at."""
    tariff = site.tariff()
    sent: dict[date, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
    for piece in pieces:
        if (meter := tariff.meters.get(piece.table)) and piece.day and tariff.first_day <= piece.day <= tariff.last_day:
            sent[piece.day][meter.name].update(piece.read()[meter.dimension].unique())
    wanted: dict[str, set[str]] = defaultdict(set)
    for name, ids in (each for its in sent.values() for each in its.items()):
        wanted[tariff.meters[name].dimension] |= ids
    reporter = Reporter(site, tariff, () if stored else pieces, wanted)
    tables = [
        table.filter(pl.col("id").is_in(list(ids)))
        for day in sorted(sent)[-MOST_DAYS:]
        for name, ids in sent[day].items()
        for table in reporter.on(day, [name])
    ]
    keys = "operating_day", "customer", "meter", "id", "finding", "detail"
    found = pl.concat([reporter.columns.to_frame(), *tables]).group_by(keys)
    summed = found.agg(intervals=pl.len(), first=pl.col("interval_start").min(), until=pl.col("interval_end").max())
    order = pl.col("finding").cast(pl.Enum(FINDINGS))
    return summed.sort(*keys[:4], "first", order, "detail"), max(0, len(sent) - MOST_DAYS)


def meter_data(site: Site, customer: str, day: date, name: str) -> pl.DataFrame:
    """For each of the customer's ids and intervals, the `reading` that stands, any `estimate`, and what was found."""
    holder = Holder(site, [customer])
    tariff, dimension = holder.tariff, holder.tariff.meters[name].dimension
    readings = holder.readings(tariff.inputs[name], day)
    readings = readings.select(id=dimension, interval_start=tariff.local_time.moments(readings["t"]), reading="value")
    own, key = set(holder.members(dimension, Days(day, day))), ("id", "interval_start")
    reporter = Reporter(site, tariff, wanted={dimension: own})
    tables = reporter.on(day, [name]) if own else ()
    found = pl.concat([reporter.columns.to_frame(), *tables]).filter(customer=customer)
    notes = (
        found.sort(pl.col("finding").cast(pl.Enum(FINDINGS)), "check")
        .group_by(key)
        .agg(
            estimate=pl.col("value").filter(pl.col("finding") == "estimated").first(),
            findings=pl.col("finding").unique(maintain_order=True),
            detail=pl.col("detail").filter(pl.col("detail") != "").str.join(". "),
        )
    )
    rows = readings.cast({"interval_start": notes["interval_start"].dtype}).join(notes, key, "full", coalesce=True)
    return rows.with_columns(pl.col("findings").fill_null([]), pl.col("detail").fill_null("")).sort(key)
