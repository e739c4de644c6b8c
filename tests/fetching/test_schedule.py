"""Downloads on the scheduler. The runs of 2024-06-03 are on June 17 and August 21."""

from tests.fetching.conftest import connect
from tests.fetching.test_fetch import only_rtd, without_prices
from tests.intake.area import DAY, RESOURCES, USUAL, amounts, series, table


def scheduled(area, mirror, last=DAY):
    return connect(only_rtd(area), mirror, f"[scheduler]\nfirst_day = {DAY}\nlast_day = {last}")


def jobs(area, now):
    return [(done.job, done.succeeded) for done in area.at(now).run_due() if done.job.startswith(("fetch", "settle"))]


def test_prices_are_fetched_when_a_day_ends_and_again_before_each_run(listed, mirror):
    area = scheduled(listed, mirror)
    assert jobs(area, "2024-06-03T23:59") == []
    assert jobs(area, "2024-06-04") == [(f"fetch prices {DAY}", True)]
    area.at("2024-06-05").import_files(area.write(without_prices()))
    assert jobs(area, "2024-06-16") == []
    assert jobs(area, "2024-06-17") == [(f"fetch prices {DAY} before initial", True), (f"settle {DAY} initial", True)]
    assert amounts(area.workspace.statement(DAY)) == USUAL
    mirror.prices["HUB"] = "60"  # $10 more for the half MWh
    assert jobs(area, "2024-08-21") == [(f"fetch prices {DAY} before final", True), (f"settle {DAY} final", True)]
    assert amounts(area.workspace.statement(DAY))["ALDER", "64750"] == "10.00"
    assert len(mirror.queries) == 3
    assert area.workspace.imports()["read_as"].to_list().count("PRC_INTVL_LMP") == 2


def test_days_share_queries_and_only_lacking_prices_are_asked_for(listed, mirror):
    area = scheduled(listed, mirror, last="2024-06-04")
    area.take({"rtd_price.csv": series(DAY, "2024-06-04")["rtd_price.csv"]})
    assert jobs(area, "2024-06-06") == [(f"fetch prices {DAY}", True), ("fetch prices 2024-06-04", True)]
    assert mirror.asked("node", "startdatetime", "enddatetime") == [
        ("LAP", "20240603T07:00-0000", "20240605T07:00-0000")
    ]
    area.take({"resources.csv": table(RESOURCES, "NEW,ALDER,load,FRESH,no,,2024-06-04,")})
    (late,) = area.at("2024-06-07T08:00").run_due()
    assert (late.job, late.succeeded) == ("fetch prices 2024-06-04 (2)", False)
    assert "rtd_price still lacks prices for FRESH on 2024-06-04" in late.outcome
    mirror.prices["FRESH"] = "1"
    assert jobs(area, "2024-06-07T08:59") == []
    assert jobs(area, "2024-06-07T09:00") == [(late.job, True)]


def test_a_failed_download_is_recorded_and_blocks_no_run(listed, mirror):
    area = scheduled(listed, mirror)
    area.at("2024-06-04").import_files(area.write(series()))
    mirror.script = [503] * 4
    assert jobs(area, "2024-06-17") == [(f"fetch prices {DAY} before initial", False), (f"settle {DAY} initial", True)]
    assert f"A scheduled job failed: fetch prices {DAY} before initial" in area.workspace.notices()["subject"]
    assert len(mirror.queries) == 4
