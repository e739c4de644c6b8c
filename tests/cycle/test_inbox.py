import os
import sys
import time
from datetime import UTC, datetime

import pytest
from polars.exceptions import PanicException

from adapters import tables
from gridsettle.operations.scheduling.arrivals import finished_files
from tests.intake.area import BILL, DAY, METER, USUAL, amounts, at, lists, refusal, table, whole_day

NOW = "2024-06-04T08:00"


def drop(area, files):
    for name, text in files.items():
        (area.path / "inbox" / name).write_text(text)


def names_in(area, folder):
    return sorted(path.name for path in (area.path / folder).rglob("*") if path.is_file())


def test_a_days_files_are_imported_together_and_moved(bare):
    drop(bare, whole_day())
    assert [(done.job, done.outcome) for done in bare.at(NOW).run_due()] == [("import 10 files", "import 1")]
    assert (names_in(bare, "inbox"), names_in(bare, "imported/2024-06-04")) == ([], sorted(whole_day()))
    assert amounts(bare.settled()) == USUAL


def test_a_refused_file_is_set_aside_with_its_reason_and_holds_up_no_other(bare):
    bad = table(METER, f"LOAD_Z,{at('01:00')},5")
    drop(bare, whole_day() | {"submitted_load_base_schedule.csv": bad})
    assert [done.job for done in bare.at(NOW).run_due() if not done.succeeded] == [
        "import submitted_load_base_schedule.csv"
    ]
    aside = bare.path / "refused/2024-06-04/submitted_load_base_schedule.csv"
    assert aside.read_text() == bad
    assert ":2: unknown resource LOAD_Z" in aside.with_name(f"{aside.name}.reason.txt").read_text()
    assert "unknown resource LOAD_Z" in bare.at(NOW).status().filter(state="refused")["detail"].item()
    assert "unknown resource LOAD_Z" in bare.workspace.notices("operator")["text"].item()
    assert amounts(bare.settled()) == USUAL
    aside.unlink()
    assert bare.at(NOW).status().is_empty()


def test_a_second_file_for_a_table_corrects_the_first(bare):
    drop(bare, whole_day() | {"operator_charge-2.csv": table(BILL, f"64770,{at('11:00')},10")})
    later = time.time() + 1
    os.utime(bare.path / "inbox/operator_charge-2.csv", (later, later))
    assert all(done.succeeded for done in bare.at(NOW).run_due())
    assert amounts(bare.settled())["BIRCH", "64770"] == "7.00"


def test_a_file_with_a_name_that_has_come_before_overwrites_nothing(bare):
    for name in ("First", "Second"):
        drop(bare, {"customers.csv": table("customer,name,kind", f"A,{name},customer")})
        bare.at(NOW).run_due()
    assert names_in(bare, "imported") == ["customers.csv", "customers.csv"]


@pytest.mark.parametrize("name", ["customers.csv.part", ".customers.csv", "customers.csv.tmp"])
def test_a_file_under_a_temporary_name_is_left(bare, name):
    drop(bare, {name: lists()["customers.csv"]})
    assert (bare.at(NOW).run_due(), names_in(bare, "inbox")) == ([], [name])


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells whether a file is open for writing")
def test_a_file_is_left_while_its_writer_has_it_open(bare):
    with (bare.path / "inbox/customers.csv").open("w") as file:
        print("customer,name,kind\nA,A,customer", file=file, flush=True)
        assert bare.at(NOW).run_due() == []
    assert [done.succeeded for done in bare.at(NOW).run_due()] == [True]


def test_a_file_that_grows_during_the_quiet_time_is_left(tmp_path, monkeypatch):
    still, growing = tmp_path / "still.csv", tmp_path / "growing.csv"
    still.write_text("a\n"), growing.write_text("a\n")
    monkeypatch.setattr(time, "sleep", lambda _: growing.write_text("a\nb\n"))
    assert finished_files(tmp_path, 5) == [still]


def test_broken_rules_set_no_file_aside(bare):
    drop(bare, lists())
    bare.edit("rules/wapa-dsw-eim/inputs.yaml", "unit: kW\n", "unit: kWatt\n")
    assert "unknown unit" in refusal(bare.at(NOW).run_due)
    assert names_in(bare, "inbox") == sorted(lists())
    assert "unknown unit" in bare.at(NOW).status()["detail"].item()


def test_a_file_taken_just_before_a_crash_keeps_its_time_of_receipt(bare):
    received = datetime(2024, 6, 1, 12, tzinfo=UTC)
    taken = bare.path / f"inbox/.taken/{int(received.timestamp())}"
    taken.mkdir(parents=True)
    (taken / "customers.csv").write_text(lists()["customers.csv"])
    bare.at(DAY).run_due()
    assert bare.workspace.imports()["received_at"].to_list() == [received]


STRAY = {"readme.csv": "Nothing of use\n"}
AGENTS = {"metering_agents.csv": table("designation,customer,agent", "D1,ALDER,MDM")}


def test_a_refused_file_takes_no_list_with_it(bare):
    drop(bare, lists() | AGENTS | STRAY)
    bare.at(NOW).run_due()
    assert names_in(bare, "refused") == ["readme.csv", "readme.csv.reason.txt"]
    assert names_in(bare, "imported") == sorted(lists() | AGENTS)


def test_a_list_waits_for_the_list_that_it_refers_to(bare):
    drop(bare, AGENTS | {"metering_agents-2.csv": table("designation,customer,agent", "D2,BIRCH,MDM")} | lists())
    assert all(done.succeeded for done in bare.at(NOW).run_due())


def test_a_refused_file_does_not_part_an_empty_table_from_its_day(bare):
    drop(bare, whole_day() | {"operator_charge.csv": table(BILL)} | STRAY)
    bare.at(NOW).run_due()
    assert amounts(bare.settled(DAY, "final")) == {("ALDER", "64750"): "1460.00", ("BIRCH", "64750"): "3360.00"}


def test_a_file_that_breaks_its_reader_is_set_aside_and_holds_up_no_job(bare, monkeypatch):
    read_tables = tables.read_tables

    def breaks(name, *rest, **options):
        if name == "tag_base.csv":
            raise PanicException("index out of range")
        return read_tables(name, *rest, **options)

    monkeypatch.setattr(tables, "read_tables", breaks)
    drop(bare, whole_day() | {"tag_base.csv": "tag\n"})
    bare.at(NOW).run_due()
    assert "index out of range" in bare.at(NOW).status().filter(state="refused")["detail"].item()
    assert "settle 2024-06-03 initial" in [done.job for done in bare.at("2024-06-17").run_due() if done.succeeded]


@pytest.mark.skipif(sys.platform != "linux", reason="other systems allow no such names")
@pytest.mark.parametrize("name", [os.fsdecode(b"caf\xe9.csv"), "é" * 125 + ".csv"], ids=["not UTF-8", "longest"])
def test_a_refused_file_with_an_awkward_name_is_shown(bare, name):
    drop(bare, {name: "a\n"})
    assert [done.succeeded for done in bare.at(NOW).run_due()] == [False]
    (row,) = bare.at(NOW).status().rows(named=True)
    assert row["state"] == "refused" and row["job"].endswith(".csv") and "does not start with a list" in row["detail"]


def test_status_shows_the_inbox_and_a_profile_that_holds_it_up(bare):
    bare.at(NOW).run_due()
    drop(bare, lists())
    assert bare.at(NOW).status().select("state", "job").rows() == [("due", "import 3 files")]
    profile = bare.path / "profiles/eide/peer.yaml"
    profile.parent.mkdir(parents=True)
    profile.write_text("senders: [\n")
    assert "peer.yaml" in refusal(bare.at(NOW).run_due)
    assert "peer.yaml" in bare.at(NOW).status().filter(state="failed")["detail"].item()
    profile.unlink()
    assert [done.job for done in bare.at(NOW).run_due()] == ["import 3 files"]
