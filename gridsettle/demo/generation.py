"""Turns a tariff's demo recipe into a folder of input files."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Context, localcontext
from pathlib import Path
from zoneinfo import ZoneInfo

from adapters.eide import writer
from engine.problems import did_you_mean, refuse
from engine.yaml_source import YamlSource
from gridsettle.demo.curves import draw
from gridsettle.demo.oasis_writer import oasis_report
from gridsettle.demo.recipe import EideFile, OasisFile, OffersFile, Recipe, Scene
from gridsettle.demo.table_writer import csv_bytes, offers_table, series_table

RECIPES = Path(__file__).parent
LAG = timedelta(hours=6)  # a meter message is sent so long after its day, and a schedule so long before


@dataclass(frozen=True)
class Demo:
    """What was written. `customer`, `charge_type` and `at` pick out the line that `story` tells of."""

    day: date
    files: tuple[Path, ...]
    customer: str
    charge_type: str
    at: datetime
    story: str
    received: datetime
    sequel: tuple[Scene, ...]


def tariffs() -> list[str]:
    """The tariffs that have a demo."""
    return sorted(path.stem for path in RECIPES.glob("*.yaml"))


def default_tariff() -> str:
    return next(name for name in tariffs() if _recipe(name).default)


def _recipe(tariff: str) -> Recipe:
    source = RECIPES / f"{tariff}.yaml"
    return YamlSource(source.name, source.read_text(encoding="utf-8")).load(Recipe)


def generate(folder: Path, tariff: str) -> Demo:
    """Write a tariff's demo inputs into `folder`, the same bytes every time."""
    if tariff not in tariffs():
        raise refuse(f"there is no demo for the tariff {tariff}", hint=did_you_mean(tariff, tariffs()))
    recipe = _recipe(tariff)
    zone = ZoneInfo(recipe.zone)
    with localcontext(Context(prec=28)):  # the caller's own precision must not change the figures
        contents = {folder / name: content for name, content in _files(recipe, zone)}
    folder.mkdir(parents=True, exist_ok=True)
    for path, content in contents.items():
        path.write_bytes(content)
    line = recipe.highlight
    at = datetime.combine(recipe.day, line.at, zone)
    return Demo(
        recipe.day, tuple(contents), line.customer, line.charge_type, at, recipe.story, recipe.received, recipe.sequel
    )


def _files(recipe: Recipe, zone: ZoneInfo) -> Iterator[tuple[str, bytes]]:
    for name, rows in recipe.lists.items():
        yield f"{name}.csv", csv_bytes(rows)
    drawn = draw(recipe)
    for name, file in recipe.files.items():
        series, curves = recipe.series[file.series], drawn[file.series]
        if isinstance(file, EideFile):
            readings = curves[0].readings
            sent = readings[-1].end + LAG if file.method == "PutMeter" else readings[0].start - LAG
            heading = writer.Heading(file.method, file.message_id, sent, file.sender, file.receiver)
            accounts = {curve.key[0]: curve.readings for curve in curves}
            yield name, writer.write(heading, accounts, series.unit, soap=file.soap)
        elif isinstance(file, OasisFile):
            yield name, oasis_report(name, file, curves, zone)
        elif isinstance(file, OffersFile):
            yield name, offers_table(file, series, curves, zone)
        else:
            yield name, series_table(series, curves, zone)
