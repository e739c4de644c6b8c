"""Which rows of their statement are compared, and on which day."""

from tests.comparing.conftest import FEE, NEXT_DAY, rows
from tests.comparing.test_reconcile import LINES, TOTALS, file
from tests.intake.area import DAY, at, refusal, series

FOUND = ("operating_day", "customer", "theirs", "ours")


def test_a_line_that_they_lack_is_found_when_only_its_charge_type_is_asked_for(two_days, tmp_path):
    """ALDER's share of 64770 is $30 a day, and BIRCH's $70."""
    lines = (f"{DAY},ALDER,64750,1460", f"{DAY},BIRCH,64770,70", f"{NEXT_DAY},BIRCH,64750,3360")
    path = file(tmp_path, f"operating_day,{TOTALS}", *lines)
    found = two_days.workspace.reconcile(path, DAY, NEXT_DAY, only="64770")
    assert rows(found.differences(), *FOUND) == [(DAY, "ALDER", "0.00", "30.00"), (NEXT_DAY, "BIRCH", "0.00", "70.00")]
    assert (found.compared, len(found.disputes())) == (3, 2)


def test_a_row_is_compared_on_the_day_of_its_interval(two_days, tmp_path):
    path = file(tmp_path, LINES, f"ALDER,64770,,{at('10:00')},30", f"ALDER,64770,,{at('10:00', NEXT_DAY)},31")
    one = two_days.workspace.reconcile(path, DAY, customer="ALDER", only="64770")
    assert one.differences().is_empty()
    assert one.notices == ("theirs.csv: rows left out, as for other days, customers or charge types: 1",)
    both = two_days.workspace.reconcile(path, DAY, NEXT_DAY, only="64770")
    assert rows(both.differences(), *FOUND) == [(NEXT_DAY, "ALDER", "31.00", "30.00")]
    assert "has no row for 2024-06-05" in refusal(two_days.workspace.reconcile, path, "2024-06-05")


def test_a_row_with_neither_day_nor_interval_is_refused_in_a_range(two_days, tmp_path):
    path = file(tmp_path, LINES, f"ALDER,64770,,{at('10:00')},30", "ALDER,64750,,,1460")
    assert "theirs.csv:3: the row has no operating_day" in refusal(two_days.workspace.reconcile, path, DAY, NEXT_DAY)


def test_a_months_line_belongs_to_its_last_day_and_not_its_first(listed, tmp_path):
    (listed.path / FEE).write_text(
        "title: Fee\nsource: Test\nmethod: direct\nevery: month\nby: [customer]\namount: 25 USD\n"
    )
    listed.take(series("2024-06-30"))
    path = file(tmp_path, LINES, *(f"ALDER,FEE,,{at('00:00', f'2024-0{month}-01')},2{month}" for month in (5, 6, 7)))
    found = listed.workspace.reconcile(path, "2024-06-01", "2024-06-30", only="FEE")
    assert rows(found.differences(), *FOUND) == [("2024-06-30", "ALDER", "26.00", "25.00")]
