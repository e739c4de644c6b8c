"""Validating a few meters without reading the rest."""

from datetime import date

import pytest

from engine.intake.holdings import Holdings
from engine.metering.neighbourhood import neighbourhood
from gridsettle.operations.metering.report import Reporter
from gridsettle.operations.site import Site
from gridsettle.store.inputs import StoredShelf
from tests.intake.area import DAY, METER, RESOURCES, Area, lists, starts, table

SITE = "meter_point,interval_start,value"


@pytest.fixture(scope="module")
def area(tmp_path_factory):
    """ALDER's zone is metered at BIRCH's tie, which BIRCH's zone is on the other side of."""
    made = Area(tmp_path_factory.mktemp("zones"))
    made.take(
        lists()
        | {
            "resources-2.csv": table(RESOURCES, "FAR,BIRCH,load,LAP,no,,,"),
            "meter_points.csv": table("meter_point,customer,kind", "TIE,BIRCH,interchange", "BUS,BIRCH,load"),
            "meter_shares.csv": table(
                "meter_share,meter_point,resource,share", "1,TIE,LOAD_A,100%", "2,TIE,LOAD_B,-100%", "3,BUS,FAR,100%"
            ),
            "interchange_meter.csv": table(SITE, *(f"TIE,{start},-30" for start in starts(60))),
            "load_meter.csv": table(METER, *(f"LOAD_A,{start},{40 if 'T10' in start else 30}" for start in starts(60))),
        }
    )
    return made


def near(site):
    holdings = Holdings(site.tariff(), StoredShelf.standing(site.database, site.objects))
    return neighbourhood(holdings, {"resource": {"LOAD_A"}})


def test_a_zone_is_checked_against_another_customer_s_tie_and_no_further(area):
    site = Site(area.path)
    assert near(site) == {"resource": {"LOAD_A", "LOAD_B"}, "meter_point": {"TIE"}}
    (found,) = Reporter(site, site.tariff(), wanted={"resource": {"LOAD_A"}}).on(
        date.fromisoformat(DAY), ["load_meter"]
    )
    own = found.filter(id="LOAD_A", finding="flagged")
    assert [(check, start.hour) for check, start in own["check", "interval_start"].rows()] == [
        ("zone_out_of_balance", 10)
    ]
    assert "FAR" not in found["id"]


def test_a_check_that_totals_the_area_needs_every_meter(area, tmp_path):
    other = Area(tmp_path, area)
    other.edit("rules/common/meter_checks.yaml", "when: load_meter < 0", "when: load_meter > sum(load_meter) / 2")
    assert near(Site(other.path)) is None
