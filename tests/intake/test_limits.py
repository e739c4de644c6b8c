"""Files past a limit are refused, and rule and scenario files saved on Windows mean the same."""

import io
import zipfile

import pytest

from engine.problems import Refusal
from engine.yaml_source import YamlSource
from tests.engine.small_tariff import determinant, refusal_of, tariff_with
from tests.intake.area import METER, TARIFF, USUAL, amounts, at, eide, table, whole_day
from tests.intake.reading import refused, workbook, zipped
from tests.intake.test_habits import SAME
from tests.intake.test_tags import new_tag

BOOK = workbook(a=[METER.split(","), ["LOAD_A", at("10:00"), 1]])
SHEET = "xl/worksheets/sheet1.xml"


def with_sheet(edit):
    with zipfile.ZipFile(io.BytesIO(BOOK)) as book:
        return zipped({name: edit(book.read(name)) if name == SHEET else book.read(name) for name in book.namelist()})


def test_a_file_is_refused_by_its_size(listed, monkeypatch):
    monkeypatch.setattr("adapters.tables.limits.MOST_FILE_BYTES", 100_000)
    assert "load_meter.csv: the file has over 100,000 bytes" in listed.refused({"load_meter.csv": " " * 100_001})


def test_a_parquet_file_is_refused_by_its_cells(monkeypatch):
    monkeypatch.setattr("adapters.tables.parquet.MOST_CELLS", 5)
    assert "the file has over 5 cells" in refused(SAME["parquet"])


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: zipped({"load_meter.csv": "0" * 11_000_000}), "refused as a zip bomb"),
        (lambda: zipped({"a.zip": zipped({"load_meter.csv": METER})}), "is a zip inside a zip"),
        (lambda: with_sheet(lambda xml: xml + b" " * 11_000_000), "refused as a zip bomb"),
        (lambda: with_sheet(lambda xml: xml.replace(b"?>", b"?><!DOCTYPE a>", 1)), "has a DTD"),
        (lambda: with_sheet(lambda xml: xml[:-30]), "the workbook is damaged"),
        (lambda: with_sheet(lambda xml: xml.replace(b'r="C2"', b'r="XFD2"')), "over 5,000 columns"),
        (lambda: table(METER + ",x" * 5000), "over 5,000 columns"),
        (lambda: "<DistributeNewTag>" + "<a>" * 5000 + "</a>" * 5000 + "</DistributeNewTag>", "depth"),
        (lambda: new_tag(*[("PT0S", "PT1H", 1)] * 1001, dates=["2024-06-03"] * 1000), "over 1,000,000 blocks"),
    ],
    ids=range(9),
)
def test_input_past_a_limit(make, message):
    assert message in refused(make())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a: &0 [x]\n" + "".join(f"a{n}: &{n + 1} [{f'*{n}, ' * 9}]\n" for n in range(12)), "unfolds to over"),
        ("a: &a [*a]", "unfolds to over"),
        ("[" * 50 + "]" * 50, "unfolds to over"),
        ("[" * 100_000, "levels"),
        ("#" * 2_000_001, "has over 2,000,000 characters"),
    ],
    ids=range(5),
)
def test_yaml_past_a_limit(text, message):
    with pytest.raises(Refusal, match=message):
        YamlSource("a.yaml", text)


def test_a_formula_past_a_limit():
    assert "over 20,000 characters" in str(refusal_of(determinant(" + ".join(["meter"] * 3000))))


def test_unquoted_values_mean_what_they_say():
    assert YamlSource("a.yaml", "a: [no, 0701, 1e3, 10:00]\rb: NO\r").data == {
        "a": ["no", "0701", "1e3", "10:00"],
        "b": "NO",
    }
    assert tariff_with(determinant("1.5e3 kW")).determinants["x"].versions[0].rule.value == 1.5


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_rules_saved_on_windows(empty, encoding):
    for path in (empty.path / "rules" / TARIFF).iterdir():
        path.write_bytes(f"# Peña\u2019s copy\n{path.read_text()}".replace("\n", "\r\n").encode(encoding))
    assert amounts(empty.calc(whole_day())) == USUAL


def test_scenarios_saved_on_windows(empty):
    text = f"""Feature: Peña
      Scenario: An id with an accent
        Given the tariff "{TARIFF}" on 2024-06-03
        And in hour ending 14:
          | input     | for   | value        |
          | rtd_price | CAÑON | 1e3 USD/MWh  |
        Then the value of "rtd_price" for "CAÑON" in hour ending 14 is 1,000 USD/MWh
    """
    files = {f"{each}.feature": text.replace("\n", "\r\n").encode(each) for each in ("utf-8-sig", "utf-16", "cp1252")}
    out = io.StringIO()
    assert empty.workspace.test(empty.write(files), out=out), out.getvalue()
    assert "3 passed" in out.getvalue()


@pytest.mark.parametrize("end", ["T18:00:00Z</EndTime", "T17:15:00Z</Time", "T18:00:00Z</Time"])
def test_a_year_too_large_for_the_schema_library(end):
    message = eide("LOAD_A", "10:00", 15, [1, 2, 3, 4]).replace(f"2024-06-03{end}", f"{'9' * 20}-06-03{end}")
    assert "out of range" in refused(message)
