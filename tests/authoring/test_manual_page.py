from collections import Counter
from datetime import date
from functools import cache
from itertools import combinations

import pytest
from lxml import html

from engine.tariff.schema import Described
from engine.tariff.sections import SECTIONS
from gridsettle.manual.page import manual_page
from gridsettle.operations.rule_sources import read_tariff, tariff_names
from tests.authoring.doc_examples import ROOT

TARIFFS = tariff_names(ROOT)
HOSTILE = "</script><img src=x onerror=alert(1)>'&"


@cache
def shipped(name):
    tariff = read_tariff(ROOT, name)
    return tariff, html.fromstring(manual_page(tariff, date(2025, 5, 1)))


def words(element):
    return " ".join(" ".join(element.itertext()).split())


def related(page, anchor, how):
    return page.get_element_by_id(anchor).xpath("dl/dt[.=$how]/following-sibling::dd[1]//code/text()", how=how)


@pytest.mark.parametrize("name", TARIFFS)
def test_it_has_every_rule_once_and_every_link_stays_inside_it(name):
    tariff, page = shipped(name)
    ids = Counter(page.xpath("//@id"))
    assert max(ids.values()) == 1
    rules = {
        f"{section}.{rule}" for section in SECTIONS if section != "dimensions" for rule in getattr(tariff, section, ())
    }
    assert rules <= ids.keys()
    assert {link for link in page.xpath("//@href") if link[0] != "#" or link[1:] not in ids} == set()
    assert page.xpath("//*[@src] | //link") == []
    assert "url(" not in page.findtext(".//style")


@pytest.mark.parametrize("name", TARIFFS)
def test_each_diagram_has_every_state_inside_the_picture_and_no_box_on_another(name):
    tariff, page = shipped(name)
    for protocol in tariff.protocols.values():
        pictures = page.get_element_by_id(f"protocols.{protocol.name}").xpath(".//svg")
        for version, picture in zip(protocol.versions, pictures, strict=True):
            assert picture.xpath("g/title/text()") == list(version.rule.states)
            width, height = map(int, picture.get("viewbox").split()[2:])
            boxes = [[int(box.get(key)) for key in ("x", "y", "width", "height")] for box in picture.iter("rect")]
            assert all(0 <= x <= width - w and 0 <= y <= height - h for x, y, w, h in boxes)
            for (x, y, w, h), (a, b, c, d) in combinations(boxes, 2):
                assert x + w <= a or a + c <= x or y + h <= b or b + d <= y


def test_the_arrows_of_a_diagram_join_the_right_boxes(own):
    own.authoring.new_protocol("request")
    (picture,) = html.fromstring(own.authoring.manual()).get_element_by_id("protocols.request").iter("svg")

    def box_at(x, y):
        for box in picture.iter("rect"):
            left, top, width, height = (int(box.get(key)) for key in ("x", "y", "width", "height"))
            if left <= x <= left + width and y in (top, top + height):
                return box.getparent().findtext("title") or words(box.getparent())
        return "start"

    ways = [way.replace("M", " ").replace("V", " ").split() for way in picture.xpath("path[@class='way']/@d")]
    assert {(box_at(int(way[0]), int(way[1])), box_at(int(way[-3]), int(way[-1]))) for way in ways} == {
        *[("start", "Submitted"), ("Submitted", "pending")],
        *[("pending", "Approved"), ("Approved", "approved"), ("pending", "Refused"), ("Refused", "refused")],
    }


def test_it_says_what_depends_on_what():
    _, page = shipped("wapa-dsw-eim")
    assert related(page, "charge_types.EIM1T", "Needs inputs") == ["reserved_capacity"]
    assert related(page, "charge_types.EIM1T", "Needs parameters") == ["administrative_rate"]
    assert related(page, "determinants.load_share", "Used by") == ["scheduled_load"]
    assert related(page, "determinants.load_share", "Affects charge types") == ["6045", "64750", "64750-residual"]
    assert "4564" in related(page, "determinants.zone_load", "Affects charge types")
    assert "load_meter / area_load" in page.get_element_by_id("charge_types.64750").text_content()


def test_values_are_shown_by_date():
    _, page = shipped("wapa-dsw-eim")
    assert [words(row) for row in page.get_element_by_id("billing.interest_rate").xpath(".//tbody/tr")][:3] == [
        "From 2025-01-01 through 2025-03-31 ended 8.04%",
        "From 2025-04-01 through 2025-06-30 in force 7.55%",
        "From 2025-07-01 through 2025-09-30 to come 7.50%",
    ]
    assert page.get_element_by_id("by-date").xpath(".//tr[.//time='2025-04-01']/td[a or div/a]/@data-head") == [
        "Changes"
    ]
    assert "administrative_rate" in words(page.get_element_by_id("open-points"))


def test_a_users_text_stays_text(own, printed):
    written = [*own.authoring.new_charge_type("FEE"), *own.authoring.new_protocol("request")]
    for path in [own.path / "rules/own/tariff.yaml", *(each for each in written if each.suffix == ".yaml")]:
        text = path.read_text().replace("fee_rate\n", f'fee_rate where customer != "{HOSTILE}"\n')
        for key in ("title: ", "source: ", "text: Your"):
            text = text.replace(f"{key}", f"{key}{HOSTILE} ")
        path.write_text(text)
    printed("-w", own.path, "manual")
    page = html.fromstring((own.path / "manual.html").read_text("utf-8"))
    assert (page.xpath("//img | //*[@onerror]"), len(page.xpath("//script"))) == ([], 1)
    assert page.findtext(".//h1") == f"{HOSTILE} own"
    assert f'"{HOSTILE}"' in page.get_element_by_id("charge_types.FEE").text_content()


def test_a_new_section_needs_no_edit(own, monkeypatch):
    class TollRule(Described):
        lanes: dict[str, dict[str, str]]

    monkeypatch.setitem(SECTIONS, "bridge_tolls", TollRule)
    monkeypatch.setattr("engine.tariff.loader.SHAPES", SECTIONS)
    (own.path / "rules/own/tolls.yaml").write_text("bridge_tolls: {north: {title: North, lanes: {fast: {fee: 2 USD}}}}")
    section = html.fromstring(own.authoring.manual()).get_element_by_id("bridge_tolls")
    assert words(section).startswith("Bridge tolls north North Lanes Name Fee fast 2 USD")
