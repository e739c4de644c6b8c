"""Auctions in a workspace: closing times, calls for more offers, postings, and the way into settlement."""

import re
from datetime import datetime
from decimal import Decimal
from itertools import count

import pytest
from ortools.graph.python import min_cost_flow
from typer.testing import CliRunner

import gridsettle
from adapters.oasis.postings import read_posting
from gridsettle.cli.commands import app
from tests.markets.books import DAY, HOUR, LATER, OFFERS, PRODUCTS, awards_of, table, write

HOURS = [f"{DAY}T{hour:02}:00-07:00" for hour in range(24)]
GENERATORS = {"DAM": "HYDRO", "GAS": "THERMAL", "PEAKER": "CITY"}


def hourly(key, values):
    """The value in the two hours that matter, and zero in the rest."""
    rows = (f"{name},{hour},{value * (hour in (HOUR, LATER))}" for name, value in values.items() for hour in HOURS)
    return table(f"{key},interval_start,value", *rows)


def offers(*rows):
    return {"offers.csv": table(OFFERS, *rows)}


# 1,000 MW of load on hydro needs 15 MW of regulation, and 25 MW each of spinning and non-spinning reserve.
AREA = {
    "customers.csv": table("customer,name,kind", *(f"{each},{each},customer" for each in GENERATORS.values())),
    "resources.csv": table(
        "resource,customer,kind,node,region,fuel,capacity",
        *(f"{name},{owner},generator,HUB,WEST,hydro,1200" for name, owner in GENERATORS.items()),
        "TOWN,CITY,load,HUB,WEST,,",
    ),
    "certifications.csv": table(
        "certification,resource,product", *(f"{name}-{its},{name},{its}" for name in GENERATORS for its in PRODUCTS)
    ),
    "schedules.csv": table("schedule,customer,source,sink,firm", "S1,CITY,DAM,TOWN,yes"),
    "scheduled_energy.csv": hourly("schedule", {"S1": 1000}),
}
METERS = {
    "load_meter.csv": hourly("resource", {"TOWN": 1000}),
    "generation_meter.csv": hourly("resource", {"DAM": 1000, "GAS": 0, "PEAKER": 0}),
}
ENOUGH = (
    f"R1,DAM,regulation,{HOUR},40,8",
    f"S1,GAS,spinning,{HOUR},77,3",
    f"R2,DAM,regulation,{LATER},40,8",
    f"S2,GAS,spinning,{LATER},77,3",
)


class Office:
    def __init__(self, folder, database=None):
        self.root, self._numbers = folder / "office", count()
        gridsettle.init(self.root, tariff="grid-west", database=database)
        self.take("08:00", AREA)

    def at(self, time):
        return gridsettle.Workspace(self.root, now=datetime.fromisoformat(f"2025-06-02T{time}-07:00"))

    def take(self, time, files):
        return self.at(time).import_files(write(self.root.parent / f"in-{next(self._numbers)}", files))

    def jobs(self, time):
        return [(done.job, done.succeeded) for done in self.at(time).run_due()]

    def told(self, recipient):
        return "\n".join(self.at("23:00").notices(recipient)["text"])


@pytest.fixture
def office(tmp_path):
    return Office(tmp_path)


def amounts(workspace):
    lines = workspace.statement(DAY).summary().select("customer", "charge_type", "current").rows()
    return {(customer, code): amount for customer, code, amount in lines if not code.startswith("GMC") and amount}


def test_the_scheduler_clears_at_the_close_and_the_awards_are_settled(tmp_path, database):
    office = Office(tmp_path, database)
    office.take("12:59", offers(*ENOUGH))
    office.take("13:00", offers(f"LATE,PEAKER,spinning,{HOUR},50,0", f"S1,GAS,spinning,{HOUR},77,1"))
    office.take("13:00", METERS)
    assert office.jobs("12:59") == []
    with pytest.raises(gridsettle.Refusal, match="reserve_award has not arrived for 2025-06-03, and offers has rows"):
        office.at("12:59").settle(DAY)
    assert office.jobs("13:01") == [("auction reserves 2025-06-03 round 1", True), ("post auction 1", True)]
    assert office.jobs("16:00") == []
    workspace = office.at("16:00")
    assert awards_of(workspace.auctions.show(DAY)) == {"R1": 15, "S1": 50, "R2": 15, "S2": 50}
    assert "LATE was rejected: it came after the close, at 2025-06-02 13:00 PDT" in office.told("CITY")
    assert "S1 won 50 MW of spinning" in office.told("THERMAL")
    assert "R1" not in office.told("THERMAL")
    workspace.settle(DAY)
    assert amounts(workspace) == {
        ("HYDRO", "REG-PAY"): -240,
        ("THERMAL", "SPIN-PAY"): -300,
        ("CITY", "REG-CHG"): 240,
        ("CITY", "SPIN-CHG"): 300,
    }
    assert "auction-1/reserve_award.csv" in str(workspace.statement(DAY).explain("HYDRO", "REG-PAY"))
    assert workspace.verify().runs == 1


def test_a_shortfall_calls_for_offers_and_a_second_round_takes_only_those(office):
    office.take("10:00", offers(*ENOUGH[:3], f"S2,GAS,spinning,{LATER},30,3", f"OWN,PEAKER,spinning,{LATER},5,1"))
    office.jobs("13:00")
    assert "15 MW of non_spinning in WEST at 14:00 PDT" in office.told("operator")
    assert "More offers are taken until 2025-06-02 15:00 PDT" in office.told("CITY")
    calls = office.at("13:00").auctions.show(1).calls().select("customer", "product", "obligation", "gap").rows()
    assert calls == [("CITY", "non_spinning", 25, 25), ("CITY", "regulation", 15, 15), ("CITY", "spinning", 25, 20)]
    more = (
        f"MORE,PEAKER,non_spinning,{LATER},20,9",
        f"ELSE,PEAKER,spinning,{HOUR},50,0",
        f"S2,GAS,spinning,{LATER},30,99",
    )
    office.take("14:00", offers(*more))
    assert office.jobs("14:59") == []
    assert office.jobs("15:00") == [("auction reserves 2025-06-03 round 2", True), ("post auction 2", True)]
    second = office.at("15:00").auctions.show(DAY)
    assert awards_of(second) == {"R1": 15, "S1": 50, "R2": 15, "S2": 30, "OWN": 5, "MORE": 15}
    assert "none was called for" in second.why("ELSE")
    assert "too late to change" in second.why("S2")
    assert second.calls().is_empty()
    listed = office.at("15:00").auctions.list()
    assert listed["latest"].to_list() == [False, True]
    assert listed["cleared_at"].dtype.time_zone == "America/Los_Angeles"


def test_clearing_again_by_hand_replaces_the_results_and_changes_the_bill(office):
    office.take("10:00", offers(*ENOUGH) | METERS)
    workspace = office.at("14:00")
    assert workspace.auctions.run(DAY).number == 1
    assert workspace.auctions.run(DAY).notices == ("Nothing has changed since auction 1.",)
    workspace.settle(DAY)
    notices = office.take("14:00", offers(f"S1,GAS,spinning,{HOUR},0,3", f"NEW,PEAKER,spinning,{HOUR},60,2")).notices
    office.take("14:00", offers(f"R1,GAS,regulation,{HOUR},40,1", f"R2,DAM,regulation,{LATER},lots,1"))
    second = workspace.auctions.run(DAY)
    assert (notices, awards_of(second)) == ((), {"R1": 15, "NEW": 50, "R2": 15, "S2": 50})
    assert "in use for another resource" in second.why("R1", customer="THERMAL")
    workspace.settle(DAY, "final")
    assert amounts(workspace)["THERMAL", "SPIN-PAY"] == -150
    assert amounts(workspace)["CITY", "SPIN-PAY"] == -100
    assert office.jobs("16:00") == [("invoice 2025-06-02", True)]


def test_postings_read_back_and_name_no_customer(office):
    office.take("10:00", offers(*ENOUGH, f"D,DAM,spinning,{HOUR},10,4", f"P,PEAKER,spinning,{HOUR},11,5"))
    office.jobs("13:00")
    files = {path.name: path.read_bytes() for path in (office.root / "postings" / DAY).iterdir()}
    assert sorted(files) == [f"reserves-1-{name}.csv" for name in ("ancoffering", "message", "systemdata")]
    words = set(re.findall(r"\w+", b"".join(files.values()).decode()))
    assert not words & {*GENERATORS, *GENERATORS.values()}
    start = datetime.fromisoformat(HOUR)
    data = read_posting("data", files["reserves-1-systemdata.csv"]).rows
    posted = {
        name: value
        for when, name, value in data["START_TIME", "SYSTEM_ATTRIBUTE", "ATTRIBUTE_VALUE"].rows()
        if when == start
    }
    # Three customers offered spinning reserve, but only one won it, and only one offered regulation.
    needs = {"RF_REQUIREMENT": 15, "SP_REQUIREMENT": 25, "SU_REQUIREMENT": 25}
    assert posted == needs | {"RF_PRICE": 8, "SP_PRICE": 3, "SP_OFFERED": 98}
    offerings = read_posting("offerings", files["reserves-1-ancoffering.csv"]).rows
    assert {
        row[1:] for row in offerings["START_TIME", "AS_TYPE", "CAPACITY", "OFFER_PRICE"].rows() if row[0] == start
    } == {
        ("RF", 15, Decimal(8)),
        ("SP", 25, Decimal(3)),
        ("SU", 25, None),
    }


def test_a_solver_failure_stores_nothing_and_is_retried(office, monkeypatch):
    office.take("10:00", offers(*ENOUGH))
    before = len(office.at("13:00").imports())
    with monkeypatch.context() as patch:
        patch.setattr(min_cost_flow.SimpleMinCostFlow, "solve", lambda solver: solver.BAD_RESULT)
        assert office.jobs("13:00") == [("auction reserves 2025-06-03 round 1", False)]
    workspace = office.at("13:00")
    assert "the solver failed" in workspace.status()["detail"][0]
    assert workspace.auctions.list().is_empty()
    assert len(workspace.imports()) == before
    assert not (office.root / "postings").exists()
    assert office.jobs("14:30")[0] == ("auction reserves 2025-06-03 round 1", True)


def test_postings_that_cannot_be_written_lose_no_auction(office):
    office.take("10:00", offers(*ENOUGH))
    (office.root / "postings").write_text("in the way")
    assert office.jobs("13:00") == [("auction reserves 2025-06-03 round 1", True), ("post auction 1", False)]
    (office.root / "postings").unlink()
    assert office.jobs("14:30") == [("post auction 1", True)]


def test_with_no_offers_everyone_is_called_on(office):
    office.jobs("13:00")
    assert "25 MW below an obligation of 25 MW of spinning" in office.told("CITY")


def test_offers_for_a_past_day_wait_for_a_person(office):
    office.take("18:00", offers(*ENOUGH))
    (done,) = office.at("18:00").run_due()
    assert "all the offers for 2025-06-03 came after the close" in done.outcome
    words = ["-w", str(office.root), "--now", "2025-06-02T18:00-07:00", "auction"]
    assert "4 offers: 0 won, 4 partly won" in CliRunner().invoke(app, [*words, "run", DAY]).stdout
    assert "Awarded 15 MW at 8 USD/MWh" in CliRunner().invoke(app, [*words, "why", DAY, "R1"]).stdout
    own = CliRunner().invoke(app, [*words, "show", "1", "--customer", "HYDRO", "--format", "csv"]).stdout
    assert [line.split(",")[0] for line in own.splitlines()] == ["offer", "R1", "R2"]
    assert office.jobs("20:00") == []


def test_awards_from_elsewhere_are_not_mixed_with_an_auction(office):
    awards = table("resource,product,interval_start,value", f"PEAKER,spinning,{HOUR},5")
    office.take("10:00", offers(*ENOUGH) | {"reserve_award.csv": awards})
    assert office.jobs("13:00") == []
    with pytest.raises(gridsettle.Refusal, match="reserve_award for 2025-06-03 has been imported"):
        office.at("13:00").auctions.run(DAY)


def test_a_report_shows_a_customer_only_its_own(office):
    workspace = office.at("10:00")
    assert set(workspace.report("obligations", DAY, customer="CITY")["obligation"]) == {15, 25}
    assert workspace.report("obligations", DAY, customer="HYDRO").is_empty()
    assert len(workspace.report("requirements", DAY, customer="HYDRO")) == 24 * 3
    with pytest.raises(gridsettle.Refusal, match="Did you mean requirements"):
        workspace.report("requirement", DAY)


POSTING = """
postings:
  extra: {{title: Extra, source: None, market: reserves, template: {}, by: [{}], every: hour, columns: {{{}}}}}
"""


@pytest.mark.parametrize(
    ("template", "by", "column", "message"),
    [
        ("systemdata", "resource, product", "ATTRIBUTE_VALUE: '{reserve_award}'", "cannot be by resource"),
        ("systemdata", "", "ATTRIBUTE_VALUE: '{max(reserve_award)}'", r"but max\(reserve_award\) is not"),
        ("systemdata", "", "ATTRIBUTE_VALUE: some", "ATTRIBUTE_VALUE holds number, but this is text"),
        ("systemdata", "", "ANOTATION: some", "Did you mean ANNOTATION"),
        ("systemdate", "", "ANNOTATION: some", "unknown template systemdate"),
    ],
)
def test_a_posting_that_is_private_or_does_not_fit_is_refused(tmp_path, template, by, column, message):
    workspace = gridsettle.init(tmp_path / "office", tariff="grid-west")
    (workspace.path / "rules/grid-west/extra.yaml").write_text(POSTING.format(template, by, column))
    with pytest.raises(gridsettle.Refusal, match=message):
        workspace.check()
