"""Import profiles, dry runs and tie-line checkout, in a workspace."""

import csv
import re
import shutil
from fractions import Fraction
from pathlib import Path

import pytest
from typer.testing import CliRunner

from engine.intake.pieces import shelve
from engine.local_time import Days
from gridsettle.cli.commands import app
from gridsettle.operations.reading import Reader
from gridsettle.results import no_progress
from tests.intake.area import DAY, METER, RESOURCES, USUAL, amounts, at, refusal, starts, table, whole_day
from tests.intake.reading import Read, refused, tariff, workbook

ROOT = Path(__file__).parents[2]
SCADA = """\
files: scada-*.csv
holds: load_meter
columns: {interval_end: When}
across: {North: LOAD_A, South: LOAD_B}
unit: kW
sign: reversed
zone: UTC
length: hour
"""


def with_profile(area, text, name="p.yaml"):
    (area.path / "profiles").mkdir(exist_ok=True)
    (area.path / "profiles" / name).write_bytes(text if isinstance(text, bytes) else text.encode())


def test_a_profile_serves_import_and_calc(empty):
    with_profile(empty, SCADA.replace("\n", "\r\n").encode("utf-16"))
    ends = [f"2024-06-{3 + hour // 24:02} {hour % 24}:00" for hour in range(8, 32)]
    files = whole_day() | {"SCADA-june.csv": table("When,North,East,South", *(f"{t},-30000,x,-70000" for t in ends))}
    del files["load_meter.csv"]
    assert amounts(empty.calc(files)) == USUAL
    empty.take(files)
    assert amounts(empty.settled()) == USUAL


def test_rows_are_picked_and_ids_renamed():
    profile = "columns: {resource: Meter, date: Tag, hour_ending: Std, value: Wert}\nonly: {Art: Ist}\n"
    profile += "ids: {0701: LOAD_A}\nmissing: [no]\ndates: day_first\ndecimal: comma\nencoding: cp1251\n"
    rows = ("0701;3/6/2024;11;1.234;Ist;да", "0701;3/6/2024;12;no;Ist;", "0701;3/6/2024;11;9;Plan;")
    content = table("Meter;Tag;Std;Wert;Art;да", *rows).encode("cp1251")
    read = Read(content, profile=profile)
    assert read.values == {("LOAD_A", at("10:00")): 1234}
    assert "no rule uses the column да" in read.notices


def test_a_profile_names_a_sheet():
    sheets = {name: [METER.split(","), ["LOAD_A", at("10:00"), value]] for name, value in (("Draft", 1), ("Final", 2))}
    assert Read(workbook(**sheets), profile="sheet: final").values == {("LOAD_A", at("10:00")): 2}
    assert "load_meter.csv/Final:2: load_meter has two values" in refused(workbook(**sheets))


@pytest.mark.parametrize(
    ("profile", "header", "message"),
    [
        ("columns: {value: Reading}", METER, "there is no column Reading, which profiles/p.yaml names"),
        ("unit: kWh", f"{METER} (MWh)", "the header says MWh, but profiles/p.yaml says kWh"),
        ("fixed: {resource: LOAD_B}", METER, "the file has a column resource, which profiles/p.yaml also fixes"),
        ("only: {resource: LOAD_B}", METER, "no row has LOAD_B under resource"),
        ("columns: {tag: resource}", METER, "does not fit this file: load_meter has no column tag"),
    ],
)
def test_a_file_that_is_not_as_its_profile_says(profile, header, message):
    assert message in refused(table(header, f"LOAD_A,{at('10:00')},1"), profile=profile)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("load_meter", "lode_meter", ":2:8: there is no list or input lode_meter"),
        ("interval_end", "intervalend", ":3:11: load_meter has no column intervalend"),
        ("kW", "USD", ":5:1: the unit is USD, but load_meter is in MWh"),
        ("UTC", "Mars", ":7:7: Mars is not a time zone"),
        ("sign", "sine", ":6:1: unknown key sine"),
        ("files: scada-*.csv\n", "", ":1:1: files is missing here"),
    ],
)
def test_check_finds_a_faulty_profile(empty, old, new, message):
    with_profile(empty, SCADA.replace(old, new))
    assert f"profiles/p.yaml{message}" in refusal(empty.workspace.check)


def test_the_profiles_in_the_manual_and_the_examples_are_sound(empty):
    shutil.copytree(ROOT / "examples/profiles", empty.path / "profiles")
    shown = re.findall(r"```yaml\n(.*?)```", (ROOT / "docs/tables.md").read_text(encoding="utf-8"), re.DOTALL)
    for number, text in enumerate(shown):
        with_profile(empty, text, f"{number}.yaml")
    assert shown
    assert empty.workspace.check().tariff == "wapa-dsw-eim"


def test_a_dry_run_shows_what_would_change_and_stores_nothing(loaded):
    loaded.settled()
    rows = ("LOAD_A;2024-06-03;11;30500,5", "LOAD_A;2024-06-03;12;30000", "LOAD_A;2024-06-04;1;1")
    resources = table(RESOURCES, "LOAD_A,ALDER,load,LAP2,no,,,", "LOAD_C,ALDER,load,LAP,no,,,")
    folder = loaded.write({"load_meter.csv": table("Resource;Date;HE;kWh", *rows), "resources.csv": resources})
    before = loaded.stored()
    done = CliRunner().invoke(app, ["-w", str(loaded.path), "import", "--dry-run", str(folder)])
    assert (done.exit_code, loaded.stored()) == (0, before)
    lines = done.stdout.splitlines()
    assert lines[:2] == ["load_meter.csv: load_meter, 3 rows", "  UTF-8 text, separated by semicolons"]
    assert {"  numbers have a decimal comma", "  values are in kWh", "  the column HE is hour_ending"} < set(lines)
    assert lines[-5:] == [
        "load_meter for 2024-06-03 to 2024-06-04: 1 changed, 1 new",
        "  resource LOAD_A, 2024-06-03 10:00 PDT: 30 to 30.5005 MWh",
        "resources: 1 changed, 1 new",
        "Days already settled whose input would change: 2024-06-03",
        "This was a dry run. Nothing was stored.",
    ]


def test_checkout_reports_the_hours_in_which_two_sides_disagree(listed):
    header, hours = "meter_point,interval_start,value", starts(60)
    theirs = dict.fromkeys(hours, -100) | {at("10:00"): -101, at("11:00"): -98, at("12:00"): ""}
    listed.take(
        {
            "meter_points.csv": table("meter_point,customer,kind", "TIE,PDP,interchange"),
            "interchange_meter.csv": table(header, *(f"TIE,{t},100" for t in hours)),
            "neighbor_interchange.csv": table(header, *(f"TIE,{t},{value}" for t, value in theirs.items())),
        }
    )
    rows = listed.workspace.report("tie_checkout", DAY).select("interval_start", "ours", "theirs", "difference").rows()
    assert [(start.hour, *rest) for start, *rest in rows] == [(11, 100, -98, 2), (12, 100, None, None)]


def column(path, name):
    with path.open(encoding="utf-8-sig") as file:
        return [Fraction(row[name]) for row in csv.DictReader(file) if row[name] not in ("EMPTY", "MISSING")]


def nv_energy(path, name):
    with path.open() as file:
        return sum(Fraction(cell) for row in csv.reader(file) if row[1] == name for cell in row[3:-1] if cell)


SAMPLES = {  # for an input: the intervals that the file covers, and their sum by a plain reading of it
    "meters/bpa_5min_2014-11.csv": {
        "load_meter": (721, lambda path: sum(column(path, "TOTAL BPA CONTROL AREA LOAD (MW; SCADA 45583)")) / 12),
        "generation_meter": (3 * 721 * 12, None),
    },
    "meters/eia930_demand_WALC_2024.csv": {
        "load_meter": (366 * 24 - 88, lambda path: sum(column(path, "demand (MW)")))
    },
    "meters/eia930_west_interchange_2023-06.csv": {
        "interchange_meter": (9 * 241, None),
        "neighbor_interchange": (9 * 241, None),
    },
    "meters/nvenergy_ties_loads_2017-11.csv": {
        "load_meter": (721, lambda path: nv_energy(path, "Actual System Load")),
        "interchange_meter": (7 * 721, lambda path: nv_energy(path, "Tie Line")),
    },
    "meters/greenbutton_sdk_hourlyForMonthNov.xml": {"load_meter": (721, None)},
    "oasis/DLAP_SDGE_5min_2019_Mar_Apr_Nov_cut.csv": {
        "rtd_price": ((743 + 720 + 721) * 12, lambda path: 1000 * sum(column(path, "LMP_RT5M")))
    },
}


@pytest.mark.parametrize("sample", SAMPLES)
def test_a_public_sample_reads_with_its_example_profile(shared, tmp_path, sample):
    shutil.copytree(ROOT / "examples/profiles", tmp_path / "profiles")
    kinds = dict.fromkeys(("BPA_LOAD", "WALC_LOAD", "NVE_LOAD", "HOUSE"), "load")
    kinds |= dict.fromkeys(("BPA_WIND", "BPA_HYDRO", "BPA_THERMAL"), "generator")
    ties = ["BPA", "CAISO", "IPCO", "LADWP", "NVE", "PACE", "WALC"]
    ties += re.findall(r": (WALC-\w+)", (tmp_path / "profiles/eia930-ties.yaml").read_text())
    lists = {
        "customers.csv": table("customer,name,kind", "C,C,customer"),
        "resources.csv": table(RESOURCES, *(f"{name},C,{kind},N,no,,," for name, kind in kinds.items())),
        "meter_points.csv": table("meter_point,customer,kind", *(f"{tie},C,interchange" for tie in ties)),
    }
    reader, path = Reader(tariff(), tmp_path), shared / "samples" / sample
    sources = [reader.parse(name, text.encode()) for name, text in lists.items()]
    sources += [source for source, _ in reader.new_sources(reader.find([path]), no_progress)]
    batch = reader.take_in(sources, shelve([]), 1)
    for name, (count, total) in SAMPLES[sample].items():
        days = {piece.day for pieces in batch.pieces for piece in pieces if piece.table == name}
        series = tariff().inputs[name]
        values = [each for day in days for each in batch.holdings.series(series, Days(day, day)).values.fractions()]
        assert len(values) - values.count(None) == count
        assert total is None or sum(values) == total(path)
