"""A workspace whose Parquet files hold ids as dictionary codes. If this fails, mend the code: never make it anew.

It is the day of tests/intake/area.py. The final run has the generator's 10 MWh spread over an hour (12 x $6.67), $100
for $40 on its 0.5 MWh at 18:05, and a credit of $12.34 to BIRCH. Both runs are invoiced, and ALDER has paid $1,000.
"""

from datetime import datetime
from decimal import Decimal
from pathlib import Path
from zipfile import ZipFile

import gridsettle
from tests.intake.area import DAY, METER, USUAL, amounts, at, eide, table


def test_a_workspace_with_coded_ids_opens_replays_and_is_worked_on(tmp_path):
    with ZipFile(Path(__file__).with_name("workspace-format-1-coded.zip")) as archive:
        archive.extractall(tmp_path)
    workspace = gridsettle.Workspace(tmp_path, now=datetime.fromisoformat("2024-06-25T09:00-07:00"))
    assert workspace.verify().runs == 2
    assert amounts(workspace.statement(DAY, "initial")) == USUAL
    billed = {key: amount for key, amount in amounts(workspace.statement(DAY)).items() if amount != "0.00"}
    assert billed == {("ALDER", "64750"): "110.04", ("BIRCH", "MISC-ADJ"): "-12.34"}
    own = workspace.statement(DAY, customer="ALDER")
    assert own.detail().filter(item="GEN_A")["current"].sum() == Decimal("130.04")
    assert "meter.xml, message 1, line 4" in str(own.explain("ALDER", "64750", at="10:00", item="GEN_A"))
    assert workspace.billing.invoices()["open"].to_list() == [Decimal("600.04"), Decimal("3417.66")]

    facts = {"bill": f"{DAY}/initial/BIRCH"}
    retried = workspace.cases.open("billing-dispute", facts, role="customer", customer="BIRCH", reference="LETTER-1")
    assert retried.id == "CASE-000001"
    (tmp_path / "again.xml").write_text(eide("M-7", "10:00", 60, [10], stamp="2024-06-25T08:00:00Z"))
    (tmp_path / "generation_meter.csv").write_text(table(METER, f"GEN_A,{at('18:05')},1"))
    assert workspace.import_files([tmp_path / "again.xml", tmp_path / "generation_meter.csv"]).unchanged == (
        "again.xml",
    )
    assert workspace.settle(DAY, "resettlement").amount == -50
