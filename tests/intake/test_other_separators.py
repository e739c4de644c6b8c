"""A long file with semicolons or tabs is read by Polars, and must be read as a short one is."""

import pytest

from adapters.tables.other_separators import read_separated
from engine.problems import Refusal
from gridsettle.operations.recognising import table_shapes
from tests.intake.reading import contents, tariff


def outcome(text):
    try:
        (table,) = contents("load_meter.csv", text)
    except Refusal as refusal:
        return str(refusal)
    return table.rows.to_dicts(), table.lines.to_list(), table.notes, table.notices


@pytest.mark.parametrize(
    ("separator", "values", "quick"),
    [
        (";", ["1,234", "-0,500", "7"], True),
        (";", ["1.234", "12.5"], True),
        (";", ["1", "2"], True),
        ("\t", ["1.234", "5"], True),
        ("|", ["1.234", "5"], True),
        (";", ["1,234", "5,678"], False),
        (";", ["1.234", "5"], False),
        (";", ["1,5", "2.5"], False),
        (";", ["1.234,5", "2,5"], False),
        (";", ["1,5", ""], False),
        (";", ["1,5", "2,5;9"], False),
        (";", ["1,5", "(2,5)"], False),
        ("\t", ["1,5", "2,5"], False),
    ],
)
def test_the_quick_way_agrees_or_stands_back(monkeypatch, separator, values, quick):
    rows = [("LOAD_A", f"2024-06-03T0{hour}:00-07:00", value) for hour, value in enumerate(values)]
    text = "".join(f"{separator.join(row)}\r\n" for row in [("resource", "interval_start", "value"), *rows])
    assert bool(read_separated("load_meter.csv", text.encode(), table_shapes(tariff())["load_meter"])) == quick
    slow = outcome(text)
    monkeypatch.setattr("adapters.tables.reader.WORTH_A_TRY", 0)
    assert outcome(text) == slow
