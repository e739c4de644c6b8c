"""Long, regular files are read many rows at once. That must give what reading them row by row does."""

import pytest

from adapters import eide, oasis, xml_runs
from adapters.eide import reader
from adapters.oasis import csv_report, xml_rows
from engine.problems import Refusal
from tests.adapters.test_eide import SEVEN, message, quantity
from tests.adapters.test_oasis import COMPONENT, HEADER, PRICE, csv, xml

CLOCKS = [f"{7 + minutes // 60:02}:{minutes % 60:02}" for minutes in range(10, 301, 10)]
QUANTITIES = [quantity(clock, f"{number}.5", "MWh") for number, clock in enumerate(CLOCKS)]


def outcome(text):
    content = text.encode()
    try:
        is_eide = eide.recognises(content)
        feeds = eide.read("f", content, eide.load_profiles({})) if is_eide else oasis.read("f", content)
    except Refusal as refusal:
        return str(refusal)
    return [(feed.kind, feed.rows.rows()) for feed in feeds]


@pytest.fixture
def same_both_ways(monkeypatch):
    def compare(text):
        monkeypatch.setattr(xml_runs, "LONGEST", 12)
        at_once = outcome(text)
        monkeypatch.setattr(xml_runs, "LONGEST", 1)
        monkeypatch.setattr(csv_report, "plain_rows", lambda *_: None)
        monkeypatch.setattr(reader._Walk, "_prune_account", lambda *_: None)
        monkeypatch.setattr(xml_rows, "_without_components", lambda rows: rows)
        assert at_once == outcome(text)

    return compare


def with_one_changed(parts, place, old, new):
    assert old in parts[place]
    return [part.replace(old, new, 1) if number == place else part for number, part in enumerate(parts)]


def test_regular_files_are_not_read_row_by_row(monkeypatch):
    singly = []
    for owner, name in ((reader._Walk, "_take_one"), (xml_rows.Rows, "_take_one")):
        usual = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *given, usual=usual: singly.append(usual(*given)))
    monkeypatch.delattr(csv_report, "_lines")
    readings = [("LOAD_1", SEVEN + 600 * n, 600, f"{n}.5", "MWh", 5 + n) for n in range(30)]
    assert outcome(message(*QUANTITIES)) == [("PutMeter", readings)]
    prices = [("PRC_LMP", [("HUB", SEVEN, 3600, "41.60", "USD/MWh", line) for line in range(3, 23, 2)])]
    assert outcome(xml(*["LMP_PRC", "LMP_CONG_PRC"] * 10)) == outcome(csv(*[COMPONENT, PRICE] * 10)) == prices
    assert len(singly) == 2


@pytest.mark.parametrize("place", [0, 5, 11])
@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("<Value>", "<Value> +"),
        ("<Value>", "<Value>x"),
        ("<Value>", "<Value>&#49;"),
        ("<Value>", "<Value><b/>"),
        ("<Value>", '<Value a="1">'),
        ("<Value>", "<!-- a\nb --><Value>"),
        ("<Value>", "<Value>1</Value><Value>"),
        (".5<", "e2<"),
        ("MWh", "kwh"),
        ("MWh", "therm"),
        ("<Units>MWh</Units>", ""),
        (":00Z", ":01Z"),
        (":00Z", ":00.5Z"),
        (":00Z", "Z"),
        ("Z<", "<"),
        ("25T", "26T"),
        ("</Quantity>", "</Quantity>text"),
        ("</Quantity>", "</Quantity><Other/>"),
        ("<Quantity>", '<Quantity xmlns="other">'),
    ],
)
def test_one_unusual_quantity(same_both_ways, place, old, new):
    same_both_ways(message(*with_one_changed(QUANTITIES, place, old, new)))


@pytest.mark.parametrize("place", [0, 1, 2])
@pytest.mark.parametrize(
    ("old", "new"),
    [("<Account>", '<Account a="1">'), ("</Account>", "</Account>text"), ("T07:00:00Z", "T07:00Z"), ("LOAD_1", "B")],
)
def test_one_unusual_account(same_both_ways, place, old, new):
    before, _, rest = message(*QUANTITIES).partition("<Accounts>")
    accounts = with_one_changed([rest.partition("</Accounts>")[0]] * 3, place, old, new)
    same_both_ways(f"{before}<Accounts>{''.join(accounts)}</Accounts></PutMeter>")


@pytest.mark.parametrize("place", [2, 8, 13])
@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("41.60", " 7 "),
        ("41.60", ""),
        ("41.60", "4<b/>1"),
        ("HUB", "A&amp;B"),
        ("<VALUE>", "<VALUE>1</VALUE><VALUE>"),
        ("<VALUE>", "\n<VALUE>"),
        ("</REPORT_DATA>", "</REPORT_DATA><VALUE>1</VALUE>"),
        ("LMP_", "LMP"),
    ],
)
def test_one_unusual_row_of_xml(same_both_ways, place, old, new):
    lines = xml(*["LMP_PRC", "LMP_CONG_PRC"] * 15).split("\n")
    same_both_ways("\n".join(with_one_changed(lines, place, old, new)))


@pytest.mark.parametrize("report", ["PRC_LMP", "PRC_OTHER"])
@pytest.mark.parametrize("odd", ["LMP_CONG_PRC", "LMP_PRC", "LMP_CONG", "lmp_cong_prc"])
def test_a_run_of_components_in_xml(same_both_ways, report, odd):
    same_both_ways(xml(*["LMP_CONG_PRC"] * 10, odd).replace("PRC_LMP", report))


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
@pytest.mark.parametrize(
    "rows",
    [
        [COMPONENT] * 3,
        [COMPONENT, PRICE.replace("DAM", "RTM"), PRICE, COMPONENT],
        [COMPONENT, PRICE.replace("DAM", "HASP")],
        [PRICE, PRICE.replace("HUB", "H+B" + "!" * 7)],  # as many other low bytes as a line has
        [PRICE, PRICE.replace("HUB", "HUB" + " " * 8)],
        [PRICE, COMPONENT + "," * 8, PRICE],
        [PRICE] * 7,  # and as many carriage returns
        [PRICE, COMPONENT + ",1", COMPONENT.removesuffix(",1"), PRICE],
        [PRICE, COMPONENT + "," * 7, "", PRICE],
        [PRICE, "," * 7, PRICE],
        [PRICE, HEADER, PRICE],
        [PRICE, PRICE.replace("HUB", " HUB\t").lower(), PRICE.removesuffix("1")],
        [PRICE, PRICE.replace("HUB", " HUB\t")],
        [PRICE, PRICE.replace("HUB", '"HUB"'), PRICE.replace("HUB", "H\u00dcB")],
        [PRICE, COMPONENT.replace("DAM", "RTM"), COMPONENT.replace("DAM", "X"), PRICE],
        [PRICE, COMPONENT.replace("DAM", "RTM"), PRICE],
        [PRICE, COMPONENT.replace("MCC", ""), COMPONENT.replace("DAM", ""), PRICE],
        [PRICE, COMPONENT.replace("HUB", "H\rB"), PRICE],
    ],
)
def test_unusual_rows_of_csv(same_both_ways, rows, ending):
    same_both_ways(csv(*rows).replace("\n", ending))
