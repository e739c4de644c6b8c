"""Seeded damage to sound files. Each must be read, or refused with a cause and its file's name.

GRIDSETTLE_FUZZ_ROUNDS sets a longer search.
"""

import os
import random
import re

import pytest

from adapters.network import read_network
from engine.problems import Refusal
from engine.yaml_source import YamlSource
from tests.adapters import test_oasis
from tests.engine.small_tariff import determinant, tariff_with
from tests.intake import test_habits, test_meter_files, test_profiles, test_tags, test_times
from tests.intake.area import eide, lists, oasis, table
from tests.intake.reading import Read
from tests.intake.test_limits import with_sheet
from tests.rights import test_networks

ROUNDS = int(os.environ.get("GRIDSETTLE_FUZZ_ROUNDS", "40"))
PIECES = [
    *"\"',;:.-+()[]{}<>&*#%$/\\|=^eETZ019é٣² \n\r\t\0\ufeff",
    *("", "24", "25", "9" * 20, "1e999", "-0", "NaN", "Inf", "Total", "2X", "PST", "kWh", "24:00", "0001", "9999"),
]


def damaged(text, chance):
    for _ in range(chance.randint(1, 3)):
        parts = re.findall(r"\w+|\W", text) if chance.random() < 0.7 else text.splitlines(keepends=True)
        if parts:
            one, other = chance.randrange(len(parts)), chance.choice(parts)
            piece = chance.choice(PIECES)
            parts[one] = chance.choice([piece, piece, parts[one] + piece, parts[one] * 2, other, ""])
            text = "".join(parts[: one + 1] if chance.random() < 0.05 else parts)
    return text


def damaged_bytes(content, chance):
    changed = bytearray(content)
    for _ in range(chance.randint(1, 3)):
        changed[chance.randrange(len(changed))] = chance.randrange(256)
    return bytes(changed)


def series(text):
    return Read(text).values


def way(name, day):
    return test_times.stamped(day, *test_times.WAYS[name], lambda rows: rows[:5])


def network(name):
    return lambda text: read_network(name, text.encode())


def formula(text):
    return tariff_with(determinant(f"|\n      {' '.join(text.splitlines())}"))


READERS = {
    "formula": (
        formula,
        'if(resource.kind in ["load"], energy(schedule) - meter, 0 MWh) * (price at resource.node) where not 1 > 2',
        "sum(max(load, 1.5 MWh), by resource.customer, per day) / mean(tier(load, from 2 MWh to 1e3 MWh), per month)",
        "round(offset(schedule, -1 h), to 0.1 MW) otherwise as_of(schedule, start_of(day) + 15 min)",
        "balance(load, since 2024-10-01, floor 0) + waterfall(sum(load), into load, order resource.kind)",
    ),
    "yaml": (lambda text: YamlSource("a.yaml", text).data, test_profiles.SCADA, "a: &x {b: [1, 'c']}\nd:\n  <<: *x\n"),
    "table": (series, *(each for each in test_habits.SAME.values() if isinstance(each, str))),
    "times": (series, *(way(name, day) for name in test_times.WAYS for day in (test_times.LONG, test_times.SHORT))),
    "hours": (
        series,
        table("date,resource,1,2,2X,3,25,Total", "11/3/2024,LOAD_A,1,2,3,4,,10", "3/10/2024,LOAD_A,1,2,,0,,3"),
        table("resource,date,HE,interval,value", *(f"LOAD_A,2024-06-03,11,{n},{n}" for n in (1, 2, 3, 4))),
    ),
    "list": (lambda text: Read(text, file="resources.csv").contents, lists()["resources.csv"]),
    "profile": (
        lambda text: Read(table("When,North,South", "2024-06-03 10:00,1,2"), profile=text).values,
        test_profiles.SCADA.partition("\n")[2],
        "columns: {interval_start: When, value: North}\nfixed: {resource: LOAD_A}\nonly: {South: 2}\n",
        "encoding: cp1252\ndecimal: comma\nacross: {North: LOAD_A}\ncolumns: {time: When}\nmissing: [1]\n",
    ),
    "eide": (
        series,
        eide("LOAD_A", "10:00", 30, [1, 2]),
        eide("GEN_A", "10:00", 60, [1], unit="MW", method="PutSchedule"),
    ),
    "oasis": (series, oasis(5), test_oasis.xml("LMP_PRC", report="PRC_INTVL_LMP", market="RTM", end="07:05:00")),
    "e-tag": (
        series,
        test_tags.new_tag(("PT0S", "PT1H", 5)),
        test_tags.change("19:00:00", "20:00", "21:00", 5),
        table(test_meter_files.CAISO, test_meter_files.caiso("GEN_A", "GEN", "17:05", 1)),
        test_meter_files.green_button("LOAD_A", (1, 72, 3, [5]), (19, 72, 0, [1])),
    ),
    "matpower": (network("a.m"), test_networks.MATPOWER),
    "psse": (network("a.raw"), test_networks.SMALL_RAW),
    "branches": (network("a.csv"), test_networks.TABLE),
}


def is_refused(read, content):
    try:
        read(content)
    except Refusal as refusal:
        assert refusal.problems and all(problem.cause for problem in refusal.problems), content
        assert any(problem.place and problem.place.file for problem in refusal.problems), content
        return True
    except Exception as error:
        error.add_note(f"The input was {content!r}")
        raise
    return False


@pytest.mark.parametrize("reader", READERS)
def test_damaged_text(reader):
    read, *sound = READERS[reader]
    chance = random.Random(reader)
    assert sum(is_refused(read, damaged(chance.choice(sound), chance)) for _ in range(ROUNDS)) > 0


@pytest.mark.parametrize("habit", ["workbook", "parquet", "zip", "utf-16"])
def test_damaged_bytes(habit):
    chance = random.Random(habit)
    rounds = ROUNDS // 8 if habit == "parquet" else ROUNDS  # each starts a process
    assert sum(is_refused(series, damaged_bytes(test_habits.SAME[habit], chance)) for _ in range(rounds)) > 0


def test_a_damaged_sheet():
    chance = random.Random(0)
    books = (with_sheet(lambda xml: damaged(xml.decode(), chance).encode()) for _ in range(ROUNDS))
    assert sum(is_refused(series, book) for book in books) > 0
