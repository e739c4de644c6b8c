"""Each way of giving intervals, on an ordinary day and on the days when the clocks change."""

from datetime import UTC, datetime, timedelta

import pytest

from tests.intake.area import DAY, METER, TAG, ZONE, at, starts, table
from tests.intake.reading import Read, contents, refused

LONG, SHORT = "2024-11-03", "2024-03-10"
ENDED, HOURS = "resource,interval_end,value", "resource,date,hour ending,value"
AFTER_THREE = list(range(4, 25))


def counting(day):
    """The value of each hour is its place in the day."""
    return {("LOAD_A", start): place for place, start in enumerate(starts(60, day), 1)}


def stamped(day, write, header=METER, order=list):
    rows = [f"LOAD_A,{write(datetime.fromisoformat(start))},{value}" for (_, start), value in counting(day).items()]
    return table(header, *order(rows))


def hour_later(moment):
    return moment + timedelta(hours=1)


def numbered(day, labels, header=HOURS):
    return table(header, *(f"LOAD_A,{day},{label},{value}" for value, label in enumerate(labels, 1)))


WAYS = {
    "clock time": (lambda t: f"{t:%Y-%m-%d %H:%M}", METER),
    "US": (lambda t: f"{t.month}/{t.day}/{t:%y %I:%M %p}", METER),
    "month name": (lambda t: f"{t:%d-%b-%Y %H:%M:%S}", METER),
    "spreadsheet": (lambda t: f"{(t.replace(tzinfo=UTC).timestamp() / 86400 + 25569):.5f}", METER),
    "zone name": (lambda t: f"{t.astimezone(ZONE):%m/%d/%Y %H:%M %Z}", METER),
    "Arizona": (lambda t: f"{t.astimezone(UTC) - timedelta(hours=7):%Y-%m-%d %H:%M} America/Phoenix", METER),
    "zone in the header": (lambda t: f"{t.astimezone(UTC):%Y-%m-%d %H:%M}", "resource,Interval Start (GMT),value"),
    "zone in the title": (lambda t: f"{t.astimezone(UTC):%Y-%m-%d %H:%M}", f"All times are UTC\n{METER}"),
    "zone column": (lambda t: f"{t.astimezone(ZONE):%Y-%m-%d %H:%M,%Z}", "resource,start,time zone,value"),
    "Unix": (lambda t: int(t.timestamp()), METER),
    "compact": (lambda t: f"{t:%Y%m%dT%H%M%S%z}", METER),
    "date and time": (lambda t: f"{t:%m/%d/%Y,%H:%M}", "resource,date,time,value"),
    "end in UTC": (lambda t: f"{hour_later(t).astimezone(UTC):%Y-%m-%dT%H:%M:%S}.000Z", ENDED),
    "end on the clock": (lambda t: f"{hour_later(t).astimezone(ZONE):%Y-%m-%d %H:%M}", ENDED),
    "end on its interval's clock": (lambda t: f"{t:%Y-%m-%d} {t.hour + 1:02}:00", ENDED),
    "ends in a column of times": (lambda t: f"{t:%Y-%m-%d} {t.hour + 1:02}:00", "resource,timestamp,value"),
    "start and end": (lambda t: f"{t:%Y-%m-%d,%H:%M},{hour_later(t):%H:%M}", "resource,date,start,end,value"),
    "date at midnight": (lambda t: f"{at('00:00', str(t.date()))},{t.hour + 1}", "resource,interval_start,HE,value"),
    "midnight under its own date": (lambda t: f"{t:%Y-%m-%d},{hour_later(t):%I:%M %p}", "resource,date,end,value"),
    "hour ending": (lambda t: f"{t:%m/%d/%Y},HE{t.hour + 1:02}", HOURS),
    "hour beginning": (lambda t: f"{t:%Y%m%d},{t.hour}", "resource,trade date,hour,value"),
    "hour and zone": (lambda t: f"{t:%Y-%m-%d},{t.hour + 1},{t.astimezone(ZONE):%Z}", "resource,date,HE,tz,value"),
}


@pytest.mark.parametrize("day", [DAY, LONG, SHORT])
@pytest.mark.parametrize("way", WAYS)
def test_a_way_of_writing_times(way, day):
    assert Read(stamped(day, *WAYS[way])).values == counting(day)


@pytest.mark.parametrize("way", ["clock time", "end on the clock", "hour ending"])
@pytest.mark.parametrize(
    "order", [lambda rows: rows[::-1], lambda rows: rows * 2, lambda rows: [row for row in rows for _ in "ab"]]
)
def test_the_repeated_hour_newest_first_or_with_copies(way, order):
    assert Read(stamped(LONG, *WAYS[way], order)).values == counting(LONG)


@pytest.mark.parametrize(
    ("day", "labels"),
    [
        *((LONG, [1, 2, again, 3, *AFTER_THREE]) for again in ("02 *", "2X", "2*", 25, 2)),
        (LONG, range(1, 26)),
        (SHORT, [1, 2, *AFTER_THREE]),
        (SHORT, [1, 3, *AFTER_THREE]),
        (SHORT, range(1, 24)),
    ],
)
def test_numbered_hours_down_and_across(day, labels):
    values = range(1, len(labels) + 1)
    across = table(f"Date,Resource,{','.join(map(str, labels))}", f"{day},LOAD_A,{','.join(map(str, values))}")
    assert Read(numbered(day, labels)).values == Read(across).values == counting(day)


def test_hours_1_to_25_follow_the_setting_and_say_so():
    content = numbered(LONG, range(1, 26))
    assert "with hour 3 as the repeated hour and 25 as the last (hour_25: last)" in Read(content).notices
    other = Read(content, profile="hour_25: repeated")
    assert [other.values[key] for key in counting(LONG)] == [1, 2, 25, *range(3, 25)]
    assert "with hour 25 as the repeated hour (hour_25: repeated)" in other.notices


@pytest.mark.parametrize("filler", ["", "0"])
def test_one_header_serves_days_of_every_length(filler):
    rows = {
        DAY: [1, 2, filler, *range(3, 25)],
        LONG: range(1, 26),
        SHORT: [1, 2, filler, filler, *range(3, 24)],
    }
    header = f"date,resource,1,2,2X,{','.join(map(str, range(3, 25)))}"
    content = table(header, *(f"{day},LOAD_A,{','.join(map(str, cells))}" for day, cells in rows.items()))
    assert Read(content).values == counting(DAY) | counting(LONG) | counting(SHORT)


def test_a_total_column_checks_the_hours():
    notices = Read(table("date,resource,HE1,HE2,Total", f"{DAY},LOAD_A,1,2,4")).notices
    assert notices == "load_meter.csv:2: the hours add up to 3, not to the Total of 4; only they are read"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (table(METER, f"LOAD_A,{SHORT} 02:00,1"), ":2: 2024-03-10 02:00 never was"),
        (table(METER, f"LOAD_A,{LONG} 01:00,1"), ":2: 2024-11-03 01:00 came twice that day"),
        (stamped(LONG, *WAYS["clock time"], lambda rows: rows[::2] + rows[1::2]), "the rows are not in order of time"),
        (numbered(DAY, [25]), ":2: 2024-06-03 has 24 hours, and no hour ending 25"),
        (numbered(DAY, ["2X"]), ":2: 2024-06-03 has 24 hours, and no second hour ending 2"),
        (numbered(SHORT, range(1, 25)), ":4: 2024-03-10 has 23 hours, and no hour ending 3"),
        (numbered(DAY, [0]), ":2: 2024-06-03 has 24 hours, and no hour ending 0"),
        (numbered(DAY, ["noon"]), ":2: 'noon' is not an hour"),
        (numbered(DAY, ["1,0", "1,15"], "resource,date,HE,minute,value"), ":3: this has the same hour as line 2, but"),
        (numbered(f"{DAY}T00:00Z", [1]), ":2: '2024-06-03T00:00Z' is not a date"),
        (numbered("soon", [1]), ":2: 'soon' is not a date"),
        (numbered(DAY, [5], "resource,date,hour,value"), ":1: nothing says whether the hours are numbered by"),
        (table("resource,time,value", f"LOAD_A,{at('10:00')},1"), ":1: nothing says whether the times start"),
        (table(METER, f"LOAD_A,{DAY},1"), ":2: 2024-06-03 has no time of day"),
        (table(METER, f"LOAD_A,{DAY} 10:00 XST,1"), ":2: '2024-06-03 10:00 XST' is not a time"),
        (table(METER, "LOAD_A,13/6/2024 1:00,1", "LOAD_A,6/14/2024 1:00,1"), ":2: 13/6/2024 has its day first, but"),
        (table(METER, "LOAD_A,3/6/2024 1:00,1").replace(",", ";"), ":2: 3/6/2024 could have its day or its month"),
    ],
    ids=lambda each: each if "\n" not in each else "",
)
def test_a_doubtful_time_is_refused(content, message):
    assert message in refused(content)


@pytest.mark.parametrize(
    ("written", "start", "notice"),
    [
        ("6/3/2024 10:00", at("10:00"), "6/3/2024 is read as June 3"),
        ("03.06.2024 10:00", at("10:00"), "03.06.2024 is read as June 3"),
        ("13/06/2024 10:00", at("10:00", "2024-06-13"), "dates are read with the day first"),
        (f"{DAY} 10:00 PST", at("11:00"), "PST is read as standard time, though 2024-06-03 is in daylight time"),
    ],
)
def test_a_reading_that_could_surprise_is_said(written, start, notice):
    read = Read(table(METER, f"LOAD_A,{written},1"))
    assert read.values == {("LOAD_A", start): 1}
    assert notice in read.notices


@pytest.mark.parametrize(
    "content",
    [
        table(ENDED, *(f"LOAD_A,{DAY} {end},{n}" for n, end in enumerate(("10:15", "10:30", "10:45", "11:00"), 1))),
        table("resource,date,HE,interval,value", *(f"LOAD_A,{DAY},11,{n},{n}" for n in (1, 2, 3, 4))),
        table("resource,start,MW", *(f"LOAD_A,{DAY} 10:{15 * n:02},{4 * (n + 1)}" for n in range(4))),
    ],
    ids=["ends", "numbered", "MW"],
)
def test_quarters_make_their_hour(content):
    assert Read(content).values == {("LOAD_A", at("10:00")): 10}


@pytest.mark.parametrize("wrap", [24, 25])
def test_quarters_across(wrap):
    times = [f"{minutes // 60 % wrap:02}:{minutes % 60:02}" for minutes in range(15, 1441, 15)]
    content = table(f"resource,date,{','.join(times)}", f"LOAD_A,{DAY},{','.join(str(n // 4 + 1) for n in range(96))}")
    assert Read(content).values == {key: 4 * value for key, value in counting(DAY).items()}


def test_finer_levels_are_averaged_only_if_they_fill_the_interval():
    rows = [f"GEN_A,{at(f'10:{15 * n:02}')},{mw}" for n, mw in enumerate((10, 20, 30, 41))]
    name, key = "generation_base_schedule", ("GEN_A", at("10:00"))
    assert Read(table(METER, *rows), name).values == {key: 25.25}
    assert "has only 3 of the 4 readings" in refused(
        table(METER, *rows, *(row.replace("T10", "T11") for row in rows[:3])), name
    )
    halves = [f"GEN_A,{at('10:00')},10,{at('10:30')}", f"GEN_A,{at('10:30')},20,{at('10:45')}"]
    assert Read(table(f"{METER},interval_end", *halves), name).values == {key: None}
    whole = table(f"{METER},interval_end", *halves, f"GEN_A,{at('10:45')},40,{at('11:00')}")
    assert Read(whole, name).values == {key: 20}
    part = table(f"{TAG},interval_end", f"TAG_B,{at('10:00')},10,{at('10:30')}")
    assert "is only partly read, and the rest would count as zero" in refused(part, "tag_base")


def test_an_hour_ending_holds_through_a_finer_input():
    values = Read(table("tag,date,HE,MW", f"TAG_B,{DAY},11,50"), "tag_fmm").values
    assert values == {("TAG_B", at(f"10:{minute:02}")): 50 for minute in (0, 15, 30, 45)}


@pytest.mark.parametrize(
    ("header", "when"),
    [("month", "Jun 2024"), ("month", "2024-06"), ("end date", "6/30/2024"), ("start,end", "6/1/2024,6/30/2024")],
)
def test_a_month(header, when):
    content = table(f"customer,project,{header},kW", f"ALDER,PDP,{when},5")
    assert Read(content, "reserved_capacity").values == {("ALDER", "PDP", at("00:00", "2024-06-01")): 5}


def test_a_list_has_no_order_that_could_tell_the_repeated_hour():
    rows = ("A,GEN_A,6/13/2024 2:30 PM,6/13/2024 20:00", f"B,GEN_A,{LONG} 01:30,{LONG} 08:00")
    [found] = contents("forecasts.csv", table("forecast,resource,issued,reaches", *rows))
    assert found.rows["issued"].to_list() == [at("14:30", "2024-06-13"), f"{LONG}T01:30"]
