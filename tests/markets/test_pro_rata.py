"""pro_rata(...), against filling everyone a little at a time in exact fractions."""

import random
from fractions import Fraction

import gridsettle
from tests.markets.books import DAY, table, write

RULES = """
inputs:
  total: {title: Total, unit: MW, by: [region], every: hour}
  weight: {title: Weight, by: [resource], every: hour}
  room: {title: Room, unit: MW, by: [resource], every: hour}
reports:
  shares:
    title: Shares
    source: None
    by: [resource]
    every: hour
    columns: {share: "pro_rata(total, weight, into room, by resource.region)"}
"""


def filled(total, members):
    shares = dict.fromkeys(members, Fraction())
    while (
        unfilled := [name for name, (weight, room) in members.items() if weight and shares[name] < room]
    ) and total > 0:
        weights = sum(members[name][0] for name in unfilled)
        rate = min(
            Fraction(total, weights), *((members[name][1] - shares[name]) / members[name][0] for name in unfilled)
        )
        for name in unfilled:
            shares[name] += rate * members[name][0]
        total -= rate * weights
    return shares


def test_shares_go_by_weight_within_each_room(tmp_path):
    draw, hours = random.Random(1), [f"{DAY}T{hour:02}:00-07:00" for hour in range(24)]
    regions = {f"G{each}": "EAST" if each < 5 else "WEST" for each in range(8)}
    totals = {(region, hour): draw.randint(-5, 60) for region in ("EAST", "WEST") for hour in hours}
    members = {(name, hour): (draw.randint(0, 4), draw.choice([0, 3, 7, 10, 30])) for name in regions for hour in hours}
    files = {
        "customers.csv": table("customer,name,kind", "C01,C01,customer"),
        "resources.csv": table(
            "resource,region,customer,kind,node", *(f"{n},{r},C01,generator,HUB" for n, r in regions.items())
        ),
        "total.csv": table("region,interval_start,value", *(f"{r},{h},{value}" for (r, h), value in totals.items())),
        **{
            f"{name}.csv": table(
                "resource,interval_start,value", *(f"{n},{h},{its[place]}" for (n, h), its in members.items())
            )
            for place, name in enumerate(("weight", "room"))
        },
    }
    workspace = gridsettle.init(tmp_path / "office", tariff="grid-west")
    (workspace.path / "rules/grid-west/shares.yaml").write_text(RULES)
    workspace.import_files(write(tmp_path / "in", files))
    found = {
        (name, start.isoformat(timespec="minutes")): share
        for name, start, share in workspace.report("shares", DAY).rows()
    }
    for (region, hour), total in totals.items():
        wanted = filled(total, {name: members[name, hour] for name, its in regions.items() if its == region})
        assert all(abs(Fraction(found[name, hour]) - share) <= Fraction(1, 2 * 10**6) for name, share in wanted.items())
