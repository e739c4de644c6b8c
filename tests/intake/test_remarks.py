"""What titles, notes and spare columns say about a table, and layouts that could shift its times."""

from datetime import datetime
from fractions import Fraction

import pytest

from tests.intake.area import METER, starts, table
from tests.intake.reading import Read, contents, refused, workbook

ROW, TEN = "LOAD_A,2024-06-03 17:00,30500", ("LOAD_A", "2024-06-03T10:00-07:00")
FIVE = ("LOAD_A", "2024-06-03T17:00-07:00")
HISTORY, BLOCK = "tag,approved,interval_start,interval_end,value", "T,6/2/2024 9:00,6/3/2024 10:00,6/3/2024 11:00,50"


def instant(text):
    return int(datetime.fromisoformat(text).timestamp())


@pytest.mark.parametrize(
    ("title", "key"),
    [
        ("Timestamps are UTC", TEN),
        ("All times are shown in GMT", TEN),
        ("Hourly load - UTC", TEN),
        ("Report in Mountain Daylight Time", ("LOAD_A", "2024-06-03T16:00-07:00")),
        ("Time zone: (UTC-08:00) Pacific Time (US & Canada)", FIVE),
        ("Time zone: PST/PDT", FIVE),
        ("Time zone: Arizona", FIVE),
        ("Time zone: local", FIVE),
        ("Printed 6/4/2024 08:00 (UTC)", FIVE),
        ("Run at 08:00 on 6/4/2024 UTC", FIVE),
        ("Generated 6/4/2024, times in UTC", TEN),
        ("Pacific Power EST LOAD", FIVE),
    ],
)
def test_a_title_gives_the_zone(title, key):
    assert Read(table(title, METER, ROW)).values == {key: 30500}


@pytest.mark.parametrize("title", ["Load for June 2024 kWh", "Load 6/3/24 kWh", "In kilowatt-hours", "Meter 7\nkWh"])
def test_a_title_gives_the_unit(title):
    assert Read(table(title, METER, ROW)).values == {FIVE: Fraction("30.5")}


def test_a_title_gives_the_unit_of_a_row_with_none():
    text = table("Load in kWh", f"{METER},unit", f"{ROW},", "LOAD_A,2024-06-03 10:00,2,MWh")
    assert Read(text).values == {FIVE: Fraction("30.5"), TEN: 2}


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ((METER, ROW, "", "Note: all values are in kWh"), "load_meter.csv:4: this note mentions kWh"),
        ((METER, "# unit: kWh", ROW), "load_meter.csv:2: this note mentions kWh"),
        ((METER, ROW, "* Times are UTC"), "load_meter.csv:3: '* Times are UTC' mentions UTC"),
        (("Time zone: Zulu", METER, ROW), "names no time zone that is known"),
        (("Converted from UTC to PDT", METER, ROW), "mentions PDT"),
        (("resource,date,07:00,08:00", "LOAD_A,2024-06-03,1,2"), "start their intervals or end them"),
    ],
)
def test_a_doubt_is_named(lines, cause):
    assert cause in refused(table(*lines))


def test_notes_that_agree_are_passed_over():
    text = table(METER, ROW, "Note: MWh in Pacific time", "Generated 6/4/2024 08:00 UTC")
    assert Read(text).values == {FIVE: 30500}


@pytest.mark.parametrize("cell", [30.125, (30.125, '0.000" MWh"')])
def test_a_profile_with_decimal_commas_leaves_a_workbooks_numbers_alone(cell):
    book = workbook(June=[METER.split(","), ["LOAD_A", "2024-06-03 10:00", cell]])
    assert Read(book, profile="decimal: comma").values == {TEN: Fraction("30.125")}


@pytest.mark.parametrize("order", [list, reversed])
def test_midnight_ends_its_date_whatever_other_ids_have(order):
    rows = [f"LOAD_A,2024-06-03,{hour % 24:02}:00,{hour}" for hour in range(1, 25)]
    found = Read(table("resource,date,end,value", "LOAD_B,2024-06-03,11:00,7", *order(rows))).values
    wanted = {("LOAD_A", start): hour for hour, start in enumerate(starts(60, "2024-06-03"), 1)}
    assert found == {**wanted, ("LOAD_B", TEN[1]): 7}


@pytest.mark.parametrize(
    ("header", "cells"),
    [("Start Date,Start Time", "6/3/2024,10:00"), ("start,UTC Offset", "2024-06-03 11:00,-06:00")],
)
def test_a_time_in_two_columns(header, cells):
    assert Read(table(f"resource,{header},value", f"LOAD_A,{cells},3")).values == {TEN: 3}


def test_a_long_day_with_a_column_of_one_zone():
    rows = [f"LOAD_A,11/3/2024,{label},PPT,{place}" for place, label in enumerate([1, 2, "2X", *range(3, 25)], 1)]
    wanted = {("LOAD_A", start): place for place, start in enumerate(starts(60, "2024-11-03"), 1)}
    assert Read(table("resource,date,HE,tz,value", *rows)).values == wanted


def test_a_short_day_with_two_possible_fillers_says_how_it_was_read():
    rows = [f"LOAD_A,2024-03-10,{hour},{int(hour == 12)}" for hour in range(1, 25)]
    read = Read(table("resource,date,HE,value", *rows))
    assert read.values["LOAD_A", "2024-03-10T11:00-07:00"] == 1
    assert "are read by the clock" in read.notices


def test_a_list_with_no_end():
    [found] = contents("customers.csv", table("customer,name,from,to", "ALDER,Alder,1/15/2024,12/31/9999"))
    assert found.rows["from", "to"].rows() == [("2024-01-15", "9999-12-31")]


@pytest.mark.parametrize(
    ("column", "cell", "cause"),
    [("Status", "DENIED", "is DENIED"), ("Request Type", "Curtailment", "Name that column kind"), ("UOM", "kW", "kW")],
)
def test_a_history_is_refused_if_a_spare_column_changes_its_meaning(column, cell, cause):
    assert cause in refused(table(f"{HISTORY},{column}", f"{BLOCK},{cell}"), file="tag_history.csv")


@pytest.mark.parametrize(
    ("header", "cells", "start"),
    [
        ("Start (UTC),End", "2024-06-03 17:00,2024-06-03 19:00", "2024-06-03T17:00Z"),
        ("Date,Start,End", "2024-06-03,22:00,00:00", "2024-06-03T22:00-07:00"),
    ],
)
def test_a_block_of_two_hours(header, cells, start):
    text = table(f"tag,approved,{header},MW,status", f"T,2024-06-02T09:00Z,{cells},50,Approved")
    [feed] = contents("tag_history.csv", text)
    assert feed.rows["start", "seconds"].rows() == [(instant(start), 7200)]


def test_a_limit_whose_type_stands_outside_its_profile():
    edges = "".join(
        f"<Absolute{edge}><DateTime>2024-06-03T{hour}:00:00Z</DateTime></Absolute{edge}>"
        for edge, hour in (("Start", 17), ("Stop", 18))
    )
    [feed] = contents(
        "cut.xml",
        "<DistributeProfileChange><TagID><GCACode>A</GCACode><PSECode>P</PSECode><TagCode>1</TagCode>"
        "<LCACode>B</LCACode></TagID><RequestTimeStamp>2024-06-03T16:00:00Z</RequestTimeStamp>"
        "<Change><ProfileType>RELIABILITYLIMIT</ProfileType><ExceptionProfile>"
        f"<AbsoluteBlock>{edges}<MWLevel>80</MWLevel></AbsoluteBlock></ExceptionProfile></Change>"
        "</DistributeProfileChange>",
    )
    assert feed.rows["request"].to_list() == [2]


@pytest.mark.parametrize("channels", [{4: 7000, 19: 3000}, {1: 10000, 19: 3000, 4: 7000}])
def test_a_net_channel_is_not_netted_again(channels):
    def entry(address, content, more=""):
        return f'<entry><link rel="self" href="{address}"/>{more}<content>{content}</content></entry>'

    entries = [entry("u", "<UsagePoint/>", "<title>LOAD_A</title>")]
    period = f"<timePeriod><duration>3600</duration><start>{instant(TEN[1])}</start></timePeriod>"
    for flow, wh in channels.items():
        reading = f"<IntervalReading>{period}<value>{wh}</value></IntervalReading>"
        entries += [
            entry(f"u/{flow}", "<MeterReading/>", f'<link rel="related" href="t/{flow}"/>'),
            entry(f"t/{flow}", f"<ReadingType><flowDirection>{flow}</flowDirection><uom>72</uom></ReadingType>"),
            entry(f"u/{flow}/b", f"<IntervalBlock>{reading}</IntervalBlock>"),
        ]
    assert Read(f"<feed>{''.join(entries)}</feed>", file="usage.xml").values == {TEN: Fraction("0.007")}


def across(labels, *rows):
    return table(*(",".join(map(str, row)) for row in (("resource", "date", *labels), *rows)))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (across(range(1, 25), ("LOAD_A", "2024-06-03", *range(23))), "23 values, but its day needs 24"),
        (table("resource,date,HE,value", "LOAD_A,2024-06-03,0,0", "LOAD_A,2024-06-03,1,5"), "no hour ending 0"),
        (table(f"{METER},measure", f"LOAD_A,{TEN[1]},5,kWh"), "measure looks meant to be unit"),
        (table(f"{METER},", f"{ROW},KWH"), "looks meant to be unit"),
        (table(f"{METER},Zone", f"{ROW},UTC"), "Zone looks meant to be time_zone"),
        (table(f"{METER},Interval", f"{ROW},1", f"{ROW},2"), "but another interval"),
    ],
)
def test_what_would_shift_or_scale_the_values_is_refused(text, cause):
    assert cause in refused(text)


@pytest.mark.parametrize(
    "content",
    [
        workbook(Load_kWh=[METER.split(","), ["LOAD_A", "2024-06-03 10:00", 3000]]),
        workbook(June=[METER.split(","), ["LOAD_A", "2024-06-03 10:00", (3000, '#,##0" kWh"')]]),
        across(("HE11", "HE12", "Total kWh"), ("LOAD_A", "2024-06-03", 3000, "", 3000)),
        "Hour beginning\n" + across((10, 11), ("LOAD_A", "2024-06-03", 3, "")),
        table("Interval ending", "resource,timestamp,value", "LOAD_A,2024-06-03 11:00,3"),
        table("resource,Start Date,Start Time,End Date,End Time,value", "LOAD_A,6/3/24,10:00,6/3/24,11:00,3"),
        table(f"{METER},Zone,Measure", "LOAD_A,2024-06-03 10:00,3,PDT,MWh"),
    ],
    ids=range(7),
)
def test_three_mwh_from_ten(content):
    assert Read(content).values == {TEN: 3}


def test_a_long_day_with_lettered_hours():
    text = across((1, "2A", "2B", *range(3, 25)), ("LOAD_A", "2024-11-03", *range(25)))
    assert Read(text).values == {("LOAD_A", start): place for place, start in enumerate(starts(60, "2024-11-03"))}


@pytest.mark.parametrize("third", [25, 2])
def test_a_history_by_hours_on_the_long_day(third):
    rows = [f"T,2024-11-02 09:00,2024-11-03,{hour},{place}" for place, hour in enumerate([1, 2, third, *range(3, 25)])]
    [feed] = contents("tag_history.csv", table("tag,approved,date,HE,MW", *rows))
    assert feed.rows["start"].to_list() == [instant("2024-11-03T07:00Z") + 3600 * hour for hour in range(25)]


def test_a_history_titled_in_kw():
    [feed] = contents("tag_history.csv", table("Levels in kW", HISTORY, BLOCK))
    assert Fraction(feed.rows["value"][0]) == Fraction("0.05")


def test_a_last_id_that_starts_as_a_footnote_does():
    [found] = contents("customers.csv", table("Customer,Name", "ALDER,Alder", "SOURCE-1,", "PAGE,"))
    assert found.rows["customer"].to_list() == ["ALDER", "SOURCE-1", "PAGE"]
