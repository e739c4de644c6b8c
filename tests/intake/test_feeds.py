import re

import pytest

from tests.intake.area import METER, RESOURCES, at, eide, oasis, refusal, table

LOAD = eide("LOAD_A", "10:00", 60, [30])
ENTITY = '<!DOCTYPE PutMeter [<!ENTITY a "30">]>\n' + LOAD.replace(">30<", ">&a;<")
NO_DATA = (
    '<OASISReport xmlns="http://www.caiso.com/soa/OASISReport_v1.xsd"><MessagePayload><RTO><ERROR>'
    "<ERR_CODE>1000</ERR_CODE><ERR_DESC>No data returned</ERR_DESC></ERROR></RTO></MessagePayload></OASISReport>"
)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (LOAD[:-40], r"^file\.xml:5.*(cut short|ends)"),
        (ENTITY, r"^file\.xml:1.*(DTD|entit)"),
        (eide("NOBODY", "10:00", 60, [30]), r"^file\.xml:4: unknown resource NOBODY\n  Add it to resources\.$"),
        (eide("LOAD_A", "10:07", 60, [30]), r"^file\.xml:4: 2024-06-03 10:07 PDT until .* is off the grid"),
        (eide("LOAD_A", "10:00", 120, [30]), r"^file\.xml:4: .* is off the grid: load_meter is hourly$"),
        (eide("LOAD_A", "10:00", 60, [30], unit="MVAr"), r"^file\.xml:4.*MVAr"),
        (eide("GEN_A", "10:00", 60, [30], method="PutSchedule"), r"^file\.xml:4: the unit is MWh, but .* is in MW$"),
        (NO_DATA, r"^file\.xml.*error 1000: No data"),
        (oasis(1, "DAM", 60), r"^file\.xml: this is PRC_LMP, which feeds no input of wapa-dsw-eim\n"),
        ("<Invoice/>", r"^file\.xml: this XML is not EIDE, OASIS, e-Tag or Green Button$"),
    ],
    ids=lambda value: value[:1],
)
def test_a_bad_message_or_report(listed, content, message):
    assert re.search(message, listed.refused({"file.xml": content}))


def test_an_account_that_is_off_its_list_that_day(listed):
    listed.take({"resources.csv": table(RESOURCES, "LOAD_A,ALDER,load,LAP,no,,,2024-06-02")})
    assert listed.refused({"a.xml": LOAD}) == (
        "a.xml:4: account LOAD_A cannot feed load_meter or generation_meter on 2024-06-03\n"
        "  Check its kind and dates on its list."
    )


def test_an_account_code_names_its_resource(loaded):
    loaded.take({"a.xml": eide("M-7", "10:00", 5, [0])})
    assert loaded.imbalance() == 1460 + 40


@pytest.mark.parametrize(("value", "unit"), [("0.25", "MWh"), (250, "kWh"), (3, "MW")])
def test_units_of_a_meter(loaded, value, unit):
    loaded.take({"a.xml": eide("GEN_A", "10:00", 5, [value], unit=unit)})
    assert loaded.imbalance() == 1460 + 30


def test_a_schedule_holds_through_its_hours(loaded):
    loaded.take(
        {"a.xml": eide("GEN_A", "10:00", 120, [15], unit="MW", method="PutSchedule", stamp="2024-06-03T15:00:00Z")}
    )
    assert loaded.imbalance() == 1460 + 2 * 3 * 40


def one_by_one(area, files, order):
    names = sorted(files, reverse=order == "backwards")
    for some in [names] if order == "together" else [[name] for name in names]:
        area.take({name: files[name] for name in some})


@pytest.mark.parametrize("order", ["forwards", "backwards", "together"])
def test_the_later_time_stamp_wins(loaded, order):
    later = eide("GEN_A", "10:00", 5, ["0.75"], number=1, stamp="2024-06-05T08:00:00Z")
    one_by_one(loaded, {"a.xml": later, "b.xml": eide("GEN_A", "10:00", 5, [0, 0], number=2)}, order)
    assert loaded.imbalance() == 1460 + 10 + 40


@pytest.mark.parametrize("order", ["forwards", "backwards", "together"])
def test_the_later_download_wins(loaded, order):
    one_by_one(loaded, {"a_20240605_09_00_00_v1.csv": oasis(100), "b_20240604_09_00_00_v1.csv": oasis(60)}, order)
    assert loaded.imbalance() == 1440 + 50


def test_a_table_imported_later_corrects_a_message(loaded):
    loaded.take({"a.xml": eide("GEN_A", "10:00", 5, [0], stamp="2030-01-01T00:00:00Z")})
    loaded.take({"generation_meter.csv": table(METER, f"GEN_A,{at('10:00')},0.75")})
    loaded.take({"b.xml": eide("GEN_A", "10:00", 5, [9], number=2)})
    assert loaded.imbalance() == 1460 + 10


def test_a_retry_is_harmless_and_a_reused_id_is_refused(listed):
    retry, reused = LOAD.replace("\n", "\r\n"), eide("LOAD_A", "10:00", 60, [31])
    message = (
        "b.xml: message 1 from AGENT came before, in a.xml, with other readings\n  A correction needs an id of its own."
    )
    assert listed.refused({"a.xml": LOAD, "b.xml": reused}) == message
    assert refusal(listed.calc, {"a.xml": LOAD, "b.xml": reused}).startswith(message)
    assert listed.take({"a.xml": LOAD, "b.xml": retry}).unchanged == ("b.xml",)
    assert listed.take({"c.xml": retry}).number is None
    assert listed.refused({"b.xml": reused}) == message
    listed.workspace.withdraw(2)
    assert listed.take({"b.xml": reused}).number == 3


def test_as_is_for_plain_tables(listed):
    assert listed.refused({"a.xml": LOAD}, read_as="load_meter") == (
        "a.xml: this is an EIDE message, not a plain table\n  Import it without --as."
    )


REASONS = {
    "PRC_LMP_DAM": "this is PRC_LMP, which feeds no input",
    "PRC_HASP_LMP": "this is PRC_HASP_LMP, which feeds no input",
    "CRR_CLEARING": "this is CRR_CLEARING, which feeds no input",
    "prc_as": "this is PRC_AS, which feeds no input",
    "prc_intvl_lmp_rtm_v3": "no LMP rows",
    "err_1000": "error 1000",
    "err_1020": "error 1020",
    "http_429": "asked too often",
    "DLAP_SDGE": "name does not start with a list or input",
    "scp_v1": "this is an OASIS posting, which is published and feeds no input",
}


def test_each_oasis_sample_is_read_or_refused_for_a_true_reason(empty, shared):
    read = {}
    for path in sorted(path for path in (shared / "samples/oasis").rglob("*") if path.is_file()):
        if reasons := [reason for part, reason in REASONS.items() if part in path.name]:
            assert reasons[0] in refusal(empty.workspace.import_files, path)
        else:
            read[path.name[:8]] = str(empty.workspace.import_files(path).days[0])
    assert read == {"20230701": "2023-07-01", "20261025": "2026-10-25"}
