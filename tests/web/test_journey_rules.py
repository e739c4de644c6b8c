"""From a rule's edit to its impact, its approval by a second person, and its publication. drafting.py has the sums."""

from playwright.sync_api import expect

from tests.web.browsing import browsing
from tests.web.drafting import CHARGE, LINE, MISSPELT, NEW, OLD


def figures(page, customer):
    row = page.get_by_role("region", name="By customer", exact=True).get_by_role("row").filter(has_text=customer)
    return row.get_by_role("cell")


def test_a_rule_is_edited_tried_approved_and_published(desk):
    with browsing(desk) as window:
        author = window("tariff")
        author.get_by_role("link", name="Draft", exact=True).click()
        author.get_by_role("link", name="Choose a file to edit").click()
        author.get_by_role("link", name=CHARGE).click()
        box = author.get_by_label(f"Text of {CHARGE}")
        box.fill(box.input_value().replace(OLD, MISSPELT))
        author.get_by_role("button", name="Save and check").click()

        expect(author.get_by_role("alert")).to_contain_text("Did you mean lap_price?")
        expect(author.locator(".gutter .faulty")).to_have_text(str(LINE))
        author.get_by_role("link", name=f"Line {LINE}").press("Enter")  # which puts the caret at that line
        author.keyboard.press("Shift+End")
        author.keyboard.type(f"        {NEW}")
        author.keyboard.press("Control+s")
        expect(author.get_by_text("The draft has no faults.")).to_be_visible()

        author.get_by_role("link", name="See the impact").click()
        author.get_by_role("button", name="Work out the impact").click()
        expect(figures(author, "ALDER")).to_have_text(["ALDER", "1,490.00", "1,634.00", "144.00"])
        expect(author.get_by_role("figure").filter(has_text="by charge type")).to_contain_text("$480.00")

        author.get_by_role("link", name="Approval").click()
        author.get_by_label("Reason").fill("Price load imbalance at 110%")
        author.get_by_role("button", name="Send for approval").click()
        author.get_by_role("link", name="Open CASE-000002").click()
        expect(author.get_by_text("a second person must approve it")).to_be_visible()
        expect(author.get_by_role("button", name="Approve")).to_have_count(0)

        reviewer = window("reviewer")
        reviewer.get_by_role("link", name="Proposals", exact=True).click()
        reviewer.get_by_role("link", name="CASE-000002").click()
        expect(reviewer.get_by_role("region", name=f"Edits to {CHARGE}")).to_contain_text(NEW)
        expect(figures(reviewer, "BIRCH")).to_have_text(["BIRCH", "3,430.00", "3,766.00", "336.00"])
        reviewer.locator("form", has_text="Decision").get_by_label("Comment").fill("It matches the order")
        reviewer.get_by_role("button", name="Approve").click()
        expect(reviewer.get_by_text("Approved by reviewer")).to_be_visible()
        assert NEW not in desk.site.tariff().files[CHARGE]

        author.reload()
        author.get_by_role("button", name="Publish").click()
        expect(author.get_by_text("Published by tariff")).to_be_visible()
        author.get_by_role("link", name="Manual", exact=True).click()
        author.get_by_label("Search the rules").fill("64750")
        expect(author.locator("[id='charge_types.64750']")).to_contain_text("1.1 * lap_price")
