"""The grid-west demo, and the commands on the workspace that it leaves."""

import csv
import io
import re
import shutil
from decimal import Decimal

import pytest
from typer.testing import CliRunner

import gridsettle
from engine.problems import Refusal
from gridsettle.cli.commands import app

DAY = "2025-07-31"


def run(*words):
    result = CliRunner().invoke(app, list(map(str, words)), catch_exceptions=False)
    assert result.exit_code == 0, result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def told(tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo") / "office"
    return folder, run("demo", folder, "--tariff", "grid-west")


@pytest.fixture
def rights(told, tmp_path):
    folder = shutil.copytree(told[0], tmp_path / "office")
    return lambda line: run("-w", folder, "--now", "2025-08-20T09:00-07:00", "rights", *line.split())


def table(text, *columns):
    return [tuple(row[name] for name in columns) for row in csv.DictReader(io.StringIO(text))]


def test_offers_and_bids_reach_an_invoice(told):
    folder, story = told
    assert re.search(r"Awarded 30.000 MW.*HYDRO-1 bought 120 of 120 MW.*RCS-CHG.*SPIN-PAY.*INV-0", story, re.DOTALL)
    workspace = gridsettle.Workspace(folder)
    lines = workspace.statement(DAY).summary()
    # The old right puts 400 MW on a flowgate of 500, so 90 are for sale, and the city's 30 MW free 20 more. The dam's
    # 120 MW take 80. A third of the other bid's flow crosses it, so that bid's $3 makes the shadow price $9.
    assert set(lines.filter(lines["charge_type"].str.starts_with("RCS"))["customer", "amount"].rows()) == {
        ("HYDROCO", 120 * 6),
        ("THERMCO", 90 * 3),
        ("CITY", -30 * 6),
        ("R3A", -90 * 9),
    }
    invoiced = dict(workspace.billing.invoices()["customer", "amount"].rows())
    assert invoiced == dict(lines["customer", "amount"].group_by("customer").sum().rows())
    assert sum(invoiced.values()) == lines.filter(lines["charge_type"].str.starts_with("GMC"))["amount"].sum() > 0


def test_a_customer_sees_what_its_own_quantities_rest_on(told):
    statement = gridsettle.Workspace(told[0]).statement(DAY)
    for customer, code in statement.summary()["customer", "charge_type"].rows():
        hidden = re.findall(r"─ (\w+)  \(not shown", str(statement.explain(customer, code)))
        assert not [name for name in hidden if re.search("energy|shortfall|obligation|instruction", name)]


def test_a_long_explanation_works_each_formula_out_once(told):
    statement = gridsettle.Workspace(told[0]).statement(DAY)
    text = str(statement.explain("HYDROCO", "CONT-ENERGY", at="16:00"))
    assert text.count("contingency_call  60 MW =") == text.count("contingency_instruction  ") == 1
    assert re.search(r"contingency_call  60 MW +as above", text)


def test_the_results_can_be_shown_to_one_customer(rights):
    shown = rights(f"results day-ahead {DAY} --customer CITY --format csv")
    assert table(shown, "bid", "mw", "price", "amount") == [("CITY-1", "30", "6", "-180.00")]
    assert re.search(r"RIVER_PATH +forward +0.333333333 +9 +3", rights(f"why day-ahead {DAY} THERM-1"))
    with pytest.raises(Refusal, match="CITY has no bid THERM-1"):
        rights(f"why day-ahead {DAY} THERM-1 --customer CITY")


def test_the_market_is_monitored(rights):
    held = table(rights("concentration 2025-08-01 --format csv"), "sink", "customer", "share_percent", "hhi")
    assert held[:2] == [("(all)", "HYDROCO", "57.1", "5102"), ("(all)", "THERMCO", "42.9", "5102")]  # 120 and 90 MWh
    assert ("CITY", "30", "180.00") in table(rights("patterns 2025-08-01 --format csv"), "customer", "sold", "received")


def test_the_registry_is_changed_by_commands(rights):
    block = "--days 2025-09-01..2025-09-30 --hours peak"
    bought = rights(f"transfer CITY_CONTRACT --seller CITY --buyer COOP --mw 40 {block}").split()[-1].rstrip(".")
    rights(f"grant THERMCO --source BASIN --sink GORGE --mw 25 {block} --reference new-line")
    rights(f"retire {bought} --customer COOP --mw 15 {block} --reference mistake")
    held = table(rights("list 2025-09-02 --format csv"), "customer", "kind", "mw")
    assert [(customer, Decimal(mw)) for customer, kind, mw in held if kind == "IWR"] == [("COOP", 25), ("THERMCO", 25)]
    assert table(rights(f"history {bought} --format csv"), "event", "mw") == [
        ("transferred in", "40"),
        ("retired", "-15"),
    ]


def test_an_auction_is_opened_and_tried_by_commands(rights):
    assert ("monthly", "2025-09-01") in table(rights("calendar --format csv"), "auction", "sells_from")
    assert "24 products" in rights("open monthly 2025-08-25")
    afc = table(rights("results monthly 2025-08-25 --format csv"), "flowgate", "forward", "reverse")
    assert ("RIVER_PATH", "90", "500") in afc
    assert "Nothing is stored" in rights("clear monthly 2025-08-25 --dry-run")
