"""The tiny area over a week, with a charge on the day before's demand and a warning on every day.

A usual day comes to $4,920, and the charge adds 2,400 MWh at $0.10. June 2 has only its loads, and June 8 no input.
"""

import copy
import shutil
from datetime import UTC, datetime

from sqlalchemy import select
from sqlmodel import SQLModel

import gridsettle
from gridsettle.operations.site import Site
from tests.intake.area import KEPT_CHARGE_TYPES, METER, TARIFF, Area, at, series, table, whole_day

DAYS = [f"2024-06-0{number}" for number in range(2, 9)]
NOW = datetime(2024, 10, 1, tzinfo=UTC)
RULES = f"rules/{TARIFF}/standby.yaml"
FILES = {
    RULES: """\
parameters:
  standby_rate: {title: Rate, source: Test, versions: [{from: 2024-01-01, value: 0.10 USD/MWh}]}
assertions:
  light: {title: Light, source: Test, holds: "sum(sum(load_meter), per day) < 1 MWh", warns: The load is heavy.}
""",
    f"charge_types/{TARIFF}/STANDBY.yaml": """\
{title: Standby, source: Test, from: 2024-01-01, method: direct, every: day, price: standby_rate,
 quantity: "offset(metered_demand, -1 day)"}
""",
}


class Week(Area):
    def __init__(self, folder, database=None, objects=None):
        self.folder, self.path, self.calls = folder, folder / "workspace", 0
        folder.mkdir(exist_ok=True)
        gridsettle.init(self.path, tariff=TARIFF, database=database, objects=objects)
        for path in (self.path / "charge_types" / TARIFF).iterdir():
            if path.stem not in KEPT_CHARGE_TYPES:
                path.unlink()
        for name, text in FILES.items():
            (self.path / name).write_text(text)
        self.workspace = gridsettle.Workspace(self.path, now=NOW)
        self.take(whole_day(*DAYS[1:-1]) | {"load_meter.csv": series(*DAYS[:-1])["load_meter.csv"]})

    def copy(self, folder):
        twin = copy.copy(self)
        twin.folder, twin.path = folder, shutil.copytree(self.path, folder / "workspace")
        twin.workspace = gridsettle.Workspace(twin.path, now=NOW)
        return twin

    def correct(self, day):
        """ALDER takes 10 MWh more in one hour, which adds $200 to that day and $1 to the next."""
        self.take({"load_meter.csv": table(METER, f"LOAD_A,{at('12:00', day)},40")})

    def settle(self, run=None, days=DAYS, after=lambda _: None, **spread):
        """What was reported of each day, in order."""
        heard = []

        def report(day, outcome):
            heard.append(str(outcome) if isinstance(outcome, gridsettle.Refusal) else outcome)
            after(str(day))

        try:
            assert self.workspace.settle_days(days[0], days[-1], run, report=report, **spread) == heard
        except gridsettle.Refusal:
            if len(heard) < len(days):
                raise
        return heard

    def records(self):
        """Every row of every table. Those of runs name their lines by content."""
        database = Site(self.path).database
        tables = SQLModel.metadata.sorted_tables
        return {each.name: sorted(map(tuple, database.rows(select(each))), key=repr) for each in tables}

    def digests(self):
        return Site(self.path).objects.digests()


def billed(outcomes):
    return ["refused" if isinstance(each, str) else str(each.amount) if each.new else "same" for each in outcomes]
