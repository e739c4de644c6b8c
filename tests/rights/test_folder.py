"""`gridsettle auction rights`, on folders made here and on the reference cases."""

import csv
import subprocess
import sys
from decimal import Decimal

import pytest
from typer.testing import CliRunner

from engine.problems import Refusal
from gridsettle.cli.commands import app

BIDS = "bid,customer,side,right,source,sink,mw,price\n"
FLEXIBILITY = "right,customer,stage,bus,min_mw,max_mw,cap_mw\nF,O,held,A,0,60,60\nF,O,held,B,-60,0,\n"
EXAMPLE = {
    "branches": "branch,from_bus,to_bus,reactance\nAB,A,B,0.05\nAC,A,C,0.05\nCB,C,B,0.05\n",
    "flowgates": "flowgate,branch,capacity,x_factor\nA-B,AB,30,1\n",
    "rights": "right,customer,kind,source,sink,mw\nIWR1,H,IWR,A,B,45\n",
    "bids": f"{BIDS}B1,X,buy,,A,B,50,20\n007,Y,Buy,,C,B,50,15\nBACK,Z,buy,,B,A,30,1\nS,H,sell,IWR1,A,B,15,0\n",
}


def rows(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


def run(folder, out, *words):
    return CliRunner().invoke(
        app, ["auction", "rights", str(folder), "--out", str(out), *words], catch_exceptions=False
    )


@pytest.fixture
def clear(tmp_path):
    def clear(*words, **tables):
        (tmp_path / "in").mkdir()
        for name, text in (EXAMPLE | tables).items():
            if text is not None:
                (tmp_path / "in" / f"{name}.csv").write_text(text, encoding="utf-8")
        return run(tmp_path / "in", tmp_path / "out", *words)

    return clear


@pytest.fixture
def column(tmp_path):
    return lambda table, name: [row[name] for row in rows(tmp_path / "out" / f"{table}.csv")]


def test_a_folder_clears_and_says_why_a_bid_lost(clear, column):
    done = clear("--why", "B1", "--why", "007", "--reference-bus", "A")
    assert column("awards", "bid") == ["007", "B1", "BACK", "S"]
    assert column("awards", "amount") == ["450.00", "0.00", "0.00", "-450.00"]
    assert column("bus_prices", "price") == ["0.000000", "30.000000", "15.000000"]
    assert "It bid 20 USD/MW, and the price is 30. It lost" in done.stdout
    assert "It is at the margin" in done.stdout
    assert ["A-B", "forward", "0.666666667", "45.000000", "30.000000"] in map(str.split, done.stdout.splitlines())


def test_a_deficit_under_bus_differences_is_reported(clear):
    assert "pricing by bus difference leaves a deficit of $900.00" in clear("--pricing", "bus-difference").stderr


def test_a_bid_that_cannot_be_read_is_rejected_with_its_line(clear, column):
    done = clear("--why", "=2", bids=f"{BIDS}1,X,buy,,B,A,1e1,2.5\n=2,X,buy,,B,A,ten,1\n3,X,hold,,B,A,1,1\n")
    assert "bids.csv:3: bid =2 is rejected: its mw is 'ten', which is not a number" in done.stderr
    assert "=2 was rejected" in done.stdout
    assert (column("awards", "mw"), column("rejections", "id")) == (["10.000", "0.000", "0.000"], ["3", "'=2"])


def test_periods_outages_hubs_interfaces_and_contingencies(clear, column):
    clear(
        rights=None,
        flowgates="flowgate,branch,coefficient,capacity\nINTO B,AB,1,90\nINTO B,CB,1,\nA-B,AB,,20\n",
        periods="period,network\nMay,\nJune,twin.csv\n",
        twin=EXAMPLE["branches"] + "AB2,A,B,0.05\nAB3,A,B,0.05\n",
        outages="period,branch\nJune,AB3\n",
        contingencies="branch\nCB\n",
        hubs="hub,bus,weight\nHUB,A,1\n",
        bids="bid,customer,side,source,sink,mw,price,period\n1,X,buy,HUB,B,99,1,May\n2,X,buy,HUB,B,99,1,June\n",
    )
    # Without CB, everything goes by the one direct line in May, and by the two in June.
    assert column("awards", "mw") == ["20.000", "40.000"]


def test_the_operators_flag_and_past_flows(clear, column):
    rights, flexibility = "right,customer,kind,source,sink,mw\nF,O,ETR,A,B,15\n", f"{FLEXIBILITY}F,O,operator,,,,\n"
    bids = f"{BIDS}1,X,buy,,A,B,50,2\n"
    clear("--day-ahead", rights=rights, flexibility=flexibility, bids=bids, history="flowgate,mw\nA-B,14\n")
    assert (column("awards", "mw"), column("releases", "amount")) == (["45.000"], ["-90.00"])
    assert column("x_factors", "proposed") == ["0.80"]


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"bids": None}, "there is no bids.csv"),
        ({"branches": None}, "there is no network"),
        ({"bids": f"{BIDS},X,buy,,A,B,1,1\n"}, "bids.csv:2: bid is blank"),
        ({"bids": "bid,mw\n"}, "bids.csv:1: there is no column price"),
        ({"rights": None, "right": EXAMPLE["rights"]}, "right.csv: the auction would not read this file"),
        ({"rights": EXAMPLE["rights"].replace("B,45", "Q,45")}, "rights.csv:2: right IWR1 names the unknown bus"),
        ({"rights": EXAMPLE["rights"].replace("45", "")}, "rights.csv:2: mw is blank"),
        ({"flowgates": EXAMPLE["flowgates"].replace("x_factor", "X Facter")}, "looks meant to be x_factor"),
        ({"flowgates": "flowgate,branch,capacity,coefficient\nG,AB,1,1\nG,AC,2,1\n"}, "flowgates.csv:3: capacity is 2"),
        ({"flowgates": "flowgate,branch,capacity\nG,AB,1\nG,AC,1\n"}, "flowgates.csv:2: coefficient is blank"),
        ({"outages": "branch\nBA\n"}, "outages.csv:2: the network has no branch BA"),
        ({"hubs": "hub,bus,weight\nH,Q,1\n"}, "hubs.csv:2: hub H names the unknown bus Q"),
        ({"flexibility": FLEXIBILITY.replace("held", "retained")}, "flexibility.csv:2: flexible right F has no held"),
    ],
)
def test_a_faulty_folder_is_refused_and_nothing_is_written(clear, tmp_path, tables, message):
    with pytest.raises(Refusal) as refusal:
        clear(**tables)
    assert message in str(refusal.value)
    assert not (tmp_path / "out").exists()


def test_the_solvers_load_only_when_they_are_needed():
    code = (
        "import sys, gridsettle.cli.main; assert not {'numpy', 'polars'} & set(sys.modules);"
        "import gridsettle.operations.rights.folder; assert not {'scipy', 'ortools'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize("case", ["example-1", "example-2", "counterflow", "day-ahead", "day-ahead-sale"])
def test_a_reference_case(shared, tmp_path, case):
    folder = shared / "cases" / f"rights-{case}"
    run(folder / "inputs", tmp_path, *["--day-ahead"] * ("day-ahead" in case))
    for file in (folder / "expected").iterdir():
        key, *columns = rows(file)[0]
        wanted, found = (
            {row[key]: [Decimal(row[name]) for name in columns] for row in rows(path)}
            for path in (file, tmp_path / file.name)
        )
        assert found == wanted


def test_the_wecc_case_reaches_its_market_value(shared, tmp_path):
    folder = shared / "cases/rights-wecc-240"
    run(folder / "inputs", tmp_path)
    awards = rows(tmp_path / "awards.csv")
    value = sum(float(row["mw"]) * float(row["bid_price"]) * (1 if row["side"] == "buy" else -1) for row in awards)
    assert value == pytest.approx(float(rows(folder / "expected.csv")[0]["market_value"]), rel=1e-5)


MISSPELT = "bid,customer,side,source,sink,mw,price,period\n1,X,buy,A,B,99,1,May\n2,X,buy,A,B,99,1,Mya\n"


def test_a_bid_for_a_period_that_has_no_flowgates_is_rejected_alone(clear, column):
    clear(rights=None, flowgates="flowgate,branch,capacity,period\nA-B,AB,30,May\n", bids=MISSPELT)
    assert column("awards", "mw") == ["45.000", "0.000"]  # two thirds of 45 fill A-B
    assert column("rejections", "reason") == ["period Mya is not in this auction"]


def test_a_period_that_only_bids_name_is_pointed_out(clear):
    done = clear(rights="right,customer,kind,source,sink,mw,period\nE,H,ETR,A,B,45,May\n", bids=MISSPELT)
    assert "only bids name the period Mya" in done.stderr and "period May" not in done.stderr


def test_a_capacity_that_stands_for_no_limit_is_named(clear):
    with pytest.raises(Refusal, match=r"flowgates\.csv:2: flowgate A-B allows more than"):
        clear(flowgates="flowgate,branch,capacity\nA-B,AB,1e40\n")
