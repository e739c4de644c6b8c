from typer.testing import CliRunner

import gridsettle
from gridsettle.cli.commands import app
from tests.app.two_ways import compare_replays
from tests.intake.area import amounts

DAY = "2025-07-15"


def test_the_demo_goes_from_schedules_to_an_invoice(tmp_path):
    result = CliRunner().invoke(app, ["demo", str(tmp_path), "--tariff", "rto-west"], catch_exceptions=False)
    assert result.stdout.count("RIVER_LINE") == 3
    workspace = gridsettle.Workspace(tmp_path)
    # Two thirds of the path is on the line. The city schedules 500 MW, holds a CTR for 300 and an FTO for 100.
    spread = workspace.dispatch.flowgates("day-ahead", DAY)["shadow_price"].sum() * 2 / 3
    billed = amounts(workspace.statement(DAY, customer="CITY"))
    expected = [f"{spread * mw:.2f}" for mw in (500, -300, -100)]
    assert [billed["CITY", code] for code in ("TUC-DA", "CTR-CREDIT", "FTO-CREDIT")] == expected
    assert workspace.billing.invoices()["amount"].sum() == 0
    assert "TUC-DA" in compare_replays(tmp_path, DAY)
