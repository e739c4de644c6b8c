"""Downloading grid-west's imbalance price, as its page describes."""

import pytest

import gridsettle
from tests.markets.books import table, write

DAY = "2025-11-02"
HOURS = [f"{DAY}T{hour:02}:00-07:00" for hour in (0, 1)] + [f"{DAY}T{hour:02}:00-08:00" for hour in range(1, 24)]


def test_one_line_in_the_rules_lets_a_long_day_settle_on_downloaded_prices(tmp_path, mirror):
    root = gridsettle.init(tmp_path / "office", tariff="grid-west").path
    with (root / "gridsettle.toml").open("a") as settings:
        settings.write(f'[oasis]\nbase = "{mirror.base}"\n')
    files = {
        "customers.csv": table("customer,name,kind", "CITY,City,customer"),
        "resources.csv": table("resource,customer,kind,node,region", "TOWN,CITY,load,LAP,WEST"),
        "load_meter.csv": table("resource,interval_start,value", *(f"TOWN,{hour},1.5" for hour in HOURS)),
    }
    gridsettle.Workspace(root).import_files(write(tmp_path / "in", files))
    with pytest.raises(gridsettle.Refusal, match="no input of grid-west is fed by a report"):
        gridsettle.Workspace(root).oasis.fetch(DAY)
    rules = root / "rules/grid-west/inputs.yaml"
    rules.write_text(rules.read_text().replace("  imbalance_price:\n", "  imbalance_price:\n    fed_by: PRC_RTM_LAP\n"))
    workspace = gridsettle.Workspace(root)
    workspace.oasis.fetch(DAY)
    workspace.settle(DAY)
    charged = workspace.statement(DAY).summary().filter(charge_type="RTE-CHG")["current"]
    assert charged.to_list() == [750]  # 25 hours of 1.5 MWh at $20
