from typer.testing import CliRunner

import gridsettle
from gridsettle.cli.commands import app
from tests.app.two_ways import compare_replays
from tests.intake.area import amounts


def test_the_demo_goes_from_an_election_to_a_suspension_and_its_bills(tmp_path):
    result = CliRunner().invoke(app, ["demo", str(tmp_path), "--tariff", "bpa-reserves"], catch_exceptions=False)
    assert "HYDROCO is suspended" in result.stdout
    workspace = gridsettle.Workspace(tmp_path)
    assert workspace.cases.list()["protocol"].to_list() == [
        "election",
        *["strike"] * 5,
        "contingency",
        "strike",
        "suspension",
    ]
    # Each half of the mill's 6 MW, for the eight hours from 16:00.
    billed = amounts(workspace.statement("2025-10-14", customer="MILL"))
    assert billed == {("MILL", "OR-SPIN"): "273.60", ("MILL", "OR-SUPP"): "250.80"}
    assert [str(each) for each in workspace.billing.invoices(customer="MILL")["amount"]] == ["524.40"]
    assert "OR-SPIN" in compare_replays(tmp_path, "2025-10-14")
