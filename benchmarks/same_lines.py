"""Compares a stored run with the script's Parquet file, line by line and in every column.

Usage: python benchmarks/same_lines.py WORKSPACE DAY LINES.parquet
"""

import sys
from datetime import date
from pathlib import Path

import polars as pl
import polars.selectors as cs

from gridsettle.operations.site import Site
from gridsettle.store.runs import runs_of, stored_lines


def differences(ours: pl.DataFrame, theirs: pl.DataFrame) -> list[str]:
    if (ours.columns, len(ours)) != (theirs.columns, len(theirs)):
        return [f"gridsettle has {len(ours):,} lines of {ours.columns}; the script {len(theirs):,} of {theirs.columns}"]
    ours, theirs = (each.cast({cs.categorical() | cs.enum(): pl.String}) for each in (ours, theirs))
    unequal = {name: ours[name].ne_missing(theirs[name]).arg_true() for name in ours.columns}
    return [
        f"{name} differs in {len(rows):,} lines. For {ours.row(rows[0])} the script has {theirs[rows[0], name]}."
        for name, rows in unequal.items()
        if len(rows)
    ]


def main() -> None:
    site = Site(Path(sys.argv[1]))
    with site.database.reading() as session:
        (run,) = runs_of(session, date.fromisoformat(sys.argv[2]))
    ours = stored_lines(site.objects, run)
    if found := differences(ours, pl.read_parquet(sys.argv[3])):
        sys.exit("\n".join(found))
    print(f"All {len(ours):,} lines of {ours['charge_type'].n_unique()} charge types agree in every column.")


if __name__ == "__main__":
    main()
