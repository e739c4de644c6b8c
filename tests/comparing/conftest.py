"""The tiny area of tests/intake/area.py, whose loads take 720 and 1,680 MWh a day."""

import pytest
from typer.testing import CliRunner

from gridsettle.cli.commands import app
from tests.app.conftest import printed
from tests.intake.area import DAY, TARIFF, Area, series
from tests.intake.conftest import empty, listed, loaded, originals

__all__ = ["empty", "listed", "loaded", "originals", "printed"]

NEXT_DAY = "2024-06-04"
RATE = f"rules/{TARIFF}/fee.yaml"
FEE = f"charge_types/{TARIFF}/FEE.yaml"


def add_fee(area, since="2024-01-01", rate="0.10", title="Fee"):
    """At the usual rate, $72 a day for ALDER and $168 for BIRCH."""
    versions = f"    versions:\n      - {{from: {since}, value: {rate} USD/MWh}}\n"
    (area.path / RATE).write_text(f"parameters:\n  fee_rate:\n    title: Rate\n    source: Test\n{versions}")
    (area.path / FEE).write_text(
        f"title: {title}\nsource: Test\nfrom: {since}\nmethod: direct\nevery: day\n"
        "quantity: metered_demand\nprice: fee_rate\n"
    )


def rows(table, *columns):
    return [tuple(None if cell is None else str(cell) for cell in row) for row in table.select(columns).rows()]


def run(area, *words):
    return CliRunner().invoke(app, ["-w", *map(str, (area.path, *words))], catch_exceptions=False)


@pytest.fixture(scope="session")
def two_days(tmp_path_factory, originals):
    area = Area(tmp_path_factory.mktemp("settled"), originals[2])
    area.take(series(NEXT_DAY))
    for day in (DAY, NEXT_DAY):
        area.at("2024-06-20").settle(day)
    return area


@pytest.fixture
def settled(tmp_path, two_days):
    """Two days have had their initial run. The next import is number 4."""
    return Area(tmp_path, two_days)
