import pytest

import gridsettle
from gridsettle.authoring.blanks import blank_tables
from gridsettle.operations.rule_sources import tariff_names
from gridsettle.operations.site import Site, create_site
from tests.authoring.doc_examples import ROOT


@pytest.fixture
def listed(eim):
    eim.import_files(eim.path / "features/wapa-dsw-eim/cast")
    return eim


def test_a_series_has_a_row_for_each_hour_and_each_id_that_it_is_for(listed, tmp_path, printed):
    printed("-w", listed.path, "templates", "load_meter", "--day", "2024-11-03", "--out", tmp_path / "blank")
    header, *rows = (tmp_path / "blank/load_meter.csv").read_text().splitlines()
    assert header == "resource,interval_start,value,unit"
    assert [row.split(",")[0] for row in rows] == ["LOAD_1"] * 25 + ["LOAD_2"] * 25
    assert rows[1:3] == ["LOAD_1,2024-11-03T01:00:00-07:00,,MWh", "LOAD_1,2024-11-03T01:00:00-08:00,,MWh"]


def test_tables_that_are_filled_in_can_be_imported(listed, tmp_path):
    names = ["load_meter", "load_base_schedule", "reserved_capacity", "project_share", "customers"]
    *series, customers, guide = listed.authoring.templates(tmp_path / "blank", names, day="2024-06-03")
    for path in series:
        path.write_text(path.read_text().replace(",,", ",7,").replace(",\n", ",7\n"))
    customers.write_text(customers.read_text() + "C09,Ninth,customer,,\n")
    assert len(listed.import_files(tmp_path / "blank").files) == len(names)
    assert "- `kind`: one of customer, project" in guide.read_text()


@pytest.mark.parametrize("name", ["tag_final", "operator_charge"])
def test_a_table_that_is_left_blank_is_not_taken_for_zeros(eim, tmp_path, name):
    eim.authoring.templates(tmp_path / "blank", name)
    with pytest.raises(gridsettle.Refusal, match=f"{name}.csv:2"):
        eim.import_files(tmp_path / "blank")


def test_nothing_is_overwritten_or_guessed(own, tmp_path):
    (tmp_path / "customers.csv").write_text("mine")
    with pytest.raises(gridsettle.Refusal, match=r"customers\.csv is there already"):
        own.authoring.templates(tmp_path)
    with pytest.raises(gridsettle.Refusal, match="Did you mean customers"):
        own.authoring.templates(tmp_path, "customer")
    assert {path.name: path.read_text() for path in tmp_path.glob("*.*")} == {"customers.csv": "mine"}


@pytest.mark.parametrize("name", tariff_names(ROOT))
def test_every_list_and_input_of_a_shipped_tariff_has_one(name, tmp_path):
    create_site(tmp_path, name, "")
    tariff = (site := Site(tmp_path)).tariff()
    tables = blank_tables(site, (), None)
    assert set(tables) == {"README.md", *(f"{each}.csv" for each in (*tariff.lists, *tariff.inputs))}
    assert [each for each in tariff.inputs if len(tables[f"{each}.csv"].splitlines()) < 2] == []
