"""The part of `recall.py` that stores a year of a small market, and times a day's run on top of it."""

import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from datetime import date, datetime, timedelta
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from statistics import median
from zoneinfo import ZoneInfo

import polars as pl

import gridsettle

TARIFF, ZONE, GENERATORS = "wapa-dsw-eim", ZoneInfo("America/Los_Angeles"), 10
FIRST_TIMED, TIMED_DAYS, TARGET = date(2025, 6, 10), 7, 1.2
BILLED_CODES = 3
Models = dict[tuple[object, ...], tuple[date, dict[str, str]]]  # a day and its files, for each shape of day


def shape_of(day: date) -> tuple[object, ...]:
    return tuple(
        datetime(each.year, each.month, each.day, tzinfo=ZONE).utcoffset() for each in (day, day + timedelta(1))
    )


def model_files(folder: Path, day: date) -> dict[str, str]:
    """Cut down so that a year is quick to make: to the nodes that are in use, and to a few codes on the bill."""
    subprocess.run(
        [sys.executable, Path(__file__).with_name("make_day.py"), folder, str(day), str(GENERATORS)], check=True
    )
    tables = {path.name: pl.read_csv(path, infer_schema=False) for path in folder.glob("*.csv")}
    nodes = pl.concat([tables["resources.csv"]["node"], *tables["tags.csv"].select("import_node", "export_node")])
    bill = tables["operator_charge.csv"]
    codes = bill["charge_code"].unique(maintain_order=True).head(BILLED_CODES)
    tables["operator_charge.csv"] = bill.filter(pl.col("charge_code").is_in(codes.implode()))
    used = pl.col("node").is_in(nodes.implode())
    return {name: (table.filter(used) if "node" in table else table).write_csv() for name, table in tables.items()}


def import_day(workspace: gridsettle.Workspace, models: Models, day: date) -> None:
    model, files = models[shape_of(day)]
    with tempfile.TemporaryDirectory() as folder:
        for name, text in files.items():
            Path(folder, name).write_text(text.replace(f"{model}T", f"{day}T"), encoding="utf-8")
        if day.day == 1:  # every run reads every correction of a list
            renamed = f"customer,name,kind\nC000,Customer of {day:%B %Y},customer\n"
            workspace.import_files(folder)
            Path(folder, "customers.csv").write_text(renamed, encoding="utf-8")
        workspace.import_files(folder)


def store_days(path: Path, models: Models, days: list[date]) -> None:
    workspace = gridsettle.Workspace(path)
    for day in days:
        import_day(workspace, models, day)
        workspace.settle(day)


def after_a_year(folder: Path, count: int) -> None:
    days = [FIRST_TIMED + timedelta(number) for number in range(-count, TIMED_DAYS)]
    examples = {shape_of(day): day for day in days}
    models = {shape: (day, model_files(folder / "model", day)) for shape, day in examples.items()}
    old, workers = gridsettle.init(folder / "year", tariff=TARIFF), min(os.cpu_count() or 1, 4)
    print(f"\nImporting and settling {count} days of {GENERATORS} generators, one by one.", flush=True)
    os.environ["POLARS_MAX_THREADS"] = "1"  # for the processes that share the cores
    with ProcessPoolExecutor(workers, get_context("spawn")) as pool:
        list(pool.map(partial(store_days, old.path, models), (days[first:count:workers] for first in range(workers))))
    seconds: tuple[list[float], list[float]] = [], []
    for day in days[count:]:
        pair = gridsettle.init(folder / str(day), tariff=TARIFF), gridsettle.Workspace(old.path)
        for workspace, times in zip(pair, seconds, strict=True):
            import_day(workspace, models, day)
            began = time.perf_counter()
            workspace.settle(day)
            times.append(time.perf_counter() - began)
        if not pair[0].statement(day).detail().equals(pair[1].statement(day).detail()):
            sys.exit(f"the lines of {day} depend on the days stored before it")
    first, later = map(median, seconds)
    stored = len(old.runs()) - TIMED_DAYS
    print(f"A day's run takes {first:.3f} s as a workspace's first, and {later:.3f} s after {stored} days.")
    verdict = "met" if later <= TARGET * first else "missed"
    print(f"The ratio is {later / first:.2f}, and the lines are the same. The target of {TARGET} at most is {verdict}.")
