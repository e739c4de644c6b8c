"""Watches in a workspace, on the tariff bpa-reserves.

SUP supplies itself and USER. Of the area's 60 MW it carries 24: 3% of 500 MW and of 300 MW. So its ratio is 40%.
"""

from datetime import datetime, timedelta
from decimal import Decimal

import pytest
from lxml import etree
from typer.testing import CliRunner

import gridsettle
from adapters import eide
from gridsettle.cli.commands import app
from gridsettle.operations.cases import watch_schedule
from tests.intake.area import DAY, METER, ZONE, amounts, at, refusal, starts, table

NEXT = "2024-06-04"
BY_CUSTOMER = "customer,interval_start,value"


class Office:
    def __init__(self, folder, database=None):
        self.folder, self.path, self.files = folder, folder / "office", 0
        gridsettle.init(self.path, tariff="bpa-reserves", database=database)
        hours = [*starts(60), *starts(60, NEXT)]
        self.take(
            "00:00",
            customers=table(
                "customer,name,spinning_supplier,supplemental_supplier",
                "BPA,B,,",
                "SUP,S,SUP,SUP",
                "USER,U,SUP,SUP",
                "GEN,G,,",
            ),
            resources=table("resource,customer,kind", "DAM,SUP,generator", "MILL,USER,load", "COAL,GEN,generator"),
            load_schedule=table(METER, *(f"MILL,{t},300" for t in hours)),
            generation_schedule=table(
                METER, *(f"{unit},{t}," + mw for t in hours for unit, mw in (("DAM", "500"), ("COAL", "1200")))
            ),
            participation_factor=table(METER, *(f"DAM,{t},1" for t in hours)),
            energy_index=table("interval_start,value", *(f"{t},30" for t in hours)),
        )

    def at(self, clock, day=DAY):
        return gridsettle.Workspace(self.path, now=datetime.fromisoformat(at(clock, day)))

    def take(self, clock, day=DAY, **tables):
        self.files += 1
        folder = self.folder / f"files-{self.files}"
        folder.mkdir()
        for name, text in tables.items():
            (folder / f"{name}.csv").write_text(text)
        return self.at(clock, day).import_files(folder)

    def schedule(self, clock, day=DAY):
        done = self.at(clock, day).run_due()
        assert all(each.succeeded for each in done), done
        return "\n".join(each.outcome for each in done)

    def messages(self):
        found = sorted((self.path / "outbox/SUP").glob("*.xml"))
        return [etree.parse(path).findtext(".//{*}Value") for path in found]

    def cases(self, protocol):
        return self.at("00:00").cases.list(protocol=protocol)["case"].to_list()


@pytest.fixture
def office(tmp_path):
    return Office(tmp_path)


def short(*clocks):
    return table(BY_CUSTOMER, *(f"SUP,{at(clock)},23.9" for clock in clocks))


def signal(clock):
    return table("deployment,kind,time,mw", f"TRIP,contingency,{at(clock)},50")


def telemetry(clock, minutes, every, output):
    """Samples of the dam from a minute before the signal, `every` seconds apart. `output` takes the seconds since."""
    start = datetime.fromisoformat(at(clock))
    seconds = range(-60, minutes * 60, every)
    return table(METER, *(f"DAM,{(start + timedelta(seconds=each)).isoformat()},{output(each)}" for each in seconds))


def test_six_failed_hours_suspend_the_supplier_and_its_customer_is_billed(tmp_path, database):
    office = Office(tmp_path, database)
    office.take("05:30", reserve_capacity=short("01:00", "02:00", "03:00", "04:00", "05:00", "19:00"))
    assert office.schedule("05:30").count("(Strike) was opened") == 5
    assert office.schedule("05:45") == office.schedule("18:30") == ""
    assert "SUP at 2024-06-03 19:00 PDT" in office.schedule("19:05")
    assert len(office.cases("suspension")) == 1
    later = office.at("09:00", "2024-06-20")
    later.settle(DAY)
    later.settle(NEXT)
    # USER's halves are 4.5 MW each: for four hours, and then for 24.
    assert amounts(later.statement(DAY, customer="USER")) == {
        ("USER", "OR-SPIN"): "205.20",
        ("USER", "OR-SUPP"): "188.12",
    }
    assert amounts(later.statement(NEXT, customer="USER"))["USER", "OR-SPIN"] == "1231.20"
    assert later.verify().runs == 2


def test_a_sixth_strike_that_comes_by_import_suspends_at_the_next_pass_and_only_once(office):
    def strikes(*days):
        return table("strike,customer,hour,cause", *(f"S{n},SUP,{at('07:00', f'2024-02-0{n}')},test" for n in days))

    office.take("08:00", strikes=strikes(1, 2, 3, 4, 5))
    assert office.schedule("08:00") == ""
    office.take("19:05", NEXT, strikes=strikes(6, 7))
    assert office.schedule("19:05", NEXT).strip() == (
        "CASE-000001 (Suspension of a supplier) was opened by the watch too_many_strikes for strike S7."
    )
    hours = office.at("19:05", NEXT).report("requirements", NEXT, customer="USER")
    assert hours["spinning_from_bpa"].to_list() == [0] * 20 + [Decimal("4.5")] * 4
    office.at("21:00", NEXT).cases.advance("CASE-000001", "lift", {"reason": "Mended."}, role="operator")
    assert office.at("09:00", "2024-06-05").watch("2024-06-05") == []


@pytest.mark.parametrize(("output", "state", "strikes"), [(520, "passed", 0), (519.9, "failed", 1)])
def test_telemetry_closes_a_capability_test(office, output, state, strikes):
    office.at("13:10").cases.open("capability-test", {"mw": 20}, role="operator", customer="SUP")
    office.take("13:25", actual_output=telemetry("13:10", 10, 10, lambda second: output if second > 60 else 500))
    assert "CASE-000001 (Capability test) was sent judge" in office.schedule("13:25")
    assert office.at("13:30").watch(DAY) == []
    assert office.at("13:30").cases.show("CASE-000001").state == state
    assert len(office.cases("strike")) == strikes


@pytest.mark.parametrize(
    ("every", "reached", "strikes"), [(10, 590, 0), (10, 600, 1), (4, 588, 0), (4, 600, 1), (2, 300, 0)]
)
def test_telemetry_at_any_rate_is_judged(office, every, reached, strikes):
    readings = telemetry("13:10", 50, every, lambda second: 520 if second >= reached else 500)
    office.take("14:05", deployments=signal("13:10"), actual_output=readings)
    office.schedule("14:05")
    assert len(office.cases("strike")) == strikes


def test_the_samples_of_ten_seconds_are_averaged(office):
    office.take(
        "14:05", deployments=signal("13:10"), actual_output=telemetry("13:10", 1, 4, lambda second: 500 + second)
    )
    # Seconds 0, 4 and 8, and then 12 and 16.
    assert office.at("14:05").report("setpoints", DAY)["actual"].head(2).to_list() == [504, 514]


def test_a_signal_before_midnight_is_judged_once_the_next_days_telemetry_comes(office):
    header, *rows = telemetry("23:55", 65, 10, lambda second: 510 if second >= 0 else 500).splitlines()
    office.take("23:59", deployments=signal("23:55"), actual_output=table(header, *rows[:36]))
    assert office.schedule("23:59") == ""
    assert "actual_output is missing for resource DAM" in office.schedule("02:00", NEXT)
    assert office.schedule("03:00", NEXT) == ""
    office.take("09:00", "2024-06-10", actual_output=table(header, *rows[36:]))
    assert "SUP at 2024-06-03 23:00 PDT" in office.schedule("09:00", "2024-06-10")
    assert office.at("09:00", "2024-06-10").notices("operator")["subject"].str.starts_with("A watch").sum() == 1


def test_a_strike_that_was_withdrawn_is_not_raised_again(office):
    office.take("05:30", reserve_capacity=short("01:00"))
    now = office.at("05:30")
    assert len(now.watch(DAY)) == 1
    now.cases.advance("CASE-000001", "withdraw", {"reason": "A faulty link."}, role="operator")
    assert now.watch(DAY, NEXT) == []
    assert now.cases.show("CASE-000001").parent == "the watch failed_hour for customer SUP at 2024-06-03 01:00 PDT"


def test_a_message_is_sent_after_the_hour_and_again_when_its_figure_changes(office):
    office.take("13:15", contingencies=table("contingency,resource,time,mw", f"C1,COAL,{at('13:10')},60"))
    office.schedule("13:15")
    assert office.messages() == []
    office.schedule("14:01")
    office.schedule("15:01")
    office.take("16:00", generation_meter=table(METER, f"COAL,{at('13:00')},1160"))
    office.schedule("16:00")
    office.at("17:00").withdraw(2)
    office.at("17:00").watch(DAY)
    assert office.messages() == ["20", "16", "0"]


def test_the_message_is_one_that_the_reader_takes(office):
    office.take("14:15", contingencies=table("contingency,resource,time,mw", f"C1,COAL,{at('13:10')},61"))
    result = CliRunner().invoke(app, ["-w", str(office.path), "--now", at("14:15"), "watch", DAY])
    (path,) = (office.path / "outbox/SUP").iterdir()
    assert result.stdout.startswith(f"outbox/SUP/{path.name}: ")
    (feed,) = eide.read(path.name, path.read_bytes(), eide.load_profiles({}))
    row = feed.rows.row(0, named=True)
    assert (feed.kind, row["seconds"], Decimal(row["value"])) == ("PutMeter", 3600, Decimal("20.333333"))
    assert datetime.fromtimestamp(row["start"], ZONE).isoformat(timespec="minutes") == at("13:00")


def test_old_days_are_looked_at_once_for_each_import(office, monkeypatch):
    looked_at = []
    monkeypatch.setattr(watch_schedule, "watch_day", lambda site, tariff, day: looked_at.append(str(day)) or [])
    office.take("09:00", "2024-06-10", reserve_capacity=short("01:00"))
    office.schedule("09:00", "2024-06-10")
    office.schedule("10:00", "2024-06-10")
    assert looked_at.count(DAY) == 1
    office.take("10:30", "2024-06-10", reserve_capacity=short("02:00"))
    office.schedule("10:30", "2024-06-10")
    assert looked_at.count(DAY) == 2


def test_a_day_outside_the_tariff_is_refused_and_makes_no_notice(office):
    now = office.at("09:00")
    assert "not in force on 2015-09-30" in refusal(now.watch, "2015-09-30", "2015-10-01")
    assert now.notices("operator").is_empty()


# October 2023 to June 2024 has 274 days, or 6,576 hours. So 150 aMW is 986,400 MWh, or 109,600 a month.
@pytest.mark.parametrize(("monthly", "suspensions"), [("109600", 0), ("109599.9", 1)])
def test_an_imported_supplier_has_its_deliveries_checked_on_july_1(office, monthly, suspensions):
    months = [datetime(2023 + (month < 7), month, 1, tzinfo=ZONE) for month in (10, 11, 12, 1, 2, 3, 4, 5, 6)]
    rows = (f"SUP,{month.isoformat()},{monthly}" for month in months)
    office.take("23:00", "2024-06-30", deliveries=table(BY_CUSTOMER, *rows))
    assert office.at("23:59", "2024-06-30").watch("2024-06-30", "2024-07-01") == []
    assert len(office.at("00:00", "2024-07-01").watch("2024-06-30", "2024-07-01")) == 1
    assert office.at("00:00", "2024-07-02").watch("2024-07-01", "2024-07-02") == []
    assert len(office.cases("delivery-review")) == 1
    assert len(office.cases("suspension")) == suspensions


def test_an_earlier_years_check_is_not_made_from_this_years_deliveries(office):
    (doubt,) = office.at("09:00", "2024-07-05").watch("2023-07-01")
    assert "this fiscal year's check" in doubt
    assert office.cases("delivery-review") == []


def test_a_table_of_ten_second_rows_shows_the_seconds(office):
    office.take("14:05", deployments=signal("13:10"))
    shown = {
        name: CliRunner().invoke(app, ["-w", str(office.path), "report", name, DAY]).stdout
        for name in ("setpoints", "allocation")
    }
    assert "2024-06-03 13:10:10 PDT" in shown["setpoints"]
    assert "2024-06-03 13:00 PDT" in shown["allocation"]


def test_a_report_can_span_days(office):
    assert len(office.at("09:00").report("requirements", DAY, NEXT, customer="USER")) == 48
    assert "is before" in refusal(office.at("09:00").report, "requirements", NEXT, DAY)


@pytest.mark.parametrize(
    ("file", "old", "new", "cause"),
    [
        ("protocols/bpa-reserves/strikes.yaml", "    open: strike\n    set:", "    set:", "one of open and send"),
        ("protocols/bpa-reserves/strikes.yaml", "event: judge", "event: conclude", "conclude needs delivered"),
        ("protocols/bpa-reserves/strikes.yaml", "responded, to: passed,", "responded,", "must take a case out"),
        ("protocols/bpa-reserves/strikes.yaml", "case: deployment", "customer: customer", "advance takes no customer"),
        ("protocols/bpa-reserves/strikes.yaml", "      failed_at: start_of(hour)\n", "", "strike needs failed_at"),
        ("protocols/bpa-reserves/strikes.yaml", "failed_at: start_of(hour)\n", "failed_at: 5 MW\n", "failed_at takes"),
        (
            "protocols/bpa-reserves/strikes.yaml",
            "client != customer and is_served",
            "can_supply",
            "one value for each customer",
        ),
        (
            "rules/bpa-reserves/contingencies.yaml",
            "quantity: delivered_energy",
            "quantity: requirement",
            "must be in MWh",
        ),
        (
            "rules/bpa-reserves/contingencies.yaml",
            "quantity: delivered_energy",
            "quantity: max(contingency_energy)",
            "may not see",
        ),
        ("rules/bpa-reserves/contingencies.yaml", "    missing: zero\n", "    sampled: yes\n", "only a level"),
    ],
)
def test_faulty_rules_are_named(tmp_path, file, old, new, cause):
    workspace, path = gridsettle.init(tmp_path, tariff="bpa-reserves"), tmp_path / file
    assert path.read_text().count(old) == 1
    path.write_text(path.read_text().replace(old, new))
    assert cause in refusal(workspace.check)
