"""Files that customers and staff upload. In the area, ALDER has LOAD_A and GEN_A, and BIRCH has LOAD_B."""

import io
import zipfile

import polars as pl
import pytest

from tests.intake.area import DAY, METER, RESOURCES, amounts, at, eide, starts, table

TOMORROW = "2024-06-19"


def sent(office, user, files, *, dry_run=False, **fields):
    program = office.program(user)
    parts = [("files", (name, content)) for name, content in files.items()]
    return program.finished(program.post("/imports", params={"dry_run": dry_run}, data=fields, files=parts))


def refused(office, user, files, **options):
    """The line, cause and hint of each problem, once it is seen that nothing was stored."""
    before = office.program("settlement").json("/imports")
    job = sent(office, user, files, **options)
    assert job["state"] == "failed" and office.program("settlement").json("/imports") == before
    return [(each["line"], each["cause"], each["hint"]) for each in job["problems"]]


def load(resource, value, clock="10:00", day=DAY):
    return {"load_meter.csv": table(METER, f"{resource},{at(clock, day)},{value}")}


def test_an_upload_is_billed_and_is_on_record_for_its_customer_alone(office, area):
    job = sent(office, "alder", load("LOAD_A", 130))
    assert job["result"]["number"] == 2 and "load_meter for 2024-06-03: 1 changed" in job["result"]["preview"]
    # At 10:00 the loads take 130 and 70 against 90, so ALDER is 71.5 MWh over, not 3. That adds 68.5 x $20.
    assert amounts(area.settled(run="final"), "current")["ALDER", "64750"] == "2830.00"
    (own,) = office.program("alder").json("/imports")["items"]
    assert (own["number"], own["sent_by"], own["customers"]) == (2, "alder", ["ALDER"])
    birch = office.program("birch")
    assert birch.json("/imports")["total"] == 0
    assert birch.get("/imports", params={"customer": "ALDER"}).status_code == 404
    assert {(each.status_code, each.text) for each in map(birch.get, ("/imports/1", "/imports/2", "/imports/9"))} == {
        (404, birch.get("/imports/99999999999999999999").text)
    }
    office.person("birch").open("/uploads/2", 404)
    assert [each["sent_by"] for each in office.program("settlement").json("/imports")["items"]] == ["alder", None]


def test_an_agent_s_upload_for_several_customers_is_shown_to_none_of_them_singly(office):
    both = {"load_meter.csv": table(METER, f"LOAD_A,{at('10:00')},31", f"LOAD_B,{at('10:00')},71")}
    assert refused(office, "agent", both, customer="ALDER")[0][:2] == (3, "resource LOAD_B is not one of yours")
    assert sent(office, "agent", both)["state"] == "succeeded"
    assert [office.program(each).json("/imports")["total"] for each in ("agent", "alder", "birch")] == [1, 0, 0]


def test_another_s_id_gets_the_same_answer_as_one_that_does_not_exist(office):
    for name in ("LOAD_A", "LOAD_Z"):
        expected = [(2, f"resource {name} is not one of yours", "Did you mean LOAD_B?")]
        assert refused(office, "birch", load(name, 1)) == expected
    for code in ("M-7", "M-8"):  # the first is GEN_A's account code
        message = {"m.xml": eide(code, "10:00", 5, [1]).replace("AGENT", "BIRCH")}
        assert refused(office, "birch", message) == [(4, f"account {code} is not one of yours", "Choose from: LOAD_B.")]


def test_all_files_are_stored_or_none(office):
    files = load("LOAD_A", 31) | {"load_meter-2.csv": table(METER, f"LOAD_A,{at('11:00')},3l")}
    assert refused(office, "alder", files) == [(2, "'3l' is not a number", None)]
    files = {"load_meter.csv": table(METER, f"LOAD_A,{at('11:00')},3l", f"LOAD_B,{at('11:00')},1")}
    assert [each[:2] for each in refused(office, "alder", files)] == [
        (2, "'3l' is not a number"),
        (3, "resource LOAD_B is not one of yours"),
    ]


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"resources.csv": table(RESOURCES, "LOAD_B,ALDER,load,LAP,no,,,")}, "only the operator can send resources"),
        ({"tag_final.csv": table("tag,interval_start,value")}, "only the operator can send tag_final"),
        ({"load_meter.csv": table(METER)}, "the table has no rows"),
    ],
)
def test_a_customer_sends_only_what_the_tariff_allows_even_in_a_zip(office, files, cause):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr(*next(iter(files.items())))
    for each in (files, {"all.zip": packed.getvalue()}):
        assert [problem[1] for problem in refused(office, "alder", each)] == [cause]


def test_a_resource_is_its_owner_s_only_on_the_days_of_ownership(office, area):
    sale = table(RESOURCES, f"LOAD_A,ALDER,load,LAP,no,,,{DAY}", "LOAD_A,BIRCH,load,LAP,no,,2024-06-04,")
    area.take({"resources.csv": sale})
    assert refused(office, "birch", load("LOAD_A", 1)) == [(2, f"this resource is not yours on {DAY}", None)]
    assert refused(office, "alder", load("LOAD_A", 1, day="2024-06-04"))[0][1].endswith("not yours on 2024-06-04")
    assert sent(office, "birch", load("LOAD_A", 1, day="2024-06-04"))["state"] == "succeeded"


def test_a_base_schedule_closes_by_the_time_of_receipt_whatever_a_message_claims(office):
    def schedule(*values):
        rows = (f"GEN_A,{at(f'{10 + n}:00', TOMORROW)},{value}" for n, value in enumerate(values))
        return {"generation_base_schedule.csv": table(METER, *rows)}

    office.now = f"{TOMORROW}T09:03:00"  # 57 minutes before 10:00
    assert sent(office, "alder", schedule(5, 6))["state"] == "succeeded"
    office.now = f"{TOMORROW}T09:03:01"
    late = f"it is too late for resource GEN_A at {TOMORROW} 10:00 PDT: it closed at {TOMORROW} 09:03 PDT"
    assert refused(office, "alder", schedule(7, 6)) == [(2, late, None)]
    assert sent(office, "alder", schedule(5, 8))["state"] == "succeeded"
    backdated = eide("GEN_A", "10:00", 60, [99], unit="MW", stamp="2024-06-01T00:00:00Z", method="PutSchedule")
    assert refused(office, "agent", {"m.xml": backdated})[0][1].startswith("it is too late for resource GEN_A")
    assert sent(office, "settlement", schedule(7))["state"] == "succeeded"


def test_a_check_shows_findings_and_changes_of_one_s_own_and_stores_nothing(office, area):
    quarter = table(f"{METER},interval_end", f"LOAD_B,{at('10:00', TOMORROW)},1,{at('10:15', TOMORROW)}")
    area.take({"load_meter.csv": quarter})
    result = sent(office, "alder", load("LOAD_A", -5), dry_run=True)["result"]
    assert result["number"] is None and office.program("alder").json("/imports")["total"] == 0
    found = {(each["id"], each["finding"], each["intervals"], each["detail"]) for each in result["findings"]}
    assert {("LOAD_A", "rejected", 1, "Negative load"), ("LOAD_A", "estimated", 1, "Straight line")} <= found
    preview = sent(office, "alder", load("LOAD_A", 5, day="2024-06-10"), dry_run=True)["result"]["preview"]
    assert preview[-1] == "load_meter for 2024-06-10: 1 new"  # and nothing of BIRCH's partly read hour


def test_a_forecast_s_id_is_its_sender_s_own(office):
    def forecast(resource, mw):
        return {
            "forecasts.csv": table(
                "forecast,resource,issued,reaches,step", f"F1,{resource},{at('09:00')},{at('15:00')},5"
            ),
            "forecast_output.csv": table("forecast,interval_start,value", f"F1,{at('10:00')},{mw}"),
        }

    assert sent(office, "settlement", forecast("GEN_A", 4))["state"] == "succeeded"
    only_output = {"forecast_output.csv": forecast("", 0)["forecast_output.csv"]}
    assert refused(office, "birch", only_output) == [(2, "forecast F1 is not one of yours", None)]
    assert sent(office, "birch", forecast("LOAD_B", 9))["state"] == "succeeded"
    for user, kept, mw in (("alder", "F1", "4"), ("birch", "BIRCH:F1", "9")):
        for name, cell, value in (("forecasts", "step", "5"), ("forecast_output", "value", mw)):
            (row,) = office.program(user).json(f"/submissions/{name}", day=DAY)["items"]
            assert (row["cells"]["forecast"], row["cells"][cell]) == (kept, value)


def test_a_joint_unit_s_table_must_come_from_the_agent_of_all_its_owners(office, area):
    area.take(
        {
            "resources.csv": table(RESOURCES, "GEN_B,BIRCH,generator,HUB,no,,,"),
            "meter_points.csv": table("meter_point,customer,kind", "UNIT,ALDER,generation"),
            "meter_shares.csv": table("meter_share,meter_point,resource,share", "A,UNIT,GEN_A,50%", "B,UNIT,GEN_B,50%"),
            "metering_agents.csv": table("designation,customer,agent", "A,ALDER,AGENT", "B,BIRCH,AGENT"),
        }
    )
    files = {"site_meter.csv": table("meter_point,interval_start,value", f"UNIT,{at('10:00')},2")}
    assert refused(office, "alder", files)[0][1].startswith("only the metering agent that its owners have named")
    assert sent(office, "agent", files)["state"] == "succeeded"


def test_a_file_s_name_stays_text(office):
    name, person = "../../<b>=x&.csv", office.person("alder")
    files = {"files": (name, load("LOAD_A", 31)["load_meter.csv"])}
    assert "start its name with that: forecasts, " in person.submit("/uploads", files=files).text
    person.submit("/uploads", {"read_as": "load_meter"}, files=files)
    page = person.open("/uploads")
    assert page.table("Your uploads")[0]["Files"] == "<b>=x&.csv" and "<b>" not in page.source
    assert "Choose at least one file" in person.submit("/uploads", status=422).text


def test_staff_withdraw_an_import_and_the_earlier_reading_stands(office):
    def reading():
        return office.program("alder").json("/meter-data/load_meter", day=DAY)["items"][10]["reading"]

    sent(office, "alder", load("LOAD_A", 31))
    assert reading() == "31.000000000"
    staff = office.person("settlement")
    assert "Import 2 is withdrawn" in staff.submit(*staff.open("/uploads/2").form("Withdraw")).text
    assert reading() == "30.000000000"
    assert office.person("alder").open("/uploads").table("Your uploads")[0]["State"] == "Withdrawn"
    assert office.program("settlement").post("/imports/1/withdraw").json()["files"][0]["withdrawn_at"]


def test_a_blank_table_names_only_one_s_own_resources(office):
    alder = office.person("alder")
    lines = alder.get(f"/uploads/blank?name=load_meter&day={DAY}").text.splitlines()
    assert lines[1:] == [f"LOAD_A,{start[:16]}:00-07:00,,MWh" for start in starts(60)]
    for query in ("name=tag_base", "name=load_meter&customer=BIRCH"):
        alder.open(f"/uploads/blank?{query}&day={DAY}", 404)


def test_meter_data_shows_one_s_own_readings_with_their_flags(office):
    sent(office, "birch", load("LOAD_B", -5))
    birch = office.person("birch")
    page = birch.open(f"/meter-data?day={DAY}")
    (row,) = page.table("Meters")
    assert [row[each] for each in ("Id", "Readings", "Total read", "Rejected")] == ["LOAD_B", "24", "1,605", "1"]
    hour = birch.open(page.link("LOAD_B")).table("Metered load")[10]
    assert [hour[each] for each in ("Reading (MWh)", "Estimate (MWh)", "Finding")] == [
        "\N{MINUS SIGN}5",
        "70",
        "Estimated",
    ]
    for query in ("customer=ALDER", "meter=load_meter&id=LOAD_A", "meter=load_meter&id=LOAD_Z"):
        birch.open(f"/meter-data?day={DAY}&{query}", 404)
    assert office.program("birch").get(f"/meter-data/load_meter?day={DAY}&customer=ALDER").status_code == 404


@pytest.mark.parametrize(
    ("files", "why"),
    [
        (load("LOAD_A", "20000.001"), "it must be from -20,000 MWh to 20,000 MWh"),
        (load("LOAD_A", "-1e30"), "it must be from -20,000 MWh to 20,000 MWh"),
        (load("LOAD_A", 30, day=TOMORROW), "its interval has not begun"),
    ],
)
def test_a_reading_that_cannot_be_true_is_refused_at_its_line(office, files, why):
    ((line, cause, _),) = refused(office, "alder", files)
    assert line == 2 and cause.endswith(why)


def test_limits_take_their_own_ends_and_do_not_bind_staff(office):
    assert sent(office, "settlement", load("LOAD_A", 30000))["state"] == "succeeded"
    assert sent(office, "alder", load("LOAD_A", 20000, "11:00"))["state"] == "succeeded"


def test_a_packed_file_is_held_to_the_limit_on_uploads(office):
    with (office.path / "gridsettle.toml").open("a") as settings:
        settings.write("\n[portal]\nupload_megabytes = 1\n")
    rows, packed, zipped = pl.DataFrame({"value": [1] * 200_000}), io.BytesIO(), io.BytesIO()
    rows.write_parquet(packed)
    with zipfile.ZipFile(zipped, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("load_meter.csv", "1\n" * 2**20)
    assert "over 104,857 cells" in refused(office, "alder", {"load_meter.parquet": packed.getvalue()})[0][1]
    assert "zip bomb" in refused(office, "alder", {"meters.zip": zipped.getvalue()})[0][1]
