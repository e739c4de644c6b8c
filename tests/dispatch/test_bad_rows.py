"""Whatever one coordinator hands in, every stage clears and the others are billed as if it had not."""

from tests.dispatch.test_closing import HOUR, told
from tests.dispatch.test_workspace import EVE, SCHEDULED, Market
from tests.intake.area import DAY, METER, amounts, at, starts, table

BIDS = "bid,resource,side,interval_start,mw,price,carry_over"
OFFERS = "offer,resource,product,interval_start,mw,price,carry_over"
NEEDS = "region,product,interval_start,value"
SUPPLY = "customer,region,product,interval_start,value"
UNLISTED = "is not listed that day"
FAULTY = {  # a schedule's customer, source, sink, right and losses, and the reason for its rejection
    "TO_Z": ("DOGWOOD,GEN_A,FAR_LOAD,,", "the network has no point Z"),
    "FROM_Z": ("DOGWOOD,FAR_GEN,LOAD_C,,in_kind", "the network has no point Z"),
    "RETIRED": ("DOGWOOD,OLD_GEN,LOAD_C,,in_kind", UNLISTED),
    "ORPHANED": ("DOGWOOD,GEN_A,ORPHAN,,", UNLISTED),
    "DEPARTED": ("GONE,GEN_A,LOAD_C,,", UNLISTED),
    "EXPIRED": ("DOGWOOD,GEN_A,LOAD_C,LAPSED,", "is not a CTR"),
}


def sound_day(market):
    """Every stage has work at 13:00. Only half of the hour is dispatched in real time, and all of it is priced."""
    hours, fives = starts(60, DAY), starts(5, DAY)[13 * 12 : 14 * 12]
    metered = {"LOAD_C": 185, "GEN_A": 150, "GEN_C": 39}

    def meters(*names):
        return table(METER, *(f"{name},{t},{metered.get(name, 0) * (t == HOUR)}" for name in names for t in hours))

    market.take(
        "09:00",
        EVE,
        customers=table("customer,name,kind,to", "GONE,N,customer,2024-01-01"),
        resources=table(
            "resource,customer,kind,node,region,zone,external,to",
            "FAR_LOAD,DOGWOOD,load,Z,ALL,AREA,,",
            "FAR_GEN,DOGWOOD,generator,Z,ALL,,,",
            "OLD_GEN,DOGWOOD,generator,A,ALL,,,2024-01-01",
            "ORPHAN,GONE,load,B,ALL,,yes,",
        ),
        rights=table("right,customer,kind,source_node,sink_node,to", "LAPSED,DOGWOOD,CTR,A,C,2024-01-01"),
        schedules=table(
            "schedule,customer,source,sink,right,losses", *(f"{name},{row}" for name, (row, _) in FAULTY.items())
        ),
        qualifications=table("qualification,resource,product", "FAR,FAR_GEN,spinning", "OLD,OLD_GEN,spinning"),
        scheduled_energy=table(SCHEDULED, f"S1,{HOUR},170", f"S3,{HOUR},10"),
        right_capacity=table(
            "right,interval_start,value", *(f"{name},{t},5" for name in ("OLD", "OPTION") for t in hours)
        ),
        bids=table(BIDS, f"DOWN,GEN_A,decrement,{HOUR},100,20,yes", f"UP,GEN_C,increment,{HOUR},100,50,yes"),
        offers=table(OFFERS, f"SPIN,GEN_B,spinning,{HOUR},50,5,yes"),
        reserve_requirement=table(NEEDS, f"ALL,spinning,{HOUR},10"),
        rt_reserve_requirement=table(NEEDS, f"ALL,spinning,{HOUR},15"),
        loss_factor=table("interval_start,value", f"{HOUR},2"),
        expected_output=table(METER, *(f"LOAD_C,{t},185" for t in fives[:6])),
        actual_output=table(METER, *(f"LOAD_C,{t},185" for t in fives)),
        load_meter=meters("LOAD_B", "LOAD_C", "FAR_LOAD"),
        generation_meter=meters("GEN_A", "GEN_B", "GEN_C", "FAR_GEN"),
    )


def faulty_rows():
    bundles = {
        "FAR": ("DOGWOOD", "FAR_GEN", HOUR),
        "OLD": ("DOGWOOD", "OLD_GEN", HOUR),
        "GONE": ("GONE", "GEN_A", HOUR),
        "HALF": ("DOGWOOD", "GEN_A", at("13:30")),
    }
    legs = (
        f"{name}-{market}-{end},{customer},{name},{end},{t},9,{market}"
        for name, (customer, source, t) in bundles.items()
        for end in (source, "LOAD_C")
        for market in ("day_ahead", "real_time")
    )
    strays = ("FAR_GEN", "OLD_GEN", "ORPHAN")
    schedules = table(SCHEDULED, *(f"{name},{HOUR},50" for name in FAULTY))
    telemetry = table(METER, f"FAR_LOAD,{HOUR},9", f"FAR_GEN,{HOUR},3")
    return {
        "scheduled_energy": schedules,
        "revised_energy": schedules,
        "expected_output": telemetry,
        "actual_output": telemetry,
        "legs": table("leg,customer,bundle,resource,interval_start,mw,market", *legs),
        "bids": table(BIDS, *(f"{name},{name},increment,{HOUR},10,1,yes" for name in strays)),
        "offers": table(OFFERS, *(f"{name},{name},spinning,{HOUR},10,1,yes" for name in strays)),
        "self_supply": table(SUPPLY, f"DOGWOOD,ALL,spinning,{HOUR},-{10**20}"),
        "rt_self_supply": table(SUPPLY, f"DOGWOOD,ALL,spinning,{HOUR},{10**20}"),
        "customer_forecast": table("customer,region,interval_start,value", f"DOGWOOD,ALL,{HOUR},{10**20}"),
    }


def test_faulty_rows_of_every_kind_change_no_ones_bill(tmp_path):
    sound_day(market := Market(tmp_path))
    market.take("10:00", EVE, **faulty_rows())
    now = market.at("09:00", "2024-06-20")
    assert len([line for line in now.dispatch.run(DAY) if ": auction " in line]) == 7
    for stage in ("merit-order", "day-ahead", "ex-ante", "ex-post"):
        reasons = dict(now.dispatch.blocks(stage, DAY).select("id", "rejection").rows())
        assert [name for name, (_, reason) in FAULTY.items() if reason not in reasons[name]] == []
    assert any("TO_Z" in each for each in now.settle(DAY).notices)
    # 30 MW move from A, at $20, to C, at $50. C also gives 3.6 MW of losses, and 5 MW more for half of the hour.
    assert amounts(now.statement(DAY)) == {
        ("ALDER", "REDISPATCH-CHG"): "600.00",
        ("BIRCH", "REDISPATCH-PAY"): "-1805.00",
        ("BIRCH", "IMBALANCE"): "-145.00",  # 39 MWh, less the 36.1 that it was told
        ("BIRCH", "SPIN-PAY"): "-50.00",
        ("BIRCH", "RESERVE-RT-PAY"): "-25.00",
        ("CEDAR", "TUC-DA"): "5400.00",
        ("CEDAR", "CTR-CREDIT"): "-150.00",
        ("CEDAR", "IMBALANCE"): "250.00",
        ("CEDAR", "LOSS-CHG"): "180.00",
        ("CEDAR", "LOSS-GAP"): "20.00",  # 4 MWh were lost
        ("CEDAR", "SPIN-CHG"): "75.00",
        ("RRP", "CONG-SURPLUS"): "-4350.00",  # the line's 100 MW at $45, less the CTR
    }
    notices = now.notices("DOGWOOD")
    assert "self_supply of DOGWOOD, ALL, spinning was rejected: its MW are below zero" in "".join(notices["text"])
    assert "DOGWOOD" not in "".join(now.notices("CEDAR")["text"])


def test_a_node_that_joins_the_network_is_priced_though_no_award_changes(tmp_path):
    (market := Market(tmp_path)).congest()
    market.take("10:00", EVE, resources=table("resource,customer,kind,node,region", "LOAD_B,DOGWOOD,load,Z,ALL"))
    now = market.at("12:05", EVE)
    now.dispatch.run(DAY)
    lines = "AB,A,B,0.1,", "BC,B,C,0.1,", "AC,A,C,0.1,100", "AZ,A,Z,0.1,"
    now.dispatch.add_network(market.write(branches=table("branch,from_bus,to_bus,reactance,rating", *lines)))
    assert now.dispatch.run(DAY) == ["day-ahead: auction 2."]
    assert market.price("Z") == market.price("A") == 20


def test_self_supply_closes_with_the_day_ahead_market(tmp_path):
    market = Market(tmp_path)
    market.take(
        "10:00",
        EVE,
        offers=table(OFFERS, f"SPIN,GEN_B,spinning,{HOUR},50,5,"),
        reserve_requirement=table(NEEDS, f"ALL,spinning,{HOUR},20"),
        self_supply=table(SUPPLY, f"CEDAR,ALL,spinning,{HOUR},4"),
    )
    market.take(
        "12:00", EVE, self_supply=table(SUPPLY, f"CEDAR,ALL,spinning,{HOUR},9", f"DOGWOOD,ALL,spinning,{HOUR},6")
    )
    for clock in ("12:05", "12:10"):
        market.schedule(clock, EVE)
    assert told(market, "DOGWOOD", "too late")[0].endswith(
        "self_supply of DOGWOOD, ALL, spinning for 2024-06-03 13:00 PDT"
    )
    hours = starts(60, DAY)
    market.take(
        "09:00",
        "2024-06-04",
        scheduled_energy=table(SCHEDULED, *(f"{name},{t},0" for name in ("S1", "S2", "S3") for t in hours)),
        right_capacity=table("right,interval_start,value", *(f"OPTION,{t},0" for t in hours)),
        load_meter=table(METER, *(f"{name},{t},50" for name in ("LOAD_B", "LOAD_C") for t in hours)),
    )
    later = market.at("09:00", "2024-06-05")
    assert sum("came after the reserve market closed" in each for each in later.settle(DAY).notices) == 2
    # 16 MW are bought at $5. Each load owes 10 MW, and only CEDAR's 4 MW came in time.
    assert amounts(later.statement(DAY)) == {
        ("BIRCH", "SPIN-PAY"): "-80.00",
        ("CEDAR", "SPIN-CHG"): "30.00",
        ("DOGWOOD", "SPIN-CHG"): "50.00",
    }
