import json

import polars as pl
import pytest

from tests.comparing.conftest import FEE, NEXT_DAY, rows, run
from tests.intake.area import DAY, at, refusal, series, starts, table

TOTALS = "customer,charge_type,amount"
LINES = "customer,charge_type,item,interval_start,amount"
FOUND = ("customer", "charge_type", "item", "theirs", "ours", "difference")


def file(folder, *lines):
    (folder / "theirs.csv").write_text(table(*lines))
    return folder / "theirs.csv"


def alders_lines(generator="20.00"):
    loads = (f"ALDER,64750,LOAD_A,{t},60.00" for t in starts(60))
    return [*loads, f"ALDER,64750,GEN_A,{at('18:05')},{generator}", f"ALDER,64770,,{at('10:00')},30.00"]


def test_an_equal_statement_passes_and_one_cent_is_found(two_days, tmp_path):
    same = run(two_days, "reconcile", DAY, file(tmp_path, LINES, *alders_lines()))
    assert (same.exit_code, same.stdout) == (0, "26 amounts compared, with 0 differences.\n")
    assert "has nothing for BIRCH" in same.stderr
    off = run(two_days, "reconcile", DAY, file(tmp_path, LINES, *alders_lines("20.01")), "--format", "csv")
    assert (off.exit_code, off.stdout.splitlines()[1:]) == (
        1,
        ["2024-06-03,initial,ALDER,64750,GEN_A,2024-06-03T18:05:00-07:00,2024-06-03T18:10:00-07:00,20.01,20.00,0.01"],
    )


def test_totals_with_lines_on_one_side_only_and_a_tolerance(two_days, tmp_path):
    theirs = (
        'ALDER,64750,"$1,460.50"',
        "ALDER,SURCHARGE,(9.00)",
        "BIRCH,64750,3000",
        "BIRCH,64750,360.51",
        "BIRCH,64770,70",
    )
    path = file(tmp_path, "Customer,Charge Type,Amount", *theirs)
    found = two_days.workspace.reconcile(path, DAY, tolerance="0.50")
    assert rows(found.differences(), *FOUND) == [
        ("ALDER", "64770", "", "0.00", "30.00", "-30.00"),
        ("ALDER", "SURCHARGE", "", "-9.00", "0.00", "-9.00"),
        ("BIRCH", "64750", "", "3360.51", "3360.00", "0.51"),
    ]
    assert found.notices == ("Differences within the tolerance: 1, which net to $0.50",)
    drafts = found.disputes()
    assert drafts["remedy"][0] == "Charge ALDER $30.00 under 64770, to bring the amount to $30.00."
    assert "The tariff has no such charge type." in drafts["reasons"][1]
    assert all(all(row) for row in drafts.rows())
    assert "LOAD_B" not in drafts["supporting_data"][0]


def test_intervals_of_other_lengths_are_summed_until_they_meet(two_days, tmp_path):
    path = file(
        tmp_path,
        "charge_type,item,interval_start,interval_end,amount",
        f"64750,GEN_A,{at('18:00')},{at('19:00')},20.00",
        f"64750,LOAD_A,{at('00:00')},{at('23:00')},1380.00",
        f"64750,LOAD_A,{at('23:00')},{at('23:30')},30.00",
        f"64750,LOAD_A,2024-06-04T06:30Z,{at('00:00', NEXT_DAY)},31.00",
    )
    found = two_days.workspace.reconcile(path, DAY, customer="ALDER", only="64750")
    assert found.compared == 3
    assert rows(found.differences(), "interval_start", "theirs", "ours") == [
        ("2024-06-03 23:00:00-07:00", "61.00", "60.00")
    ]


def test_a_draft_is_a_complete_dispute_that_names_the_figure_at_fault(settled, tmp_path):
    lines = settled.workspace.statement(DAY, customer="ALDER").detail().cast({"current": pl.String, "price": pl.String})
    generator = pl.col("item") == "GEN_A"
    theirs = lines.with_columns(
        current=pl.when(generator).then(pl.lit("25.00")).otherwise("current"),
        price=pl.when(generator).then(pl.lit("50")).otherwise("price"),
    )
    (draft,) = settled.workspace.reconcile(theirs, DAY).disputes().to_dicts()
    assert draft["determinant"] == "rtd_price at resource.node"
    assert draft["reasons"].endswith("we calculate $20.00. Its price is 50, and ours is 40.")
    assert draft["remedy"] == "Credit ALDER $5.00 under 64750, to bring the amount to $20.00."
    assert (draft["bill"], draft["interval"]) == ("2024-06-03/initial/ALDER", "2024-06-03T18:05:00-07:00")
    assert "generation_meter.csv" in draft["supporting_data"]
    customer = draft.pop("customer")
    assert (
        settled.at("2024-06-21").cases.open("billing-dispute", draft, role="customer", customer=customer).state
        == "received"
    )


def test_a_day_with_no_run_is_calculated_and_nothing_is_stored(loaded, tmp_path):
    path, before = file(tmp_path, LINES, *alders_lines("19.00")), loaded.stored()
    for name in ("drafts.json", "drafts.txt"):
        assert run(loaded, "reconcile", DAY, path, "--bill", "S-7", "--disputes", tmp_path / name).exit_code == 1
    (draft,) = json.loads((tmp_path / "drafts.json").read_text(encoding="utf-8"))
    assert (draft["bill"], draft["determinant"]) == ("S-7", "generator_imbalance; rtd_price at resource.node")
    assert "Charge ALDER $1.00 under 64750" in (tmp_path / "drafts.txt").read_text(encoding="utf-8")
    assert loaded.stored() == before
    assert run(loaded, "reconcile", DAY, path, "--disputes", path).exit_code == 2


def test_a_range_says_what_it_left_out(two_days, tmp_path):
    days = ((DAY, 30), (NEXT_DAY, 31), ("2024-07-01", 30))
    path = file(tmp_path, f"operating_day,{TOTALS},note", *(f"{day},ALDER,64770,{amount},x" for day, amount in days))
    found = two_days.workspace.reconcile(path, DAY, "2024-06-05", customer="ALDER", only=["64770"])
    assert rows(found.differences(), "operating_day", "difference") == [(NEXT_DAY, "1.00")]
    assert found.notices == (
        "theirs.csv: these columns are not read: note",
        "theirs.csv: rows left out, as for other days, customers or charge types: 1",
        "theirs.csv has nothing for 2024-06-05, which is not compared",
    )


@pytest.mark.parametrize(
    ("lines", "options", "message"),
    [
        (["customer,charge,amount", "ALDER,64750,1"], {}, "theirs.csv:1: there is no column charge_type"),
        ([TOTALS], {}, "has no rows"),
        ([TOTALS, "ALDER,64750,"], {}, "theirs.csv:2: amount is blank"),
        ([TOTALS, "ALDER,64750,1.005"], {}, "'1.005' is not an amount"),
        ([TOTALS, 'ALDER,64750,"1,50"'], {}, "'1,50' is not an amount"),
        ([TOTALS, "ALDER,64750,(-1)"], {}, "is not an amount"),
        ([TOTALS, "ALDER,64750,1", "ALDRE,64750,1"], {}, "theirs.csv:3: unknown customer ALDRE"),
        ([LINES, "ALDER,64750,,2024-06-03T10:00,1"], {}, "has no offset from UTC"),
        ([LINES, f"ALDER,64750,,{at('10:00')},1", "ALDER,64750,,,1"], {}, "theirs.csv:3: interval_start is blank"),
        ([TOTALS, "ALDER,64750,1"], {"last": NEXT_DAY}, "there is no column operating_day"),
        ([TOTALS, "ALDER,64750,1"], {"customer": "BIRCH"}, "has no row for 2024-06-03, BIRCH"),
        ([TOTALS, "ALDER,64750,1"], {"only": ["64750", "6477"]}, "Did you mean 64770?"),
        ([TOTALS, "ALDER,64750,1"], {"run": "final"}, "has no run final"),
        ([TOTALS, "ALDER,64750,1"], {"tolerance": "-1"}, "cannot be negative"),
    ],
)
def test_what_is_refused(two_days, tmp_path, lines, options, message):
    assert message in refusal(two_days.workspace.reconcile, file(tmp_path, *lines), DAY, **options)


def test_floats_and_missing_files_are_refused(two_days, tmp_path):
    floats = pl.DataFrame({"customer": "ALDER", "charge_type": "64770", "amount": 30.0})
    assert "amount holds floats" in refusal(two_days.workspace.reconcile, floats, DAY)
    assert "cannot be read" in refusal(two_days.workspace.reconcile, tmp_path / "none.csv", DAY)


def test_a_monthly_line_is_matched_and_explained_on_the_months_last_day(listed, tmp_path):
    (listed.path / FEE).write_text(
        "title: Fee\nsource: Test\nmethod: direct\nevery: month\nby: [customer]\namount: 25 USD\n"
    )
    listed.take(series("2024-06-30"))
    path = file(tmp_path, LINES, f"ALDER,FEE,,{at('00:00', '2024-06-01')},26")
    (draft,) = listed.workspace.reconcile(path, "2024-06-30", only="FEE").disputes().to_dicts()
    assert (draft["determinant"], draft["bill"]) == ("25 USD", "theirs.csv")
    assert "ALDER · FEE · June 2024  $25.00" in draft["supporting_data"]
