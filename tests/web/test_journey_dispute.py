from playwright.sync_api import expect

from tests.intake.area import DAY
from tests.web.browsing import browsing


def test_from_a_statement_to_its_explanation_to_a_dispute_to_an_adjustment(office):
    with browsing(office) as window:
        alder = window("alder")
        alder.get_by_role("navigation", name="Main").get_by_role("link", name="Statements").click()
        alder.get_by_role("link", name="1,490.00").click()
        alder.get_by_role("link", name="64750", exact=True).click()
        alder.get_by_role("row").filter(has_text="GEN_A").get_by_role("link", name="20.00").click()
        expect(alder.get_by_label("Explanation")).to_contain_text("generation_meter 0.5 MWh")

        alder.get_by_role("link", name="Dispute this line").click()
        expect(alder.get_by_label("Statement or invoice")).to_have_value("2024-06-03/initial/ALDER")
        alder.get_by_label("Reasons for the dispute").focus()
        for text in ("The meter missed pulses.", "Credit the line.", "The check meter shows 1 MWh."):
            alder.keyboard.type(text)
            alder.keyboard.press("Tab")
        alder.keyboard.press("Enter")
        expect(alder.get_by_role("status")).to_have_text("CASE-000001: Received.")

        staff = window("settlement", width=390)
        staff.get_by_role("button", name="Menu").click()
        staff.get_by_role("link", name="Cases", exact=True).click()
        staff.get_by_role("link", name="CASE-000001").click()
        staff.get_by_role("link", name="Granted, with an adjustment").click()
        staff.get_by_label("Credit to the customer").fill("20.005")
        staff.get_by_label("The resolution and its reasons").fill("The check meter is right.")
        staff.get_by_role("button", name="Submit").click()
        expect(staff.get_by_role("alert")).to_contain_text("not a whole number of cents")
        staff.get_by_label("Credit to the customer").fill("20")
        staff.get_by_role("button", name="Submit").click()
        expect(staff.get_by_role("status")).to_have_text("CASE-000001: Granted.")

        office.now = "2024-08-21T09:00"
        staff.goto(f"/days/{DAY}")
        staff.get_by_label("Kind of run").select_option("final")
        staff.get_by_role("button", name="Settle", exact=True).click()
        expect(staff.get_by_role("main").get_by_role("link", name="Statements")).to_be_visible()

        alder.get_by_role("link", name="Overview").click()
        alder.get_by_role("link", name="Your final statement for 2024-06-03").click()
        alder.get_by_role("row").filter(has_text="MISC-ADJ").get_by_role(
            "link", name="\N{MINUS SIGN}20.00"
        ).last.click()
        expect(alder.get_by_label("Explanation")).to_contain_text("Dispute of 64750 for 2024-06-03")
