"""CAISO meter CSV and Green Button."""

from fractions import Fraction

import pytest

from tests.intake.area import at, table
from tests.intake.reading import Read, refused

CAISO = "RES_ID,MSMT_TYPE,INTERVAL_END_TIME,VALUE,UOM,INTERVAL_LENGTH,MSMT_QUALITY"
TEN = 1_717_434_000  # 2024-06-03 10:00 PDT


def caiso(resource, kind, end, value, unit="M", minutes=5, quality="A"):
    return f"{resource},{kind},2024-06-03T{end}:00.000+00:00,{value},{unit},{minutes},{quality}"


def green_button(title, *channels, seconds=3600):
    """Each channel is its flow direction, uom, power of ten and values."""

    def entry(address, body, related="", name=""):
        links = f'<link rel="self" href="{address}"/><link rel="related" href="{related}"/>'
        return f"\n<entry>{links}<title>{name}</title><content>{body}</content></entry>"

    entries = [entry("U/1", "<e:UsagePoint/>", "U/1/M", title)]
    for number, (direction, uom, power, values) in enumerate(channels):
        kind = f"<e:flowDirection>{direction}</e:flowDirection><e:uom>{uom}</e:uom>"
        kind += f"<e:powerOfTenMultiplier>{power}</e:powerOfTenMultiplier>"
        readings = "".join(
            f"<e:IntervalReading><e:timePeriod><e:duration>{seconds}</e:duration><e:start>{TEN + place * seconds}"
            f"</e:start></e:timePeriod><e:value>{value}</e:value></e:IntervalReading>"
            for place, value in enumerate(values)
        )
        entries += [
            entry(f"U/1/M/{number}/B/1", f"<e:IntervalBlock>{readings}</e:IntervalBlock>"),
            entry(f"U/1/M/{number}", "<e:MeterReading/>", f"T/{number}"),
            entry(f"T/{number}", f"<e:ReadingType>{kind}</e:ReadingType>"),
        ]
    return f'<feed xmlns="http://www.w3.org/2005/Atom" xmlns:e="http://naesb.org/espi">{"".join(entries)}</feed>'


def test_a_caiso_file_feeds_each_meter_by_its_kind_and_nets_its_channels():
    rows = [caiso("LOAD_A", "LOAD", "18:00", 30500, "k", 60, "E")]
    rows += [
        caiso("M-7", "GEN", "17:05", "1.25"),
        caiso("M-7", "LOAD", "17:05", 50, "k"),
        caiso("M-7", "GEN", "17:10", 2),
    ]
    assert Read(table(CAISO, *rows), file="a.csv").values == {("LOAD_A", at("10:00")): Fraction("30.5")}
    read = Read(table(CAISO, *rows).replace(",", "\t").encode("utf-16"), "generation_meter", file="a.txt")
    assert read.values == {("GEN_A", at("10:00")): Fraction("1.2")}
    assert "marks 1 of the readings as estimated" in read.notices
    assert "a.txt:5: intervals that are blank or lack a channel are missing" in read.notices


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (caiso("GEN_A", "CBL", "17:10", 1), "MSMT_TYPE cannot be 'CBL'"),
        (caiso("GEN_A", "GEN", "17:10", 1, "G"), "UOM cannot be 'G'"),
        (caiso("GEN_A", "GEN", "17:10", "x"), "'x' is not a number"),
        (caiso("GEN_A", "GEN", "17:10", 1, minutes=0), "INTERVAL_LENGTH '0' is not a number of minutes"),
        (caiso("GEN_A", "GEN", "17:12", 1), "2024-06-03 10:07 PDT until 2024-06-03 10:12 PDT is off the grid"),
        (caiso("GEN_A", "GEN", "17:05", 2), "GEN_A has another value for this interval on line 2"),
        (caiso("GEN_X", "GEN", "17:05", 2), "unknown resource GEN_X"),
    ],
)
def test_a_faulty_caiso_row(row, message):
    assert f"a.csv:3: {message}" in refused(table(CAISO, caiso("GEN_A", "GEN", "17:05", 1), row), file="a.csv")


def test_green_button_is_scaled_and_netted():
    content = green_button("LOAD_A", (1, 72, 3, [500, 700]), (19, 72, -1, [10, 0]), (1, 169, 0, [9]))
    read = Read(content, file="a.xml")
    assert read.values == {("LOAD_A", at("10:00")): Fraction("0.499999"), ("LOAD_A", at("11:00")): Fraction("0.7")}
    assert "readings of uom 169 are not Wh" in read.notices


def test_reverse_flow_is_a_generators_output():
    content = green_button("M-7", (19, 72, 6, [2]), seconds=300)
    assert Read(content, "generation_meter", file="a.xml").values == {("GEN_A", at("10:00")): 2}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (green_button("My home", (1, 72, 0, [1])), "unknown resource My home"),
        (green_button("LOAD_A", (1, 169, 0, [1])), "there is no IntervalReading of energy in Wh"),
        (green_button("LOAD_A", (20, 72, 0, [1])), "flowDirection 20 is not"),
        (green_button("LOAD_A", (1, 72, 999, [1])), "powerOfTenMultiplier '999' is not"),
        (
            green_button("LOAD_A", (1, 72, 0, [1]), (19, 72, 0, [1])).replace('related" href="T', 'x" href="T'),
            "no link says",
        ),
    ],
    ids=range(5),
)
def test_a_faulty_green_button_file(content, message):
    assert message in refused(content, file="a.xml")
