from datetime import date, datetime, timedelta

import holidays
import pytest
from icalendar import Calendar

from engine.deadlines import parse_recurrence, parse_span
from engine.local_time import Days
from gridsettle.operations.rule_sources import read_tariff, shipped_folder
from tests.intake.area import TARIFF, ZONE, refusal


@pytest.fixture(scope="module")
def timekeeper():
    return read_tariff(shipped_folder(), TARIFF).timekeeper


def test_the_dates_are_the_papers_counts_of_business_days(bare):
    federal = holidays.country_holidays("US")
    counts = {"initial_meter_cut_off": 8, "initial_statement": 10, "initial_disputes_due": 20}
    counts |= {"initial_dispute_status": 27, "initial_dispute_response": 50, "final_meter_cut_off": 53}
    counts |= {
        "final_statement": 55,
        "final_disputes_due": 65,
        "final_dispute_status": 72,
        "final_dispute_response": 95,
    }
    for day in Days(date(2024, 11, 22), date(2024, 12, 1)).each():
        after = [each for each in Days(day, date(2025, 6, 1)).each() if each > day and federal.is_working_day(each)]
        wanted = {name: after[count - 1] for name, count in counts.items()}
        wanted["meter_data_due"] = date.fromordinal(day.toordinal() + 2)
        for run in ("initial", "final"):
            monday = wanted[f"{run}_statement"] + timedelta(-wanted[f"{run}_statement"].weekday() % 7)
            later = [each for each in after if each > monday]
            wanted |= {f"{run}_invoice": monday, f"{run}_payment_due": later[4], f"{run}_payout": later[5]}
        assert dict(bare.workspace.timeline(day).select("event", "date").rows()) == wanted


def test_a_date_is_moved_by_editing_the_rules(bare):
    bare.edit("protocols/common/timeline.yaml", "offset: 55 business days", "offset: 3 months")
    dates = dict(bare.workspace.timeline("2024-11-30").select("event", "date").rows())
    assert (dates["final_statement"], dates["final_meter_cut_off"]) == (date(2025, 2, 28), date(2025, 2, 26))


def test_the_invoice_is_that_of_the_terms_then_in_force(bare):
    versions = "[{through: 2024-06-23, value: every Monday}, {from: 2024-06-24, value: business day 3 of each month}]"
    bare.edit("protocols/common/billing.yaml", "value: every Monday", f"versions: {versions}")
    days = "2024-06-03", "2024-06-04"
    dates = [bare.workspace.timeline(day).filter(event="initial_invoice")["date"].item() for day in days]
    assert dates == [date(2024, 6, 17), date(2024, 7, 3)]  # for the statements of June 17 and 18


@pytest.mark.parametrize(
    ("new", "words"),
    [
        ("offset: 2 weeks", "2 weeks is not a length of time"),
        ("offset: 2 hours", "a timeline counts days"),
        ("offset: 2 days\n    after: meter_data_due", "depends on itself"),
    ],
)
def test_a_faulty_date_is_found_by_check(bare, new, words):
    bare.edit("protocols/common/timeline.yaml", "offset: 2 days", new)
    assert words in refusal(bare.workspace.check)


def test_check_lists_every_placeholder(bare):
    bare.edit("protocols/common/timeline.yaml", "offset: 2 days", "offset: 2 days\n    placeholder: yes")
    notes = bare.workspace.check().notices
    assert {"meter_data_due", "resettlement"} <= {note.split()[1] for note in notes}
    read = read_tariff(bare.path, TARIFF).files
    assert len(notes) == sum(text.count("placeholder: yes") for text in read.values())


def test_the_calendar_file_has_an_all_day_event_for_each_date(bare, printed):
    text = printed("-w", bare.path, "timeline", "2024-06-03", "--format", "ics")
    events = {str(event["summary"]): event for event in Calendar.from_ical(text).walk("VEVENT")}
    statement = events["Initial statement: 2024-06-03"]
    assert (statement["dtstart"].dt, statement["dtend"].dt) == (date(2024, 6, 17), date(2024, 6, 18))
    assert len({event["uid"] for event in events.values()}) == 17


@pytest.mark.parametrize(
    ("start", "span", "too_late"),
    [
        ("2024-06-14T16:00-07:00", "3 business days", "2024-06-21T00:00-07:00"),  # over a weekend and Juneteenth
        ("2024-06-15T09:00-07:00", "1 business day", "2024-06-18T00:00-07:00"),
        ("2024-06-04T06:59+00:00", "1 day", "2024-06-05T00:00-07:00"),  # still the 3rd on the local clock
        ("2024-11-03T01:58-07:00", "4 minutes", "2024-11-03T01:02-08:00"),
        ("2024-06-17T12:00-07:00", "-2 business days", "2024-06-14T00:00-07:00"),
    ],
)
def test_deadlines(timekeeper, start, span, too_late):
    found = timekeeper.deadline(datetime.fromisoformat(start), parse_span(span))
    assert found.astimezone(ZONE).isoformat(timespec="minutes") == too_late


@pytest.mark.parametrize(
    ("text", "day", "latest"),
    [
        ("every Wednesday", "2024-06-05", "2024-06-05"),
        ("every Wednesday", "2024-06-04", "2024-05-29"),
        ("day 31 of each month", "2024-03-30", "2024-02-29"),
        ("business day 3 of each month", "2024-09-04", "2024-08-05"),
        ("business day 3 of each month", "2024-09-05", "2024-09-05"),
    ],
)
def test_recurring_dates(timekeeper, text, day, latest):
    assert str(timekeeper.latest(parse_recurrence(text), date.fromisoformat(day))) == latest
