"""`oasis fetch` and `oasis read`. The area's amounts are worked out in tests/intake/area.py."""

import json
from datetime import date

import pytest

from tests.adapters.test_oasis_postings import REPLY
from tests.fetching.conftest import connect
from tests.fetching.mirror import error, zipped
from tests.intake.area import DAY, PRICE, RESOURCES, USUAL, amounts, at, oasis, refusal, series, table

INPUTS = "rules/wapa-dsw-eim/inputs.yaml"


def without_prices(*days):
    return {name: text for name, text in series(*days).items() if "price" not in name}


def only_rtd(area):
    for report in ("PRC_RTPD_LMP", "PRC_RTM_LAP"):
        area.edit(INPUTS, f"    fed_by: {report}\n", "")
    return area


def test_fetched_prices_settle_a_day_and_are_imported_once(area, mirror, clock, printed):
    area.take(without_prices())
    assert printed("-w", area.path, "oasis", "fetch", DAY) == f"Import 3: 3 downloads, for {DAY}.\n"
    assert mirror.asked("queryname", "market_run_id", "version", "node") == [
        ("PRC_INTVL_LMP", "RTM", "1", "HUB,LAP"),
        ("PRC_RTM_LAP", "RTM", "6", "HUB,LAP"),
        ("PRC_RTPD_LMP", "RTPD", "2", "HUB,LAP"),
    ]
    assert amounts(area.settled()) == USUAL
    assert printed("-w", area.path, "oasis", "fetch", DAY) == "Nothing new in 3 downloads.\n"
    assert area.workspace.imports()["import"].max() == 3
    assert clock.sleeps == [5] * 5


def test_a_correction_by_staff_stands_until_caiso_revises_its_prices(area, mirror):
    fetch = only_rtd(area).workspace.oasis.fetch
    fetch(DAY)
    area.take({"rtd_price.csv": table(PRICE, f"HUB,{at('18:05')},99")})
    assert fetch(DAY).number is None
    mirror.prices["HUB"] = "60"
    revised = fetch(DAY)
    assert revised.notices == ("PRC_INTVL_LMP_20240603_20240603_1.zip changes 288 of the prices imported before",)
    area.workspace.withdraw(revised.number)
    assert fetch(DAY).number == revised.number + 1


@pytest.mark.parametrize(
    ("day", "span"),
    [
        ("2024-03-10", ("20240310T08:00-0000", "20240311T07:00-0000")),
        ("2024-11-03", ("20241103T07:00-0000", "20241104T08:00-0000")),
    ],
)
def test_a_short_or_long_day_is_fetched_whole(area, mirror, day, span):
    imported = only_rtd(area).workspace.oasis.fetch(day)
    assert mirror.asked("startdatetime", "enddatetime") == [span]
    assert (imported.days, imported.notices) == ((date.fromisoformat(day),), ())


def test_the_nodes_are_those_of_the_days_and_missing_ones_are_named(area, mirror):
    rows = ["OLD,ALDER,load,GONE,no,,,2024-06-02", "NEW,ALDER,load,FRESH,no,,2024-06-04,"]
    only_rtd(area).take({"resources.csv": table(RESOURCES, *rows)})
    assert area.workspace.oasis.fetch(DAY, "2024-06-05").notices == (
        "PRC_INTVL_LMP came with no prices for FRESH on 2024-06-04..2024-06-05",
    )
    assert mirror.asked("node") == [("FRESH,HUB,LAP",)]


def test_an_input_may_choose_its_nodes(area, mirror):
    only_rtd(area).edit(INPUTS, "fed_by: PRC_INTVL_LMP", 'fed_by: PRC_INTVL_LMP\n    only_for: node != "LAP"')
    one = (
        "  hub:\n    title: Hub\n    unit: USD/MWh\n    every: hour\n    fed_by: [{kind: PRC_LMP, only: {node: LAP}}]\n"
    )
    area.edit(INPUTS, "  rtd_price:\n", f"{one}  rtd_price:\n")
    assert area.workspace.oasis.fetch(DAY).notices == ()
    assert mirror.asked("queryname", "node") == [("PRC_INTVL_LMP", "HUB"), ("PRC_LMP", "LAP")]


def test_a_bad_reply_loses_none_of_the_others(area, mirror):
    mirror.script = [oasis("40").encode(), error(1020), zipped("a.csv", oasis("40"))]
    message = refusal(area.workspace.oasis.fetch, DAY)
    for part in (
        f"PRC_RTM_LAP for {DAY} at HUB, LAP: OASIS error 1020",
        "the server sent PRC_INTVL_LMP when asked for PRC_RTPD_LMP",
        "the other replies were kept, as import 2",
        f"PRC_INTVL_LMP came with only 1 of 288 prices for HUB on {DAY}",
    ):
        assert part in message
    assert area.workspace.imports()["file"][-1] == "PRC_INTVL_LMP_20240603_20240603_1.csv"


def test_no_data_at_all_is_refused(area, mirror):
    mirror.prices = {}
    message = refusal(only_rtd(area).workspace.oasis.fetch, DAY)
    assert message == f"PRC_INTVL_LMP for {DAY} at HUB, LAP: OASIS error 1000: No data returned"


def test_nothing_is_asked_without_a_base_or_nodes(empty, mirror):
    assert "downloading is off" in refusal(empty.workspace.oasis.fetch, DAY)
    assert "name no node" in refusal(connect(empty, mirror).workspace.oasis.fetch, DAY)
    assert "is before the first" in refusal(empty.workspace.oasis.fetch, DAY, "2024-06-02")
    assert mirror.queries == []


def test_caisos_own_replies_are_imported(area, mirror, shared):
    only_rtd(area).edit(
        INPUTS,
        "    every: hour\n    fallback: mean(rtd",
        "    every: hour\n    fed_by: PRC_LMP\n    fallback: mean(rtd",
    )
    area.take({"resources.csv": table(RESOURCES, "L,ALDER,load,CATALYST_7_N002,no,,,")})
    names = ("errors/err_1000.xml", "20240418_20240420_PRC_LMP_DAM_v1.zip")
    mirror.script = [(shared / "samples/oasis" / name).read_bytes() for name in names] * 2
    imported = area.workspace.oasis.fetch("2024-04-19")
    assert date(2024, 4, 19) in imported.days
    assert imported.notices[-1] == "PRC_LMP came with no prices for HUB, LAP on 2024-04-19"
    assert area.workspace.oasis.fetch("2024-04-19").number is None


def test_a_posting_is_shown_but_not_imported(listed, printed):
    path = listed.write({"posting.csv": REPLY}) / "posting.csv"
    assert printed("oasis", "read", path).splitlines() == [
        "systemdata from GRDW, DUNS 012345678 at 2024-06-03 21:00:05 UTC: 2 rows.",
        "",
        "System element  Start time            Attribute value  Annotation",
        'NORTH           2024-06-04 07:00 UTC             12.5  Two?lines, "quoted"',
        "SOUTH           2024-06-04 08:00 UTC           -100.0",
    ]
    assert json.loads(printed("oasis", "read", path, "--format", "json"))[0]["ATTRIBUTE_VALUE"] == "12.5"
    assert "this is an OASIS posting" in listed.refused({"rtd_price.csv": REPLY})
