"""Writes plain CSV tables."""

import csv
import io
from collections.abc import Iterable, Sequence
from zoneinfo import ZoneInfo

from gridsettle.demo.curves import DrawnCurve
from gridsettle.demo.recipe import OffersFile, Series


def csv_bytes(rows: Iterable[Sequence[object]]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue().encode()


def series_table(series: Series, curves: list[DrawnCurve], zone: ZoneInfo) -> bytes:
    starts = {reading.start for curve in curves for reading in curve.readings}
    stamps = {start: start.astimezone(zone).isoformat(timespec="minutes") for start in starts}
    rows = ([*curve.key, stamps[reading.start], reading.value] for curve in curves for reading in curve.readings)
    return csv_bytes([[*series.by, "interval_start", "value"], *rows])


def offers_table(file: OffersFile, series: Series, curves: list[DrawnCurve], zone: ZoneInfo) -> bytes:
    """An offer is named for its key and its hour ending."""
    rows = (
        [
            "-".join([*curve.key, str(hour)]),
            *curve.key,
            start.astimezone(zone).isoformat(timespec="minutes"),
            file.mw,
            price,
            *file.also.values(),
        ]
        for curve in curves
        for hour, (start, _, price) in enumerate(curve.readings, 1)
    )
    return csv_bytes([[file.id, *series.by, "interval_start", "mw", "price", *file.also], *rows])
