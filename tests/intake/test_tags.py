"""e-Tag histories. The export at HUB is priced at $20 in the fifteen-minute market, and $40 in real time."""

import random
from fractions import Fraction

import pytest

from gridsettle import Refusal
from tests.intake.area import DAY, PRICE, TAG, TARIFF, amounts, at, starts, table
from tests.intake.reading import Read, refused

FULL = "SRC_PSE010000001_SNK"
HISTORY = "tag,approved,interval_start,interval_end,value,kind"
EARLY = at("09:00", "2024-06-02")
INPUTS = f"rules/{TARIFF}/inputs.yaml"
ID = "<TagID><GCACode>SRC</GCACode><PSECode>PSE01</PSECode><TagCode>{}</TagCode><LCACode>SNK</LCACode></TagID>"


def request(approved, start, end, mw, kind="new"):
    return f"TAG_B,{at(approved) if len(approved) < 9 else approved},{at(start)},{at(end)},{mw},{kind}"


def new_tag(*blocks, dates=("2024-06-03T20:00:00Z",), code="0000001"):
    body = "".join(
        f"\n<RelativeBlock><RelativeStart><TimeOffset>{start}</TimeOffset></RelativeStart><MWLevel>{mw}</MWLevel>"
        f"<RelativeStop><TimeOffset>{stop}</TimeOffset></RelativeStop></RelativeBlock>"
        for start, stop, mw in blocks
    )
    times = "".join(f"<DateTime>{each}</DateTime>" for each in dates)
    return (
        f"<DistributeNewTag>{ID.format(code)}<RequestTimeStamp>2024-06-02T16:00:00Z</RequestTimeStamp><BaseProfile>"
        f"<RelativeProfileList><RelativeProfile><DateTimeList>{times}</DateTimeList>{body}</RelativeProfile>"
        "</RelativeProfileList></BaseProfile></DistributeNewTag>"
    )


def change(stamp, start, stop, mw, kind="MARKETLEVEL"):
    return (
        f"<DistributeProfileChange>{ID.format('0000001')}<RequestTimeStamp>{DAY}T{stamp}Z</RequestTimeStamp>"
        f"<ExceptionProfile><ProfileType>{kind}</ProfileType><AbsoluteBlock><AbsoluteStart><DateTime>{DAY}T{start}:00"
        f"</DateTime></AbsoluteStart><MWLevel>{mw}</MWLevel><AbsoluteStop><DateTime>{DAY}T{stop}:00</DateTime>"
        "</AbsoluteStop></AbsoluteBlock></ExceptionProfile></DistributeProfileChange>"
    )


def schedule(content, name, tag="TAG_B"):
    file = "tag.xml" if content.startswith("<") else "tag_history.csv"
    return {start[11:16]: mw for (its, start), mw in Read(content, name, file=file).values.items() if its == tag}


@pytest.fixture
def priced(loaded):
    code = "title: FMM\nsource: Test\nmethod: direct\nevery: 15min\nprice: fmm_price at leg_node\nto: tag.customer\n"
    quantity = "quantity: energy(tag_fmm - tag_base - tag_base_shape) * leg_sign\n"
    (loaded.path / f"charge_types/{TARIFF}/64600.yaml").write_text(code + quantity)
    loaded.take({"fmm_price.csv": table(PRICE, *(f"HUB,{t},20" for t in starts(15)))})
    return loaded


def imbalance(area, run=None):
    area.workspace.settle(DAY, run)
    found = amounts(area.workspace.statement(DAY), "current")
    return tuple(Fraction(found.get(("BIRCH", code), 0)) for code in ("64600", "64700"))


@pytest.mark.parametrize(
    ("later", "wanted"),
    [
        ([], (0, 0)),
        ([request("12:10", "13:00", "14:00", 40, "change")], (-10 * 20, 0)),
        ([request("15:00", "13:30", "14:00", 30, "change")], (0, 6 * Fraction("-66.67"))),
    ],
)
def test_the_three_examples_of_the_business_practice(priced, later, wanted):
    priced.edit(INPUTS, "{hour: 20 min, 15min: 10 min}", "{}")  # its examples have no ramps
    priced.take({"tag_history.csv": table(HISTORY, request(EARLY, "13:00", "14:00", 50), *later)})
    assert imbalance(priced) == wanted


def test_a_tag_unchanged_after_its_cut_off_has_no_line_though_it_steps_and_ramps(priced):
    rows = [
        request(EARLY, "00:00", "13:20", 50),
        request(EARLY, "13:20", "13:45", 80),
        request("13:03", "14:00", "14:30", 7, "change"),  # in time for its hour, though it ramps in the one before
        request("13:03", "14:15", "14:30", 3, "limit"),
    ]
    priced.take({"tag_history.csv": table(HISTORY, *rows)})
    assert priced.settled().detail().filter(item="TAG_B").is_empty()
    assert not priced.workspace.statement(DAY).detail()["charge_type"].is_in(["64600", "64700"]).any()


def test_requests_count_by_approval_whatever_the_order_of_import(priced):
    cut = priced.take({"tag_history-2.csv": table(HISTORY, request("12:10", "13:00", "14:00", 38, "limit"))})
    assert "for which its new tag has not been imported" in cut.notices[0]
    priced.take({"tag_history-1.csv": table(HISTORY, request(EARLY, "12:00", "15:00", 50))})
    assert imbalance(priced) == (-12 * 20, 0)
    priced.workspace.withdraw(cut.number)
    assert imbalance(priced, "final") == (0, 0)
    assert priced.workspace.verify().runs == 2


def test_a_later_table_replaces_a_schedule_and_its_shape(priced):
    priced.edit(INPUTS, "{hour: 20 min, 15min: 10 min}", "{}")
    priced.take({"tag_history.csv": table(HISTORY, request(EARLY, "13:20", "14:00", 60))})
    flat = table(f"{TAG},interval_end", f"TAG_B,{at('13:00')},10,{at('14:00')}")
    priced.take({f"tag_{name}.csv": flat for name in ("base", "fmm", "final")})
    assert not priced.settled().detail()["charge_type"].is_in(["64600", "64700"]).any()


def test_a_ramp_does_not_strand_a_tag_that_is_listed_for_one_day(listed):
    tags = table("tag,customer,kind,export_node,from,to", f"DAILY,BIRCH,export,HUB,{DAY},{DAY}")
    history = table(HISTORY, f"DAILY,{EARLY},{at('00:00')},{at('00:00', '2024-06-04')},50,")
    assert listed.take({"tags.csv": tags, "tag_history.csv": history}).number == 2


def test_ramps_last_twenty_minutes_across_the_hour_and_ten_across_a_quarter():
    final = schedule(new_tag(("PT0S", "PT30M", 80)), "tag_final", FULL)
    assert final == {
        "12:50": 10,
        "12:55": 30,
        "13:00": 50,
        "13:05": 70,
        "13:10": 80,
        "13:15": 80,
        "13:20": 80,
        "13:25": 60,
        "13:30": 20,
    }


@pytest.mark.parametrize(("stamp", "base"), [("19:03:00", 40), ("19:03:00.5", 50), ("19:03:01", 50)])
def test_the_base_closes_57_minutes_before_the_hour(stamp, base):
    tag = new_tag(("PT0S", "PT3H", 50), dates=["2024-06-03T19:00:00Z"])
    both = f"<Log>{tag}{change(stamp, '19:00', '22:00', 40)}</Log>"
    # Hour ending 13 had closed either way, and its level ramps into the next. Hour ending 15 was still open.
    edge = Fraction(10, 24) * (1 if base == 40 else -1)
    assert schedule(both, "tag_base", FULL)["13:00"] == base + edge


def test_each_block_applies_to_each_date_and_a_limit_only_lowers():
    tag = new_tag(("PT0S", "PT1H", 50), ("PT1H", "P0DT2H", 20), dates=["2024-06-03T15:00:00Z", "2024-06-03T20:00:00Z"])
    limit = change("23:00:00", "20:00", "22:00", 30, "RELIABILITYLIMIT")
    final = schedule(f"<Log>{tag}{limit}</Log>", "tag_final", FULL)
    assert [final[clock] for clock in ("08:30", "09:30", "13:30", "14:30")] == [50, 20, 30, 20]


def test_a_list_may_name_a_tag_by_its_code():
    read = Read(new_tag(("PT0S", "PT1H", 50), code="TAG_B"), "tag_final", file="a.xml")
    assert read.values["TAG_B", at("13:30")] == 50
    assert "SRC_PSE01TAG_B_SNK is taken to be TAG_B" in read.notices


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    ("name", "minutes", "lead"), [("tag_base", 60, 57), ("tag_fmm", 15, 37.5), ("tag_final", 5, None)]
)
def test_schedules_agree_with_a_count_minute_by_minute(seed, name, minutes, lead):
    chance = random.Random(seed)
    blocks = [(0, 600, 840, 50, "new")]
    for approved in sorted(chance.sample(range(480, 840), 6)):
        start = chance.randrange(600, 835, 5)
        kind = chance.choice(["change", "limit"])
        blocks.append((approved, start, chance.randrange(start + 5, 845, 5), chance.randrange(90), kind))

    def level(minute):
        closed = minute - minute % minutes - lead if lead else 9999
        latest = {
            kind == "limit": mw for when, start, end, mw, kind in blocks if start <= minute < end and when <= closed
        }
        return min(latest.values()) if False in latest else 0

    def ramped(minute):
        """At the middle of the minute, which on a straight line is its mean."""
        edge = round(minute / 15 + 0.01) * 15 if 10 <= minute % 60 < 50 else round(minute / 60) * 60
        half = 5 if edge % 60 else 10
        if not edge - half <= minute < edge + half:
            return level(minute)
        share = (minute - edge + half + Fraction(1, 2)) / (2 * half) - (minute >= edge)
        return level(minute) + (level(edge) - level(edge - 1)) * share

    def clock(minute):
        return f"{minute // 60:02}:{minute % 60:02}"

    found = schedule(table(HISTORY, *(request(*map(clock, each[:3]), *each[3:]) for each in blocks)), name)
    for first in range(540, 900, minutes):
        assert found.get(clock(first), 0) == Fraction(sum(map(ramped, range(first, first + minutes))), minutes)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (new_tag(("PT0S", "PT1H", 5), code="9"), "tag.xml:2: unknown tag SRC_PSE019_SNK"),
        (new_tag(("PT0S", "an hour", 5)), "tag.xml:2: 'an hour' is not a duration"),
        (new_tag(("PT1H", "PT1H", 5)), "tag.xml:2: the block does not end after it starts"),
        (new_tag(("PT0S", "PT1H", -5)), "tag.xml:2: a tag's level cannot be -5"),
        (new_tag(("PT0S", "PT1H", "")), "tag.xml:2: MWLevel is blank"),
        (new_tag(("PT0S", "PT1H", 5), ("PT0S", "PT2H", 6)), "that were approved at the same time: 6 MW here, and 5"),
        (change("19:00:00", "20:00", "21:00", 5, "OTHER"), "OTHER is neither MARKETLEVEL nor RELIABILITYLIMIT"),
        (f"<DistributeResolution>{ID}</DistributeResolution>", "is an e-Tag message that is not read"),
        (table(HISTORY, request(EARLY, "13:00", "14:00", "")), "tag_history.csv:2: value is blank"),
        (table(HISTORY, request(EARLY, "13:00", "14:00", 5, "cut")), "tag_history.csv:2: kind cannot be 'cut'"),
        (
            table(HISTORY, f"TAG_B,{DAY},{at('13:00')},{at('14:00')},5,new"),
            "tag_history.csv:2: 2024-06-03 has no offset",
        ),
    ],
    ids=range(11),
)
def test_a_faulty_history(content, message):
    assert message in refused(content, "tag_base", file="tag.xml" if content[0] == "<" else "tag_history.csv")


def test_a_history_as_a_spreadsheet_saves_it():
    saved = table(
        "Tag\tApproval Time\tStart\tStop\tMW", "TAG_B\t6/2/2024 9:00 AM\t6/3/2024 1:00 PM\t6/3/2024 14:00\t1,200"
    )
    assert schedule(saved, "tag_base") == {"12:00": 50, "13:00": 1100, "14:00": 50}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("hour: 20 min", "hour: 2 h", "a ramp is at the edges of an hour"),
        ("shape_of: tag_base", "shape_of: load_meter", "load_meter must be fed by ETag"),
        ("fed_by: [PutMeter, MeterFile]", "fed_by: ETag", "ETag feeds MW by one dimension"),
    ],
)
def test_faulty_rules(empty, old, new, message):
    empty.edit(INPUTS, old, new)
    with pytest.raises(Refusal, match=message):
        empty.workspace.check()
