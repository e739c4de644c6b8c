"""Writes the benchmark's inputs: one wapa-dsw-eim day of plain CSV tables, the same on every run.

Usage: python benchmarks/make_day.py FOLDER DAY GENERATORS
"""

import sys
from collections.abc import Sequence
from datetime import UTC, date, datetime, time, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

import polars as pl

ZONE = ZoneInfo("America/Los_Angeles")
NODES = [f"NODE_{number:02}" for number in range(100)]
TAGS = [f"TAG_{number:02}" for number in range(12)]
PROJECTS = ["CAP", "INTERTIE", "PDP"]
HOURLY_CODES = ["64600", "64700", "64750", "64740", "64770", "67740", "69850", "66200", "7070", "4564", "6045"]
DAILY_CODES = ["7077", "6046", "6194", "8989"]


def one_per_customer(prefix: str, generators: list[str]) -> list[str]:
    """There are 3 customers for every 100 generators, and at least 30."""
    return [f"{prefix}{number:03}" for number in range(max(30, len(generators) * 3 // 100))]


def write_lists(folder: Path, generators: list[str]) -> None:
    owners, loads = one_per_customer("C", generators), one_per_customer("LOAD_", generators)
    customers = [(name, f"Customer {name}", "customer") for name in owners]
    projects = [(name, f"{name} project", "project") for name in PROJECTS]
    resources = [
        (name, owners[number % len(owners)], kind, NODES[number * 7 // 3 % len(NODES)], "no")
        for kind, names in (("load", loads), ("generator", generators))
        for number, name in enumerate(names)
    ]
    legs = [("import", NODES[0], None), ("export", None, NODES[1]), ("wheel", NODES[0], NODES[1])]
    tags = [(name, owners[-1 - number], *legs[number % len(legs)]) for number, name in enumerate(TAGS)]
    tables: list[tuple[str, list[str], Sequence[Sequence[object]]]] = [
        ("customers", ["customer", "name", "kind"], customers + projects),
        ("resources", ["resource", "customer", "kind", "node", "participating"], resources),
        ("tags", ["tag", "customer", "kind", "import_node", "export_node"], tags),
        ("project_share", ["customer", "value"], list(zip(PROJECTS, [1, 4, 7], strict=True))),
    ]
    for name, columns, rows in tables:
        pl.DataFrame(rows, schema=columns, orient="row").write_csv(folder / f"{name}.csv")


def stamps(day: date, minutes: int) -> list[str]:
    start, end = (datetime.combine(each, time(), ZONE).astimezone(UTC) for each in (day, day + timedelta(days=1)))
    step = timedelta(minutes=minutes)
    moments = (start + number * step for number in range((end - start) // step))
    return [moment.astimezone(ZONE).isoformat(timespec="minutes") for moment in moments]


def scattered(salt: int, low: int, high: int, places: int) -> pl.Expr:
    """A decimal for each row. Polars' own hash and sampling may change between versions; this does not."""
    prime = 2_147_483_647
    mixed = (pl.int_range(pl.len(), dtype=pl.Int64) + salt) * 48_271 % prime
    mixed = (mixed * mixed + salt) % prime * 16_807 % prime
    scale: int = 10**places
    units = low * scale + mixed % ((high - low) * scale)
    return units.cast(pl.Decimal(18, places)) / scale


def write_series(folder: Path, day: date, generators: list[str]) -> None:
    hours, quarters, fives = stamps(day, 60), stamps(day, 15), stamps(day, 5)
    loads = one_per_customer("LOAD_", generators)

    def grid(dimension: str, ids: list[str], starts: list[str]) -> pl.LazyFrame:
        times = pl.LazyFrame({"interval_start": starts})
        return pl.LazyFrame({dimension: ids}).join(times, how="cross", maintain_order="left_right")

    bill = pl.concat([grid("charge_code", HOURLY_CODES, hours), grid("charge_code", DAILY_CODES, hours[:1])])
    tables = {
        "generation_meter": (grid("resource", generators, fives), 0, 15, 3),
        "generation_base_schedule": (grid("resource", generators, hours), 0, 180, 1),
        "load_meter": (grid("resource", loads, hours), 50, 350, 3),
        "load_base_schedule": (pl.LazyFrame({"interval_start": hours}), 180 * len(loads), 220 * len(loads), 1),
        "tag_base": (grid("tag", TAGS, hours), 40, 100, 0),
        "tag_fmm": (grid("tag", TAGS, quarters), 40, 100, 0),
        "tag_final": (grid("tag", TAGS, fives), 40, 100, 0),
        "fmm_price": (grid("node", NODES, quarters), -30, 200, 5),
        "rtd_price": (grid("node", NODES, fives), -30, 200, 5),
        "operator_charge": (bill, -5000, 5000, 2),
    }
    for number, (name, (keys, low, high, places)) in enumerate(tables.items(), 1):
        values = scattered(number * 10_000_019, low, high, places)
        keys.collect().with_columns(value=values).write_csv(folder / f"{name}.csv")


def main() -> None:
    folder, day, count = Path(sys.argv[1]), date.fromisoformat(sys.argv[2]), int(sys.argv[3])
    generators = [f"GEN_{number:05}" for number in range(count)]
    folder.mkdir(parents=True, exist_ok=True)
    write_lists(folder, generators)
    write_series(folder, day, generators)


if __name__ == "__main__":
    main()
