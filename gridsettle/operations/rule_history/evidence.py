"""What a reviewer is shown, kept as it was when the change was proposed."""

import json
from dataclasses import dataclass
from datetime import date

import polars as pl

from gridsettle.impact import COLUMNS, Impact
from gridsettle.store.objects import Objects


@dataclass(frozen=True)
class Evidence:
    scenarios: str  # their report
    impact: Impact


def put_evidence(objects: Objects, evidence: Evidence) -> str:
    impact = evidence.impact
    kept = {
        "scenarios": evidence.scenarios,
        "days": [day.isoformat() for day in impact.days],
        "rows": impact.summary().cast(pl.String).rows(),
        "titles": dict(impact.totals().select("charge_type", "title").iter_rows()),
        "changes": impact.changes,
        "notices": impact.notices,
    }
    return objects.put(json.dumps(kept).encode())


def get_evidence(objects: Objects, digest: str) -> Evidence:
    kept = json.loads(objects.get(digest))
    texts = pl.DataFrame(kept["rows"], dict.fromkeys(COLUMNS, pl.String()), orient="row")
    table = texts.with_columns(pl.col("operating_day").str.to_date("%Y-%m-%d")).cast(COLUMNS)
    days = tuple(map(date.fromisoformat, kept["days"]))
    impact = Impact(days, table, kept["titles"], tuple(kept["changes"]), tuple(kept["notices"]))
    return Evidence(kept["scenarios"], impact)
