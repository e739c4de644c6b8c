"""The stages in a workspace, on three buses with equal lines. Only AC has a limit, of 100 MW."""

import random
import re
from datetime import datetime
from decimal import Decimal

import polars as pl
import pytest
from typer.testing import CliRunner

import gridsettle
from gridsettle.cli.commands import app
from tests.intake.area import DAY, METER, amounts, at, refusal, starts, table

EVE = "2024-06-02"
BIDS = "bid,resource,side,interval_start,mw,price,market"
SCHEDULED = "schedule,interval_start,value"
GENERATORS = {"GEN_A": "ALDER", "GEN_B": "BIRCH", "GEN_C": "BIRCH"}
LOADS = {"LOAD_B": "DOGWOOD", "LOAD_C": "CEDAR"}


class Market:
    def __init__(self, folder, database=None):
        self.folder, self.path, self.calls = folder, folder / "office", 0
        workspace = gridsettle.init(self.path, tariff="rto-west", database=database)
        branches = table("branch,from_bus,to_bus,reactance,rating", "AB,A,B,0.1,", "BC,B,C,0.1,", "AC,A,C,0.1,100")
        workspace.dispatch.add_network(self.write(branches=branches))
        owners = {**GENERATORS, **LOADS}
        self.take(
            "08:00",
            EVE,
            customers=table(
                "customer,name,kind", "RRP,Pool,account", *(f"{each},N,customer" for each in set(owners.values()))
            ),
            resources=table(
                "resource,customer,kind,node,region,capacity",
                *(
                    f"{name},{owner},{'load' if name in LOADS else 'generator'},{name[-1]},ALL,900"
                    for name, owner in owners.items()
                ),
            ),
            rights=table("right,customer,kind,source_node,sink_node", "OLD,CEDAR,CTR,A,C", "OPTION,DOGWOOD,FTO,A,B"),
            schedules=table(
                "schedule,customer,source,sink,right",
                "S1,CEDAR,GEN_A,LOAD_C,",
                "S2,DOGWOOD,GEN_A,LOAD_B,",
                "S3,CEDAR,GEN_A,LOAD_C,OLD",
            ),
            qualifications=table(
                "qualification,resource,product",
                *(
                    f"{name}{product},{name},{product}"
                    for name in GENERATORS
                    for product in ("spinning", "regulation", "replacement")
                ),
            ),
        )

    def at(self, clock, day=DAY):
        return gridsettle.Workspace(self.path, now=datetime.fromisoformat(at(clock, day)))

    def write(self, **tables):
        self.calls += 1
        (folder := self.folder / f"files-{self.calls}").mkdir()
        for name, text in tables.items():
            (folder / f"{name}.csv").write_text(text)
        return folder

    def take(self, clock, day=DAY, **tables):
        return self.at(clock, day).import_files(self.write(**tables))

    def congest(self, clock="09:00", mw=180):
        """At 13:00, 30 MW must move from A, at $20, to C, at $50."""
        bids = table(BIDS, f"DOWN,GEN_A,decrement,{at('13:00')},100,20,", f"UP,GEN_C,increment,{at('13:00')},100,50,")
        self.take(clock, EVE, scheduled_energy=table(SCHEDULED, f"S1,{at('13:00')},{mw}"), bids=bids)

    def schedule(self, clock, day=DAY):
        return {each.job: each.outcome for each in self.at(clock, day).run_due() if each.job.startswith("dispatch")}

    def price(self, node, clock="13:00", report="day_ahead_prices", column="price"):
        rows = self.at("00:00").report(report, DAY).filter(node=node)
        return rows.filter(rows["interval_start"].dt.strftime("%H:%M") == clock)[column].item()

    def command(self, line):
        return CliRunner().invoke(app, ["-w", str(self.path), *line.split()], catch_exceptions=False).stdout


@pytest.fixture
def market(tmp_path):
    return Market(tmp_path)


def test_the_scheduler_clears_at_the_close_without_what_came_later(tmp_path, database):
    market = Market(tmp_path, database)
    market.congest()
    assert market.schedule("11:59", EVE) == {}
    market.take(
        "12:00",
        EVE,
        scheduled_energy=table(SCHEDULED, f"S1,{at('13:00')},210"),
        bids=table(BIDS, f"UP,GEN_C,increment,{at('13:00')},100,70,"),
    )
    (outcome,) = market.schedule("12:05", EVE).values()
    assert "bids.csv: rows that came after the close are left out" in outcome
    assert market.schedule("12:10", EVE) == {}
    later = market.at("09:00", "2024-06-05")
    later.settle(DAY)
    assert amounts(later.statement(DAY)) == {
        ("ALDER", "REDISPATCH-CHG"): "600.00",
        ("BIRCH", "REDISPATCH-PAY"): "-1500.00",
        ("CEDAR", "TUC-DA"): "5400.00",
        ("RRP", "CONG-SURPLUS"): "-4500.00",
    }
    assert later.verify().runs == 1
    # CEDAR owns the sink but not the source. It sees the node and price of both, and nothing else of ALDER's.
    explained = str(later.statement(DAY).explain("CEDAR", "TUC-DA"))
    assert re.findall(r"schedule\.(\w+)\.node  (\S+)", explained) == [("sink", "C"), ("source", "A")]
    assert "not shown" not in explained
    assert "ALDER" not in explained


def test_a_clearing_by_hand_takes_everything_and_replaces_the_last(market):
    market.congest()
    market.schedule("12:05", EVE)
    market.take("13:00", EVE, scheduled_energy=table(SCHEDULED, f"S1,{at('13:00')},150"))
    now = market.at("13:05", EVE)
    assert now.dispatch.run(DAY) == ["day-ahead: auction 2."]
    assert "Nothing has changed" in now.dispatch.run(DAY, "day-ahead")[1]
    assert (market.price("A"), len(now.report("redispatch", DAY))) == (50, 0)


def test_a_day_whose_schedules_all_came_late_is_not_cleared_as_empty(market):
    market.congest("12:30")
    (outcome,) = market.schedule("12:35", EVE).values()
    assert "came after the close" in outcome
    assert market.at("13:00", EVE).auctions.list().is_empty()


def test_an_infeasible_hour_stores_nothing(market):
    market.congest(mw=280)
    message = refusal(market.at("12:05", EVE).dispatch.run, DAY)
    assert "flowgate AC (limit 100 MW, at least 20 MW over)" in message
    assert "These add most to the flow: S1." in message
    assert market.at("13:00", EVE).auctions.list().is_empty()


def test_postings_are_public_and_each_coordinator_sees_only_its_own(market):
    market.congest()
    market.take("10:00", EVE, bids=table(BIDS, f"WRONG,GEN_B,increment,{at('13:00')},10,5000,"))
    market.schedule("12:05", EVE)
    deadlines, prices = (path.read_text() for path in sorted((market.path / "postings" / DAY).iterdir()))
    assert "Changes close 30 min before their hour" in deadlines and "closes 12 h before its day" in deadlines
    assert "DA_CONGESTION" in prices
    text = deadlines + prices
    assert not [name for name in (*GENERATORS, *LOADS, *GENERATORS.values(), *LOADS.values(), "S1") if name in text]
    now = market.at("13:00", EVE)
    assert now.dispatch.blocks("day-ahead", DAY, customer="ALDER").select("id", "accepted").rows() == [("DOWN", 30)]
    assert "WRONG was rejected" in now.notices("BIRCH")["text"].item()
    assert "WRONG" not in now.notices("ALDER")["text"].item()
    assert now.report("redispatch", DAY, customer="BIRCH")["resource"].to_list() == ["GEN_C"]
    assert market.command(f"dispatch show day-ahead {DAY} --table flowgates --format csv").splitlines()[1:] == [
        f"{DAY}T13:00:00-07:00,AC,100,100,45,0"
    ]


def test_real_time_is_cleared_as_its_intervals_fall_due(market):
    market.congest(mw=120)
    market.schedule("12:05", EVE)
    forecasts = table(METER, *(f"LOAD_C,{at(f'13:{minute:02}')},{125 + minute}" for minute in (0, 5, 10)))
    steps = (f"LOW,GEN_B,increment,{at('13:00')},8,60,real_time", f"HIGH,GEN_B,increment,{at('13:00')},50,75,real_time")
    market.take("12:29", expected_output=forecasts, bids=table(BIDS, *steps))
    market.take("12:30", bids=table(BIDS, f"LATE,GEN_C,increment,{at('13:00')},50,30,real_time"))
    assert market.schedule("12:54") == {}
    assert list(market.schedule("12:55")) == [f"dispatch ex-ante {DAY} part 1"]
    assert list(market.schedule("13:20")) == [f"dispatch ex-ante {DAY} part 2"]
    assert market.schedule("13:25") == {}
    prices = [market.price("C", clock, "real_time_prices", "ex_ante") for clock in ("13:00", "13:05", "13:10")]
    assert prices == [60, 75, 75]
    assert market.at("14:00").dispatch.intervals("ex-ante", DAY).height == 3
    assert [path.read_text().count("EX_ANTE_PRICE") for path in sorted(market.path.glob("postings/*/ex-ante-*"))] == [
        3,
        6,
    ]


def random_day(draw, day, *, losses):
    hours, fives = starts(60, day), starts(5, day)
    sizes = {(name, t): draw.randint(20, 90) for name in ("S1", "S2", "S3") for t in hours}
    bids = [
        f"{name}{side}{hour},{name},{side},{t},200,{draw.randint(*span) / 100},yes"
        for hour, t in enumerate(hours)
        for name in GENERATORS
        for side, span in (("increment", (2500, 9000)), ("decrement", (0, 2400)))
    ]
    tables = {
        "scheduled_energy": table(SCHEDULED, *(f"{name},{t},{mw}" for (name, t), mw in sizes.items())),
        "bids": table("bid,resource,side,interval_start,mw,price,carry_over", *bids),
        "right_capacity": table(
            "right,interval_start,value",
            *(f"{name},{t},{draw.randint(0, 60) * losses}" for name in ("OLD", "OPTION") for t in hours),
        ),
    }
    if not losses:
        return tables
    products = ("spinning", "regulation")
    offers = [
        f"{name}{product}{hour},{name},{product},{t},15,{draw.randint(1, 12)},yes"
        for hour, t in enumerate(hours)
        for name in GENERATORS
        for product in (*products, "replacement")
    ]
    return tables | {
        "legs": table(
            "leg,customer,bundle,resource,interval_start,mw,market,right,losses",
            *(
                f"{end}{market}{hour},CEDAR,SET,{end},{t},{hour % 7},{market},OLD,{('money', 'in_kind')[hour % 2]}"
                for hour, t in enumerate(hours)
                for end in ("GEN_A", "LOAD_C")
                for market in ("day_ahead", "real_time")
            ),
        ),
        "loss_factor": table("interval_start,value", *(f"{t},{draw.randint(1, 4)}" for t in hours)),
        "load_forecast": table("region,interval_start,value", *(f"ALL,{t},{draw.randint(100, 200)}" for t in hours)),
        "offers": table("offer,resource,product,interval_start,mw,price,carry_over", *offers),
        "reserve_requirement": table(
            "region,product,interval_start,value",
            *(f"ALL,{each},{t},{draw.randint(5, 25)}" for each in products for t in hours),
        ),
        "available_capacity": table(METER, *(f"{name},{t},5" for name in ("GEN_B", "GEN_C") for t in hours[8:16])),
        "revised_energy": table(SCHEDULED, *(f"S3,{t},{draw.randint(10, 100)}" for t in hours[::3])),
        "expected_output": table(METER, *(f"LOAD_B,{t},{draw.randint(20, 90)}" for t in fives)),
        "actual_output": table(METER, *(f"LOAD_B,{t},{draw.randint(20, 90)}" for t in fives)),
        "load_meter": table(
            METER, *(f"{name},{t},{draw.randint(20000, 180000) / 1000}" for name in LOADS for t in hours)
        ),
        "generation_meter": table(
            METER, *(f"{name},{t},{draw.randint(0, 150000) / 1000}" for name in GENERATORS for t in hours)
        ),
    }


@pytest.mark.parametrize("day", [DAY, "2024-11-03"])
def test_the_billed_surplus_is_the_shadow_prices_times_the_limits(market, day):
    market.take("09:00", EVE, **random_day(random.Random(day), day, losses=False))
    now = market.at("09:00", "2024-12-01")
    now.dispatch.run(day)
    now.settle(day)
    binding = now.dispatch.flowgates("day-ahead", day)
    assert binding.height > 5
    rent = (binding["shadow_price"].cast(pl.Float64) * binding["limit"].cast(pl.Float64)).sum()
    assert -float(amounts(now.statement(day))["RRP", "CONG-SURPLUS"]) == pytest.approx(rent, abs=0.05 * binding.height)


@pytest.mark.parametrize("day", [DAY, "2024-11-03", "2025-03-09"])
def test_a_whole_days_lines_net_to_zero_in_every_hour(market, day):
    market.take("09:00", EVE, **random_day(random.Random(day), day, losses=True))
    now = market.at("09:00", "2025-06-01")
    assert len([line for line in now.dispatch.run(day) if "auction" in line]) == 7
    now.settle(day)
    lines = now.statement(day).detail()
    assert {"TUC-RT", "IMBALANCE", "LOSS-GAP", "REG-CHG", "REPL-CHG", "RESERVE-BUYBACK", "UNDER-GEN"} <= set(
        lines["charge_type"]
    )
    assert set(lines.group_by("interval_start").agg(pl.sum("amount"))["amount"]) == {Decimal(0)}


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (" merit_price: {of: prices}", " merit_price: {of: prizes}", "Did you mean prices"),
        (" merit_price: {of: prices}", " rt_price: {of: prices}", "must be USD/MWh every hour"),
        ("        quantity: leg_injection\n", "        quantity: load_meter\n", "quantity"),
        ("        seller: bid.resource\n        most: room_up", "        most: room_up", "these blocks need seller"),
        ("network_point: {of: points}", "loss_factor: {of: points}", "to hold points, loss_factor must be"),
        ("        of: self_supply\n", "        of: scheduled_energy\n", "must be MW every hour, by customer"),
        (" merit_price: {of: prices}", " merit_price: {of: prices, where: yes}", "only blocks"),
        ("trial: trial_energy", "trial: revised_energy", "with `missing: zero`"),
        ("needs: [actual_output]", "needs: [resources]", "must be hourly or finer"),
        ("    auction: reserves\n", "    auction: reserves\n    every: hour\n", "takes no every"),
    ],
)
def test_faulty_stages_are_named(tmp_path, old, new, cause):
    workspace, path = gridsettle.init(tmp_path, tariff="rto-west"), tmp_path / "protocols/rto-west/stages.yaml"
    assert path.read_text().count(old) == 1
    path.write_text(path.read_text().replace(old, new))
    assert cause in refusal(workspace.check)


def test_a_bid_with_a_stray_comma_is_rejected_alone(market):
    market.congest()
    rows = f"BAD,GEN_C,increment,{at('13:00')},1,000,30,", f"GOOD,GEN_C,increment,{at('13:00')},100,45,"
    assert "bids.csv:2: the row has 8 cells, not 7" in market.take("10:00", EVE, bids=table(BIDS, *rows)).notices[0]
    market.schedule("12:05", EVE)
    blocks = market.at("13:00", EVE).dispatch.blocks("day-ahead", DAY)
    assert (market.price("C"), blocks.drop_nulls("rejection")["id"].to_list()) == (45, ["BAD"])


def test_a_day_with_no_real_time_settles_with_a_warning_wherever_it_is_run(market):
    words = "only the day-ahead market is settled"
    market.congest()
    market.schedule("12:05", EVE)
    later = market.at("06:00", "2024-06-20")
    assert words in {each.job: each.outcome for each in later.run_due()}[f"settle {DAY} initial"]
    assert words in later.notices("operator").filter(pl.col("subject").str.contains("warnings"))["text"].item()
    again = CliRunner().invoke(app, ["-w", str(market.path), "settle", DAY])
    assert (again.exit_code, words in again.stderr, words in again.stdout) == (0, True, False)
    lists = market.folder / "files-2"
    nothing = table(SCHEDULED, *(f"{name},{t},0" for name in ("S1", "S2", "S3") for t in starts(60, DAY)))
    files = market.write(
        scheduled_energy=nothing,
        load_meter=table(METER, *(f"{name},{t},0" for name in LOADS for t in starts(60, DAY))),
        right_capacity=table("right,interval_start,value", *(f"OPTION,{t},0" for t in starts(60, DAY))),
    )
    assert words in gridsettle.calc([lists, files], tariff="rto-west", day=DAY).notices[-1]
