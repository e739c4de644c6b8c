"""The compliance report, from imported messages. The hour from 13:00 closes at 12:03 PDT, which is 19:03 UTC."""

import csv
import io

from typer.testing import CliRunner

from gridsettle.cli.commands import app
from tests.intake.area import DAY, METER, RESOURCES, at, eide, starts, table
from tests.intake.test_tags import HISTORY, request


def message(number, account, sent, *mw, first="13:00", minutes=60):
    text = eide(account, first, minutes, mw, unit="MW", method="PutSchedule", stamp=f"{DAY}T{sent}Z", number=number)
    return {f"{number}.xml": text}


def late(area, clock="23:00", customer=None):
    """Who, about what, for which hour, whether it came, and the minutes."""
    rows = area.at(f"{DAY}T{clock}").report("compliance", DAY, customer=customer).rows(named=True)
    return [
        (row["customer"], row["about"], row["interval_start"].hour, bool(row["received"]), str(row["minutes_late"]))
        for row in rows
    ]


def test_late_and_unsent_schedules_are_shown_to_the_operator_and_to_their_own_customer(listed):
    listed.take(
        {"resources.csv": table(RESOURCES, "GEN_B,BIRCH,generator,HUB,no,,,")}
        | message(1, "M-7", "05:00:00", *[12] * 13, first="00:00")
        | message(2, "GEN_B", "05:00:00", *[5] * 13, first="00:00")
        | message(3, "M-7", "19:20:00", 15, 15)
    )
    alder = [("ALDER", "GEN_A", 13, True, "17")]
    birch = [("BIRCH", "GEN_B", 13, False, "87"), ("BIRCH", "GEN_B", 14, False, "27")]
    assert late(listed, "13:30") == alder + birch
    assert [late(listed, "13:30", each) for each in ("ALDER", "BIRCH", "PDP")] == [alder, birch, []]
    command = ["-w", str(listed.path), "--now", at("13:30"), "report", "compliance", DAY, "--format", "csv"]
    shown = csv.DictReader(io.StringIO(CliRunner().invoke(app, [*command, "--customer", "ALDER"]).stdout))
    assert [(row["about"], row["due"][11:16], row["received"][11:16]) for row in shown] == [("GEN_A", "12:03", "12:20")]


def test_the_second_of_closing_is_in_time_and_a_withdrawal_clears_the_row(loaded):
    loaded.take(message(1, "M-7", "19:03:00", 15))
    assert late(loaded) == []
    loaded.take(message(2, "M-7", "19:03:01", 16))
    assert late(loaded) == [("ALDER", "GEN_A", 13, True, "0.02")]
    loaded.workspace.withdraw(4)
    assert late(loaded) == []


def test_a_repeat_of_what_was_sent_in_time_is_not_late_whatever_the_order_or_length(loaded):
    loaded.take(message(1, "M-7", "22:00:00", 14, 16, 15, 16, minutes=30))
    loaded.take(message(2, "M-7", "15:00:00", 15, 15))
    assert late(loaded) == [("ALDER", "GEN_A", 14, True, "117")]


def test_a_table_that_follows_a_late_message_does_not_hide_it(listed):
    listed.take(message(1, "M-7", "19:33:00", 12))
    listed.take({"generation_base_schedule.csv": table(METER, *(f"GEN_A,{t},12" for t in starts(60)))})
    assert late(listed) == [("ALDER", "GEN_A", 13, True, "30")]


def test_a_forecast_that_lacks_mw_leaves_a_gap_that_only_its_customer_sees(loaded):
    issues = {"F1": at("23:55", "2024-06-02"), "F2": at("00:10"), "F3": at("00:20")}
    ends = {"F1": "06:00", "F2": "05:00", "F3": "06:00"}
    columns = "resource,customer,kind,node,participating,variable,forecast_method"
    loaded.take(
        {
            "resources.csv": table(columns, "GEN_A,ALDER,generator,HUB,no,yes,own"),
            "forecasts.csv": table(
                "forecast,resource,issued,reaches,step", *(f"{f},GEN_A,{t},{at('06:00')},5" for f, t in issues.items())
            ),
            "forecast_output.csv": table(
                "forecast,interval_start,interval_end,value", *(f"{f},{t},{at(ends[f])},9" for f, t in issues.items())
            ),
        }
    )
    assert late(loaded, "00:30", "ALDER") == [("ALDER", "GEN_A", 0, True, "10")]
    assert late(loaded, "00:30", "BIRCH") == []
    faulty = loaded.workspace.report("faulty_forecasts", DAY)
    assert faulty.select("forecast", "without_output").rows() == [("F2", 10)]


def test_a_late_tag_is_shown_but_a_curtailment_is_not(loaded):
    requests = (
        request("12:03", "13:00", "18:00", 50),
        request("13:04", "14:30", "16:00", 60, "change"),
        request("16:30", "17:00", "18:00", 10, "limit"),
    )
    loaded.take({"tag_history.csv": table(HISTORY, *requests)})
    assert late(loaded) == late(loaded, customer="BIRCH") == [("BIRCH", "TAG_B", 14, True, "1")]
    assert late(loaded, customer="ALDER") == []
