from engine.intake.holdings import Holdings
from gridsettle.operations.site import Site
from gridsettle.store.inputs import StoredShelf
from tests.intake.area import DAY, METER, RESOURCES, USUAL, amounts, at, refusal, series, starts, table

RETIRED = {"resources.csv": table(RESOURCES, "GEN_A,ALDER,generator,HUB,no,,,2024-06-02")}


def test_a_change_of_owner_counts_from_its_day(loaded):
    loaded.take(series("2024-06-04"))
    rows = f"GEN_A,ALDER,generator,HUB,no,,,{DAY}", "GEN_A,BIRCH,generator,HUB,no,,2024-06-04,"
    loaded.take({"resources.csv": table(RESOURCES, *rows)})
    assert amounts(loaded.settled()) == USUAL
    assert amounts(loaded.settled("2024-06-04")) == USUAL | {
        ("ALDER", "64750"): "1440.00",
        ("BIRCH", "64750"): "3380.00",
    }


def test_overlapping_rows_name_each_other(listed):
    assert listed.refused({"resources-sale.csv": table(RESOURCES, f"GEN_A,BIRCH,generator,HUB,no,,{DAY},")}) == (
        "resources-sale.csv:2: resource GEN_A has two rows on 2024-06-03\n  The other is at resources.csv:4. To change"
        " a row from a date, give the old row again with a `to`, and the new one with a `from` on the next day."
    )


def test_a_reading_for_a_resource_that_is_off_its_list(listed):
    listed.take(RETIRED)
    assert listed.refused({"generation_meter.csv": table(METER, f"GEN_A,{at('10:00')},1")}) == (
        "generation_meter.csv:2: generation_meter has a value for resource GEN_A,"
        " which is not on its list on 2024-06-03"
    )


def test_readings_stranded_by_a_later_list_stop_the_run_until_they_are_zero(loaded):
    loaded.take(RETIRED)
    assert "generation_meter.csv:2: generation_meter has a value for resource GEN_A" in refusal(loaded.settled)
    zeros = [f"GEN_A,{t},0" for t in starts(5)]
    loaded.take({"generation_meter.csv": table(METER, *zeros[:100])})  # not blamed for the rest
    loaded.take(
        {"generation_meter.csv": table(METER, *zeros), "generation_base_schedule.csv": table(METER, *zeros[::12])}
    )
    assert loaded.imbalance() == 1440


def test_a_timeless_value_waits_for_its_member(loaded):
    loaded.take(
        {
            "customers.csv": table("customer,name,kind,from", "CAP,CAP,project,2025-01-01"),
            "project_share.csv": table("customer,value", "PDP,1", "CAP,3"),
            "operator_charge.csv": table("charge_code,interval_start,value", f"5024,{at('00:00')},8"),
        }
    )
    assert amounts(loaded.settled()) == USUAL | {("PDP", "5024"): "8.00"}


def test_a_row_that_later_copies_of_a_list_leave_out_still_stands(empty):
    header = "customer,name,kind,from,to"
    copies = (
        ("A,First,customer,,2024-05-31", "A,Renamed,customer,2024-06-01,", "B,Only here,customer,,"),
        ("A,Second,customer,,2024-05-31", "C,Second,customer,,"),
        ("A,Third,customer,,2024-05-31", "C,Third,customer,,"),
        ("C,Fourth,customer,,",),
    )
    for rows in copies:
        empty.take({"customers.csv": table(header, *rows)})
    site = Site(empty.path)
    roster = Holdings(site.tariff(), StoredShelf.standing(site.database, site.objects)).whole_list("customers")
    assert list(roster.attributes["name"]) == ["Renamed", "Only here", "Third", "Fourth"]
