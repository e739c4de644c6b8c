"""From an upload, through validation, to settlement."""

from playwright.sync_api import expect

from tests.intake.area import DAY, METER, Area, starts, table, whole_day
from tests.web.browsing import browsing
from tests.web.office import Office


def test_a_customer_s_meter_file_is_validated_mended_and_billed(tmp_path):
    area, hours = Area(tmp_path), starts(60)
    without_alder = {"load_meter.csv": table(METER, *(f"LOAD_B,{start},70" for start in hours))}
    area.at("2024-06-04T09:00").import_files(area.write(whole_day() | without_alder))
    office = Office(area.path, now="2024-06-04T10:00")
    readings = [f"LOAD_A,{start},50" for start in hours if "T10:00" not in start]

    def upload(rows, button):
        page.get_by_role("link", name="Uploads", exact=True).click()
        file = {"name": "load_meter.csv", "mimeType": "text/csv", "buffer": table(METER, *rows).encode()}
        page.get_by_label("Files", exact=True).set_input_files(file)
        page.get_by_role("button", name=button, exact=True).click()

    with browsing(office) as window:
        page = window("alder")
        upload([readings[0], readings[1].replace(",50", ",5O"), *readings[2:]], "Upload")
        expect(page.get_by_role("alert")).to_contain_text("load_meter.csv, line 3")
        expect(page.get_by_role("alert")).to_contain_text("'5O' is not a number")

        upload(readings, "Upload")
        expect(page.get_by_text("Stored as import 2")).to_be_visible()
        estimated = page.get_by_role("region", name="Meter validation").get_by_role("row").filter(has_text="Straight")
        expect(estimated).to_contain_text("10:00 and 11:00")
        estimated.get_by_role("link", name="LOAD_A").click()
        expect(page.get_by_role("row").filter(has_text="Estimated")).to_contain_text("50")

        office.now = "2024-06-17T09:00"
        staff = window("settlement")
        staff.goto(f"/days/{DAY}")
        staff.get_by_role("button", name="Settle", exact=True).click()
        staff.get_by_role("main").get_by_role("link", name="Statements").click()
        expect(staff.get_by_role("row").filter(has_text="ALDER")).to_be_visible()

        # The loads take 50 and 70 MWh against a base schedule of 90, so ALDER's is 50 - 90 x 50 / 120 = 12.5 MWh over
        # in each of 24 hours, at $20. That is $6,000, and its generator owes $20.
        page.get_by_role("link", name="Statements", exact=True).click()
        page.get_by_role("link", name=DAY).click()
        expect(page.get_by_role("row").filter(has_text="64750")).to_contain_text("6,020.00")
    office.portal.jobs.close()
