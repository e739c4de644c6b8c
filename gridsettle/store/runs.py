"""Stored runs: their lines, totals, rules and pinned input."""

import json
from collections.abc import Iterable, Mapping
from datetime import date

import polars as pl
import polars.selectors as cs
from sqlmodel import Session, col, insert, select

from engine.settlement.listing import Listing
from engine.settlement.statements import LINE_COLUMNS, TOTAL_COLUMNS, TOTAL_KEY
from gridsettle.store.objects import Objects
from gridsettle.store.tables import PinRow, RunRow, TotalRow


def runs_of(session: Session, day: date | None = None) -> list[RunRow]:
    query = select(RunRow) if day is None else select(RunRow).where(RunRow.day == day)
    return list(session.exec(query.order_by(col(RunRow.day), col(RunRow.sequence))))


def latest_runs(session: Session) -> dict[date, RunRow]:
    """Of each settled day, in order."""
    return {run.day: run for run in runs_of(session)}


def add_run(session: Session, run: RunRow, totals: pl.DataFrame, piece_ids: Iterable[int]) -> None:
    session.add(run)
    session.flush()
    session.add_all(PinRow(run_id=run.id, piece_id=piece) for piece in piece_ids)
    if len(totals):  # a market has thousands, and a model for each would cost more than storing it
        session.connection().execute(insert(TotalRow), totals.with_columns(run_id=run.id).to_dicts())


def stored_totals(session: Session, run: RunRow) -> pl.DataFrame:
    rows = session.exec(
        select(TotalRow.customer, TotalRow.charge_type, TotalRow.cents).where(TotalRow.run_id == run.id)
    )
    return pl.DataFrame([tuple(row) for row in rows], schema=TOTAL_COLUMNS, orient="row").sort(TOTAL_KEY)


def put_lines(objects: Objects, lines: Listing) -> str:
    """Customers are text, so that a reader can skip to one customer's rows."""
    return objects.put_table(lines.packed().cast({"customer": pl.String}))


def stored_lines(objects: Objects, run: RunRow, customer: str | None = None) -> pl.DataFrame:
    if customer is None:
        return objects.get_table(run.lines_digest).cast(LINE_COLUMNS)
    return objects.scan_table(run.lines_digest).filter(customer=customer).collect().cast(LINE_COLUMNS)


def stored_part(objects: Objects, run: RunRow, code: str, part: str, columns: Iterable[str]) -> pl.DataFrame:
    """The lines of one part of a charge type. Customers are text."""
    wanted = (pl.col(name).cast(pl.String) == word for name, word in (("charge_type", code), ("part", part)))
    lines = objects.scan_table(run.lines_digest).filter(wanted).select(columns)
    return lines.cast({cs.enum(): pl.Categorical}).collect()


def count_lines(objects: Objects, run: RunRow) -> int:
    count: int = objects.scan_table(run.lines_digest).select(pl.len()).collect().item()
    return count


def put_rules(objects: Objects, files: Mapping[str, str]) -> str:
    return objects.put(json.dumps(dict(files), sort_keys=True, indent=1).encode())


def stored_rules(objects: Objects, run: RunRow) -> dict[str, str]:
    return get_rules(objects, run.rules_digest)


def get_rules(objects: Objects, digest: str) -> dict[str, str]:
    files: dict[str, str] = json.loads(objects.get(digest))
    return files
