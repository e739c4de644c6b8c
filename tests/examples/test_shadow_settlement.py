"""The example, set up as its page says."""

import csv
import shutil
from decimal import Decimal
from pathlib import Path

import pytest

import gridsettle

EXAMPLE = Path(__file__).parents[2] / "examples/shadow-settlement"
PARTS = [f"Day Ahead {part} Component" for part in ("Energy", "Congestion", "Marginal Loss")]
AMOUNTS = [f"Day Ahead {part} Charge / Credit" for part in ("Energy", "Congestion", "Loss")]
MADE_UP = f"""\
C,Date: 03/04/2025 and Version: 03/09/2025 10:00:00 GMT,,,,,,,,
H,Trading Interval,Location ID,Day Ahead Adjusted Net Interchange (L=D+K),{",".join(PARTS + AMOUNTS)}
H,Hour End,Number,MWh,$,$,$,$,$,$
D,1,0071,-10.5,40,2,-0.25,-420,-21,2.63
D,24,0072,3,30.01,0,1,90.03,0,3
H,Subaccount ID,Trading Interval,Location ID
D,9001,1,0071
"""


@pytest.fixture
def shadow(tmp_path):
    folder = tmp_path / "shadow"
    gridsettle.init(folder, tariff="wapa-dsw-eim")
    for name in ("rules", "charge_types", "profiles"):
        shutil.copytree(EXAMPLE / name, folder / name, dirs_exist_ok=True)
    settings = folder / "gridsettle.toml"
    settings.write_text(settings.read_text().replace('tariff = "wapa-dsw-eim"', 'tariff = "locational"'))
    return gridsettle.Workspace(folder)


def differences(shadow, report, day):
    found = shadow.reconcile(report, day).differences()
    return [
        (code, item, start.hour, str(gap))
        for code, item, start, gap in found.select("charge_type", "item", "interval_start", "difference").rows()
    ]


def test_a_made_up_report_agrees_until_a_cent_is_changed(shadow, tmp_path):
    (report := tmp_path / "sr_dalocsum_1.csv").write_text(MADE_UP)
    shadow.import_files([EXAMPLE / "customers.csv", report])
    assert differences(shadow, report, "2025-03-04") == []
    report.write_text(MADE_UP.replace("90.03", "90.02"))
    assert differences(shadow, report, "2025-03-04") == [("DA-ENERGY", "0072", 23, "0.01")]


def test_the_public_sample_has_882_amounts_that_agree_and_a_planted_cent_is_found(shadow, shared, tmp_path):
    (sample,) = (shared / "samples/statements").glob("sr_dalocsum_*")
    text = sample.read_text()
    rows = list(csv.reader(text.partition("H,Subaccount ID")[0].splitlines()))
    columns = [rows[4].index(name) for name in AMOUNTS]
    assert sum(Decimal(row[column]) != 0 for row in rows if row[0] == "D" for column in columns) == 882
    shadow.import_files([EXAMPLE / "customers.csv", sample])
    assert differences(shadow, sample, "2016-06-03") == []
    shadow.settle("2016-06-03")
    assert (shadow.statement("2016-06-03").detail()["amount"] != 0).sum() == 882
    (planted := tmp_path / sample.name).write_text(text.replace("-7590.69,-34.5,", "-7590.69,-34.51,", 1))
    assert differences(shadow, planted, "2016-06-03") == [("DA-CONGESTION", "403", 0, "0.01")]
