import pytest

from tests.intake.area import (
    BILL,
    DAY,
    METER,
    PRICE,
    RESOURCES,
    TAG,
    USUAL,
    amounts,
    at,
    lists,
    refusal,
    table,
    whole_day,
)

TEN, ELEVEN = at("10:00"), at("11:00")


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (f"LOAD_X,{TEN},1", "unknown resource LOAD_X\n  Did you mean LOAD_B?"),
        (f"St. George,{TEN},1", "unknown resource St. George\n  Add it to resources."),
        (f",{TEN},1", "resource is blank"),
        (
            f"LOAD_A,{at('10:07')},1",
            "2024-06-03 10:07 PDT is off the grid: load_meter is hourly\n"
            "  Shorter readings must fill their interval evenly, or have a column interval_end.",
        ),
        ("LOAD_A,6/31/2024 10:00,1", "'6/31/2024 10:00' is not a time like 2024-06-03T14:00-07:00"),
        ("LOAD_A,0024-06-03T10:00Z,1", "0024-06-03T10:00Z is not between 1971 and 2199"),
        ("LOAD_A,,1", "interval_start is blank"),
        (f"LOAD_A,{TEN},NaN", "'NaN' is not a number"),
        (f'LOAD_A,{TEN},"1,23,4"', "'1,23,4' is not a number"),
        (f"LOAD_A,{TEN},1,234", "the row has 4 cells, not 3"),
        (f"LOAD_A,{TEN}", "the row has 2 cells, not 3"),
        (f'LOAD_A,{TEN},"1', "not valid CSV: unexpected end of data\n  Look for a quote that is not closed."),
        (f"GEN_A,{TEN},1", 'load_meter has a value for resource GEN_A, but is only for resource.kind == "load"'),
        (
            f"LOAD_B,{DAY}T18:00Z,71.5",
            "load_meter has two values for resource LOAD_B at 2024-06-03 11:00 PDT:"
            " 71.5 here, and 70 at load_meter.csv:2",
        ),
    ],
)
def test_a_bad_row_is_named_by_file_line_and_cause(listed, row, message):
    assert (
        listed.refused({"load_meter.csv": table(METER, f"LOAD_B,{ELEVEN},70", row)}) == f"load_meter.csv:3: {message}"
    )


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        (
            "operator_charge.csv",
            table(BILL, f"99999,{TEN},1"),
            ":2: unknown charge_code 99999: no charge type passes it on",
        ),
        ("operator_charge.csv", table(BILL, f"64770,{at('10:01')},1"), ":2: 2024-06-03 10:01 PDT is off the grid"),
        ("rtd_price.csv", table(PRICE, f"HUB,{at('10:01')},1"), ":2: 2024-06-03 10:01 PDT is off the grid"),
        ("project_share.csv", table("customer,value", "CEDAR,1"), ":2: unknown customer CEDAR"),
        (
            "project_share.csv",
            table("customer,value", "PDP,1", "PDP,2"),
            ":3: project_share has two values for customer PDP",
        ),
        ("project_share.csv", table("customer,interval_start,value"), ":1: project_share has one value for all time"),
        (
            "load_meter.csv",
            table(f"{METER},unit", f"LOAD_A,{TEN},1,USD"),
            ":2: the unit is USD, but load_meter is in MWh",
        ),
        (
            "load_meter.csv",
            table(f"{METER},unit", f"LOAD_A,{TEN},1,MWhh"),
            ":2: unknown unit MWhh\n  Did you mean MWh?",
        ),
        (
            "load_meter.csv",
            table(f"{METER},Units,UOM", f"LOAD_A,{TEN},1,kWh,MWh"),
            ":1: the column Units looks meant to be unit",
        ),
        ("load_meter.csv", table(METER, f"LOAD_A,{TEN},  "), ":2: value is blank"),
        ("tag_base.csv", table(TAG, f"TAG_B,{TEN},", f"TAG_B,{ELEVEN},5"), ":2: value is blank"),
        ("load_meter.csv", table(f"{METER},interval_end", f"LOAD_A,{TEN},1,{TEN}"), ":2: 2024-06-03 10:00 PDT until"),
        (
            "load_meter.csv",
            table(f"{METER},interval_end", f"LOAD_A,{ELEVEN},1,{TEN}"),
            ":2: 2024-06-03 11:00 PDT until",
        ),
        ("load_meter.csv", table(f"{METER},value"), ":1: the column value is given twice"),
        (
            "load_meter.csv",
            table("resource,date,value", f"LOAD_A,{DAY},1"),
            ":1: there is no column interval_start",
        ),
        ("load_meter.csv", "", ": the file is empty"),
        ("load_meter.xlsx", b"PK\x03\x04", ": the zip is damaged or cut short"),
        ("lode_meter.csv", table(METER), ": the file's name does not start with a list or input"),
        ("resources.csv", table(RESOURCES, "L,CEDAR,load,LAP,no,,,"), ":2: unknown customer CEDAR"),
        ("resources.csv", table(RESOURCES, "L,ALDER,lode,LAP,no,,,"), ":2: kind 'lode' is not a possible value"),
        ("resources.csv", table(RESOURCES, "L,ALDER,load,,no,,,"), ":2: node is blank"),
        ("resources.csv", table(RESOURCES, "L,ALDER,load,LAP,no,,6/31/24,"), ":2: '6/31/24' is not a date"),
        (
            "resources.csv",
            table(RESOURCES, f"L,ALDER,load,LAP,no,,{DAY},2024-01-01"),
            ":2: to (2024-01-01) is before from",
        ),
        ("resources.csv", table(RESOURCES, "L,ALDER,load,LAP,no,M-7,,"), ":2: account_code M-7 of L also names GEN_A"),
        (
            "resources.csv",
            table(RESOURCES, "L\x1b[2J,ALDER,load,LAP,no,,,"),
            ":2: 'L\\x1b[2J' holds a control character",
        ),
        ("customers.csv", table("customer,name,kind,start"), ":1: the column start looks meant to be from"),
    ],
)
def test_a_bad_table(listed, name, content, message):
    assert name + message in listed.refused({name: content})


def test_two_values_in_two_files_of_one_call(listed):
    files = {f"load_meter-{value}.csv": table(METER, f"LOAD_A,{TEN},{value}") for value in (1, 2)}
    assert listed.refused(files) == (
        "load_meter-2.csv:2: load_meter has two values for resource LOAD_A at 2024-06-03 10:00 PDT:"
        " 2 here, and 1 at load_meter-1.csv:2"
    )


def test_all_problems_of_all_files_come_at_once(listed):
    rows = [f"LOAD_A,{TEN},x", f"NOBODY,{TEN},1", f"LOAD_B,{TEN},1", f"LOAD_B,{TEN},2", f"GEN_A,{TEN},1"]
    files = whole_day() | {"load_meter.csv": table(METER, *rows), "tag_base.csv": table(TAG, "TAG_B"), "a.xml": "<a/>"}
    places = [line.split(": ")[0] for line in listed.refused(files).splitlines() if not line.startswith(" ")]
    assert places == ["a.xml", "tag_base.csv:2", "load_meter.csv:2", "load_meter.csv:3", "load_meter.csv:5"]


@pytest.mark.parametrize("row", ["LOAD_A,ALDER", "LOAD_A,ALDER,lode,LAP,no,,,"])
def test_a_broken_list_neither_hides_other_faults_nor_makes_ids_unknown(empty, row):
    files = {
        "resources.csv": table(RESOURCES, row),
        "load_meter.csv": table(METER, f"LOAD_A,{TEN},1", f"LOAD_A,{ELEVEN},x"),
    }
    message = empty.refused(lists() | files)
    assert message.count("resources.csv:2: ") == 1
    assert "load_meter.csv:3: 'x' is not a number" in message
    assert "unknown" not in message


def test_a_series_before_its_list(empty):
    assert empty.refused({"load_meter.csv": table(METER, f"LOAD_A,{TEN},1")}) == (
        "load_meter.csv:2: unknown resource LOAD_A\n  Import the list resources before or with this file."
    )


def test_many_faults_of_a_kind_are_counted(listed):
    message = listed.refused({"load_meter.csv": table(METER, *[f"LOAD_A,{TEN},x"] * 25)})
    assert message.splitlines()[20:] == ["load_meter.csv: the same kind of fault is in 5 more places"]


@pytest.mark.parametrize("above", ["\n", "\r\n", ",,\n", f'LOAD_B,{TEN},"1"\n'])
def test_lines_are_counted_as_an_editor_counts_them(listed, above):
    content = f"{METER}\n{above}LOAD_A,{TEN},x\n"
    assert listed.refused({"load_meter.csv": content}) == "load_meter.csv:3: 'x' is not a number"


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: "\ufeff" + text.replace("\n", "\r\n"),
        lambda text: text.replace("\n", "\r"),
        lambda text: text.replace("\n", "\r", 1),
        lambda text: text.replace(",", " , ").rstrip("\n"),
        lambda text: "".join('"' + line.replace(",", '","') + '"\n\n' for line in text.splitlines()),
    ],
)
def test_harmless_ways_of_saving_give_the_same_bill(empty, saved):
    assert amounts(empty.calc({name: saved(text) for name, text in whole_day().items()})) == USUAL


def test_a_missing_price_names_the_series_key_and_interval(empty):
    files = whole_day()
    files["rtd_price.csv"] = files["rtd_price.csv"].replace(f"HUB,{at('18:05')},40\n", "")
    empty.take(files)
    before = empty.stored()
    assert refusal(empty.settled) == "rtd_price is missing for node HUB at 2024-06-03 18:05 PDT"
    assert empty.stored() == before


def test_a_spare_column_is_noted(listed):
    imported = listed.take({"load_meter.csv": table(f"{METER},remark", f"LOAD_A,{TEN},1,checked")})
    assert imported.notices == ("load_meter.csv: no rule uses the column remark",)


def test_an_absurd_value_is_stored_exactly_and_stops_the_run(loaded):
    loaded.take({"generation_meter.csv": table(METER, f"GEN_A,{TEN},1e60")})
    assert "beyond 90 quadrillion dollars" in refusal(loaded.settled)
