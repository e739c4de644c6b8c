"""A backup that stands for those that users keep. If this fails, mend the code: never make the archive anew.

It is the demo of grid-west, carried on until every table has a row. HYDROCO disputes its statement and is granted
$412.07. CITY pays its last $3,650 ten days late, which at 7.50% a year bears $7.50.
"""

import json
from datetime import datetime
from decimal import Decimal
from pathlib import Path
from zipfile import ZipFile

import gridsettle
from gridsettle.operations.accounts.signing_in import sign_in
from gridsettle.operations.site import Site
from tests.intake.area import amounts
from tests.simulation.places import Place

BACKUP, DAY = Path(__file__).with_name("backup-format-1.zip"), "2025-07-31"


def test_every_row_of_a_backup_of_format_1_is_restored(tmp_path, database):
    gridsettle.restore(BACKUP, tmp_path, database=database)
    records = Place(tmp_path, database or "").records()
    with ZipFile(BACKUP) as archive:
        for name in json.loads(archive.read("manifest.json"))["members"]:
            if name.startswith("tables/"):
                assert len(records[name.removeprefix("tables/")]) == archive.read(name).count(b"\n") - 1 > 0, name
    assert sign_in(Site(tmp_path), "hydroco", "a made-up password", "192.0.2.1")


def test_a_backup_of_format_1_is_replayed_and_worked_on(tmp_path):
    gridsettle.restore(BACKUP, tmp_path)
    workspace = gridsettle.Workspace(tmp_path, now=datetime.fromisoformat("2025-10-29T09:00-07:00"))
    assert workspace.verify().runs == 2
    initial = workspace.statement(DAY, "initial")
    assert amounts(initial)["HYDROCO", "RCS-CHG"] == "720.00"  # for 120 MW of rights at $6
    spinning = initial.explain("HYDROCO", "SPIN-PAY", at="16:00", item="DAM")
    assert "-$271.80" in str(spinning)  # for 30 MW at $9.06
    assert amounts(workspace.statement(DAY, "final"))["HYDROCO", "MISC-ADJ"] == "-412.07"
    assert workspace.billing.invoices(customer="CITY")["interest"].sum() == Decimal("7.50")
    assert workspace.billing.collateral().rows() == [("HYDROCO", Decimal("1000.00"))]
    assert [workspace.cases.show(f"CASE-00000{n}").state for n in (1, 2, 3)] == ["closed", "closed", "published"]
    assert "1 passed" in workspace.rules.scenarios("CASE-000003")

    assert workspace.billing.record_payment("CITY", "7.50", reference="WIRE-4").owing == 0
