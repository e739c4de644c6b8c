from datetime import date, timedelta
from decimal import Decimal

import pytest

from engine.intake.holdings import Holdings
from engine.settlement.run import Settlement
from gridsettle import Refusal
from gridsettle.operations.site import Site
from gridsettle.store.inputs import StoredShelf
from tests.metering.metered_area import MONDAY, Area, day_of

LONG_GAP = dict.fromkeys((10, 11, 12))


def june(day):
    return date(2024, 6, day)


def days_read(area, day=MONDAY):
    site = Site(area.root)
    holdings = Holdings(site.tariff(), StoredShelf.standing(site.database, site.objects))
    Settlement(holdings, day).settle()
    return sorted({piece.day for piece in holdings.pieces_used if piece.day})


def test_four_gaps_between_75_and_100(tmp_path):
    area = Area(tmp_path, "GEN_1,C01,generator,HUB,no,\n")
    area.read(day_of("GEN_1", MONDAY, 100, {20: 75, **dict.fromkeys(range(21, 25))}, minutes=5), "generation_meter")
    assert area.found("estimated") == [80, 85, 90, 95]


def test_an_estimate_is_exact_marked_explained_and_gives_way(area):
    area.read(day_of("LOAD_1", MONDAY, 100, {10: None, 11: None, 12: 101}))
    lines = area.billed()
    assert lines["amount"][10:12].to_list() == [Decimal("1003.33"), Decimal("1006.67")]
    assert lines["marks"].to_list() == [""] * 10 + ["load_meter estimated"] * 2 + [""] * 12
    explained = area.explained("10:00")
    assert "a straight line between" in explained
    assert "load_meter · 09:00 PDT  100 MWh" in explained
    assert "load_meter · 12:00 PDT  101 MWh" in explained
    assert "row 12 (import 2)" in explained

    area.read(day_of("LOAD_1", MONDAY, None, {10: 90, 11: 91}))
    lines = area.billed(run="final")
    assert lines["quantity"][10:12].to_list() == [90, 91]
    assert set(lines["marks"]) == {""}
    assert area.workspace.verify().runs == 2


def test_a_line_crosses_midnight_both_ways(area):
    area.read(
        day_of("LOAD_1", june(2), 70, {23: None})
        + day_of("LOAD_1", MONDAY, 100, {0: None, 23: None})
        + day_of("LOAD_1", june(4), 50)
        + day_of("LOAD_1", june(5), 1)
    )
    assert area.found("estimated") == [90, 75]
    assert area.found("estimated", june(2)) == [80]
    assert days_read(area) == [june(2), MONDAY, june(4)]


def test_a_gap_is_measured_across_midnight(area):
    area.read(
        day_of("LOAD_1", june(2), 70, {22: None, 23: None})
        + day_of("LOAD_1", MONDAY, 100, {0: None})
        + day_of("LOAD_1", june(4), 50)
    )
    assert area.found("estimated", column="detail") == ["One like day"]
    assert area.found("estimated") == [50]


@pytest.mark.parametrize("changes", [{}, {5: None}, {5: -1}])
def test_no_other_day_is_read_without_need(area, changes):
    area.read(day_of("LOAD_1", june(2), 1) + day_of("LOAD_1", MONDAY, 100, changes) + day_of("LOAD_1", june(4), 1))
    assert days_read(area) == [MONDAY]


def test_like_days_are_the_nearest_of_their_kind(area):
    # Juneteenth is on Wednesday the 19th. The 17th and 25th are equally far from Friday the 21st.
    usual = {17: 10, 18: 20, 19: 1000, 20: 40, 22: 1000, 23: 1000, 24: 80, 25: 160}
    area.read([row for day, value in usual.items() for row in day_of("LOAD_1", june(day), value)])
    area.read(day_of("LOAD_1", june(21), 5, LONG_GAP))
    assert area.found("estimated", june(21)) == [Decimal("46.666666667")] * 3
    assert days_read(area, june(21)) == [june(18), june(20), june(21), june(24)]

    area.read(day_of("LOAD_1", june(20), None, {11: -1}))  # itself estimated on a line, and so of no use
    assert area.found("estimated", june(21))[1] == Decimal("36.666666667")
    area.billed(june(21))
    explained = area.explained("11:00", june(21))
    assert [f"2024-06-{day} 11:00" in explained for day in (17, 18, 20, 24, 25)] == [True, True, False, True, False]


def test_a_stored_run_keeps_the_like_days_that_it_had(area):
    area.read(day_of("LOAD_1", june(7), 40) + day_of("LOAD_1", MONDAY, 5, LONG_GAP))
    assert area.billed()["quantity"][10] == 40
    area.read(day_of("LOAD_1", june(4), 60))
    assert "2024-06-04" not in area.explained("10:00")
    assert area.billed(run="final")["quantity"][10] == 50
    assert area.workspace.verify().runs == 2


def test_like_days_follow_the_local_clock(area):
    def by_place(day, base):
        return day_of("LOAD_1", day, None, {place: base + place for place in range(25)})

    short, long = date(2024, 3, 10), date(2024, 11, 3)
    area.read(by_place(short, 100) + by_place(long, 200))
    assert area.found("estimated", long - timedelta(1))[:4] == [200, 201, 203, 204]
    assert area.found("estimated", short - timedelta(1))[:4] == [100, 101, 102, 103]
    missing = area.workspace.meters.report(short - timedelta(1)).filter(finding="missing")
    assert [detail.endswith("Nothing to estimate from") for detail in missing["detail"][:4]] == [0, 0, 1, 0]

    short, long = date(2025, 3, 9), date(2025, 11, 2)
    area.read(by_place(short - timedelta(1), 300) + by_place(long - timedelta(1), 400))
    assert area.found("estimated", short) == [300, 301, *range(303, 324)]
    assert area.found("estimated", long) == [400, 401, *range(401, 424)]


def test_with_nothing_in_reach_the_run_stops(area):
    area.read(day_of("LOAD_1", MONDAY + timedelta(8), 40) + day_of("LOAD_1", MONDAY, 5, {**LONG_GAP, 13: -2}))
    with pytest.raises(Refusal) as refusal:
        area.workspace.settle(MONDAY)
    assert [problem.cause for problem in refusal.value.problems] == [
        "load_meter is rejected for resource LOAD_1 at 2024-06-03 13:00 PDT",
        "load_meter is missing for resource LOAD_1 at 2024-06-03 10:00 PDT through 2024-06-03 12:00 PDT (3 intervals)",
    ]
    assert area.workspace.runs().is_empty()
    area.edit("rules/common/meters.yaml", "7 days", "8 days")
    assert area.billed()["quantity"][10:14].to_list() == [40] * 4


def test_a_meter_that_does_not_opt_in_is_not_estimated(area):
    area.edit(
        "rules/common/metered_resources.yaml",
        "    formula: site_output\n    estimate: *estimate\n",
        "    formula: site_output\n",
    )
    area.lists(resources="resource,customer,kind,node,participating\nGEN_1,C01,generator,HUB,no\n")
    area.read(day_of("LOAD_1", MONDAY, 5))
    area.read(day_of("GEN_1", MONDAY, 5, {3: None}, minutes=5), "generation_meter")
    with pytest.raises(Refusal, match="generation_meter is missing for resource GEN_1 at 2024-06-03 00:15 PDT"):
        area.workspace.settle(MONDAY)


def test_a_buyer_does_not_see_the_sellers_readings(area):
    header = "resource,customer,kind,node,participating,from,to\n"
    area.lists(resources=header + "LOAD_1,C01,load,LAP,no,,2024-06-02\nLOAD_1,C02,load,LAP,no,2024-06-03,\n")
    area.read(day_of("LOAD_1", june(2), 77) + day_of("LOAD_1", MONDAY, 100, {0: None}))
    area.billed()
    assert "77 MWh" not in area.explained("00:00", customer="C02")
    assert "77 MWh" in area.explained("00:00", customer="C02", operator=True)
