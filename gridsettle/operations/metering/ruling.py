"""Rejecting and accepting readings. A ruling is imported as a file, which keeps its reason and time on record."""

import csv
from datetime import date, datetime
from pathlib import Path
from tempfile import TemporaryDirectory

import polars as pl
from sqlmodel import select

from engine.intake.holdings import Holdings
from engine.intake.members import member_check
from engine.local_time import Days
from engine.metering.rules import Meter
from engine.metering.rulings import as_written
from engine.problems import did_you_mean, refuse
from engine.tariff.model import Tariff
from gridsettle.operations.arguments import to_instant
from gridsettle.operations.importing import import_files, remarks
from gridsettle.operations.site import Site
from gridsettle.results import no_progress
from gridsettle.store.inputs import StoredShelf, last_import
from gridsettle.store.tables import FileRow

REASON = "reason"
MOST_CHARACTERS = 2000
Time = datetime | str | None


def rule(site: Site, ruling: int, name: str, member: str, day: date, at: Time, through: Time, reason: str) -> int:
    """Rule on the readings that stand for these intervals now. Returns how many there are."""
    tariff = site.tariff()
    meter, reason = _ruled_meter(tariff, name), " ".join(reason.split())
    if not reason or not reason.isprintable() or len(reason) > MOST_CHARACTERS:
        raise refuse(f"a ruling needs a reason, in plain text of up to {MOST_CHARACTERS:,} characters")
    holdings = Holdings(tariff, StoredShelf.standing(site.database, site.objects))
    readings = _readings(holdings, meter, member, day, at, through)
    with site.database.reading() as session:
        # Bytes that were imported before would change nothing, and a ruling may well repeat one that was reversed.
        follows = last_import(session)
    header = [*tariff.inputs[meter.rulings].type.dimensions, "interval_start", "value", REASON, "follows_import"]
    with TemporaryDirectory() as folder:
        path = Path(folder, f"{meter.rulings}.csv")
        with path.open("w", encoding="utf-8", newline="") as file:
            rows = (
                [name, member, f"{value:f}", tariff.local_time.moment(t).isoformat(), ruling, reason, follows]
                for t, value in readings.iter_rows()
            )
            csv.writer(file).writerows([header, *rows])
        import_files(site, [path], meter.rulings, no_progress)
    return len(readings)


def _ruled_meter(tariff: Tariff, name: str) -> Meter:
    if name not in tariff.meters:
        raise refuse(f"{tariff.name} has no meter {name}", hint=did_you_mean(name, tariff.meters))
    if not tariff.meters[name].rulings:
        raise refuse(f"{name} takes no rulings", hint="Name an input for them with `rulings` under `meters`.")
    return tariff.meters[name]


def _readings(holdings: Holdings, meter: Meter, member: str, day: date, at: Time, through: Time) -> pl.DataFrame:
    series, local_time = holdings.tariff.inputs[meter.name], holdings.tariff.local_time
    try:
        member_check(meter.dimension, holdings)(member)
    except ValueError as error:
        raise refuse(str(error)) from None
    first, last = local_time.span(Days(day, day))
    if at is not None:
        first = last = to_instant(at, day, local_time)
    if through is not None and (last := to_instant(through, day, local_time)) < first:
        raise refuse(f"{through} is before {at}")
    received = holdings.series(series, Days(day, day))
    rows = received.rows.with_columns(value=as_written(series, received.values)).drop_nulls()
    chosen = pl.col("t").is_between(first - first % series.type.grain.seconds, last)
    if (rows := rows.filter(pl.col(meter.dimension) == member, chosen)).is_empty():
        when = f"on {day}" if at is None and through is None else f"at {local_time.show(first)}"
        raise refuse(f"{meter.name} has no reading for {meter.dimension} {member} {when}")
    return rows.select("t", "value").sort("t")


class StoredReasons:
    """Finds rulings' reasons in the files that brought them."""

    def __init__(self, site: Site) -> None:
        self._site = site
        self._files: dict[tuple[int, str], dict[int, str]] = {}

    def __call__(self, rulings: pl.DataFrame) -> pl.Series:
        details = (
            f"By staff, in import {number}: {self._reasons(number, file).get(line) or 'no reason was given'}"
            for number, file, line in rulings.select("import", "file", "line").iter_rows()
        )
        return pl.Series(details, dtype=pl.String)

    def _reasons(self, number: int, name: str) -> dict[int, str]:
        if (number, name) not in self._files:
            with self._site.database.reading() as session:
                files = session.exec(select(FileRow).where(FileRow.import_number == number)).all()
            file = next(each for each in files if f"{name}/".startswith(f"{each.name}/"))
            self._files[number, name] = remarks(self._site, file, name, REASON)
        return self._files[number, name]
