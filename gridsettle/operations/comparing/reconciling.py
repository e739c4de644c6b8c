"""Shadow settlement: someone else's statement against our own calculation."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

import polars as pl
import polars.selectors as cs

from adapters.tables import csv_bytes, read_csv, read_tables
from adapters.tables.shapes import UNIT, VALUE, statement_shape
from engine.comparison import dispute_drafts
from engine.comparison.booking import with_operating_days
from engine.comparison.dispute_drafts import Match
from engine.comparison.matching import matched
from engine.comparison.their_statement import TheirStatement, read_their_statement
from engine.intake.holdings import Holdings
from engine.intake.pieces import Table
from engine.local_time import Days
from engine.numbers.decimals import dollars, show_money
from engine.problems import Place, Problems, did_you_mean, refuse
from engine.settlement.run import Settlement
from engine.settlement.statements import lines_table, totals_table
from engine.tariff.model import Tariff
from gridsettle.operations import recalling
from gridsettle.operations.calculating import CALC_RUN
from gridsettle.operations.comparing.stored_runs import run_named
from gridsettle.operations.comparing.whatif import show_days
from gridsettle.operations.customers import customers_of
from gridsettle.operations.progress import settle_with_progress
from gridsettle.operations.recognising import PROFILES, import_profiles
from gridsettle.operations.rule_sources import charges_of
from gridsettle.operations.site import Site
from gridsettle.reconciliation import Reconciliation
from gridsettle.results import Progress
from gridsettle.statement import Figures, Statement
from gridsettle.store.inputs import StoredShelf
from gridsettle.store.runs import latest_runs, runs_of, stored_rules

FRAME = "statement"  # stands for a file's name


@dataclass(frozen=True)
class Scope:
    run: str | None
    customer: str | None
    only: Collection[str] | None
    tolerance_cents: int
    bill: str | None


@dataclass(frozen=True)
class _Compared:
    """One day."""

    ours: Statement
    tariff: Tariff
    theirs: pl.DataFrame
    matches: pl.DataFrame
    others: set[str]  # customers that only we bill


def reconcile(site: Site, source: Path | pl.DataFrame, days: Days, scope: Scope, progress: Progress) -> Reconciliation:
    if scope.tolerance_cents < 0:
        raise refuse("the tolerance cannot be negative")
    theirs = read_their_statement(_table(site, source), days, scope.customer)
    if theirs.rows["operating_day"].has_nulls():
        theirs = replace(theirs, rows=with_operating_days(theirs.rows, _rules_for(site, days), days))
    rows = _in_scope(theirs, days, scope)
    dated = sorted(rows.partition_by("operating_day", as_dict=True).items())
    compared = [_compare(site, day, theirs.file, its, scope, progress) for (day,), its in dated]
    gap = (pl.col("theirs") - pl.col("ours")).alias("difference")
    listed = [(each, each.matches.filter(gap.abs() > scope.tolerance_cents)) for each in compared]
    gaps = pl.concat(each.matches.select(gap) for each in compared).to_series()
    small = gaps.filter((gaps != 0) & (gaps.abs() <= scope.tolerance_cents))
    notices = list(theirs.notices)
    if left := len(theirs.rows) - len(_chosen(rows, scope)):
        notices.append(f"{theirs.file}: rows left out, as for other days, customers or charge types: {left:,}")
    if absent := set(days.each()) - {each.ours.day for each in compared}:
        notices.append(f"{theirs.file} has nothing for {show_days(absent)}, which is not compared")
    if others := sorted(set().union(*(each.others for each in compared))):
        notices.append(f"{theirs.file} has nothing for {', '.join(others)}, whose lines are not compared")
    if len(small):
        notices.append(f"Differences within the tolerance: {len(small):,}, which net to {show_money(sum(small))}")

    def disputes() -> pl.DataFrame:
        drafts: list[dict[str, str]] = []
        for each, matches in listed:
            for match in matches.iter_rows(named=True):
                progress("Drafting disputes", len(drafts), sum(len(its) for _, its in listed))
                bill = scope.bill or _bill(each, match, theirs.file)
                facts = dispute_drafts.draft(match, each.tariff, each.ours.day, bill, _working(each, match))
                drafts.append({"customer": match["customer"], **facts})
        return pl.DataFrame(drafts, dict.fromkeys(("customer", *dispute_drafts.FACTS), pl.String()))

    differences = pl.concat(_differences(each, matches) for each, matches in listed)
    return Reconciliation(len(gaps), differences, disputes, tuple(notices))


def _table(site: Site, source: Path | pl.DataFrame) -> Table:
    if isinstance(source, pl.DataFrame):
        if floats := source.select(cs.float()).columns:
            raise refuse(f"{floats[0]} holds floats, which are not exact", hint="Give text, or Decimals.")
        iso = cs.datetime(time_zone="*").dt.strftime("%Y-%m-%dT%H:%M:%S%:z")
        return read_csv(FRAME, FRAME, csv_bytes(source.with_columns(iso)))
    try:
        content = source.read_bytes()
    except OSError as error:
        raise refuse(f"the file cannot be read: {error.strerror}", Place(str(source))) from None
    if content.startswith((b"%PDF", b"<?xml")):
        raise refuse("only a table can be read as a statement", Place(source.name), "Save it as CSV or XLSX.")
    if not (site.root / PROFILES).is_dir():
        return read_csv(source.name, FRAME, content)
    tariff = site.tariff()
    if not (profile := import_profiles(site.root, tariff).of_statement(source.name)):
        return read_csv(source.name, FRAME, content)
    table, *others = read_tables(source.name, content, statement_shape(tariff), profile)
    if others:
        raise refuse("several sheets could hold the statement", Place(source.name), "Name one with `sheet`.")
    if UNIT in table.rows and (units := set(table.rows[UNIT]) - {"", "USD"}):
        raise refuse(f"a statement is in USD, not {min(units)}", Place(source.name))
    return replace(table, rows=table.rows.drop(UNIT, strict=False).rename({VALUE: "amount"}), numbers=None)


def _rules_for(site: Site, days: Days) -> Tariff:
    """Those of the last of these days that is settled, or else those in force."""
    with site.database.reading() as session:
        runs = [run for day, run in latest_runs(session).items() if days.first <= day <= days.last]
    return charges_of(runs[-1].tariff, stored_rules(site.objects, runs[-1])) if runs else site.tariff()


def _chosen(lines: pl.DataFrame, scope: Scope) -> pl.DataFrame:
    return lines if scope.only is None else lines.filter(pl.col("charge_type").is_in(list(scope.only)))


def _in_scope(theirs: TheirStatement, days: Days, scope: Scope) -> pl.DataFrame:
    """With the rows of other charge types, which show the days and customers that the statement covers."""
    rows = theirs.rows.filter(pl.col("operating_day").is_between(days.first, days.last))
    rows = rows if scope.customer is None else rows.filter(customer=scope.customer)
    if _chosen(rows, scope).is_empty():
        wanted = ", ".join(filter(None, (str(days), scope.customer, " or ".join(scope.only or ()))))
        raise refuse(f"the statement has no row for {wanted}", Place(theirs.file))
    return rows


def _compare(site: Site, day: date, file: str, theirs: pl.DataFrame, scope: Scope, progress: Progress) -> _Compared:
    ours, tariff = _our_statement(site, day, scope, progress)
    lines = ours.detail().filter(
        pl.col("quantity").is_not_null() | (pl.col("current") != 0)
    )  # not those that have gone
    lines = _chosen(lines, scope)
    billed, covered = set(lines["customer"].unique()), set(theirs["customer"].unique())
    customers = set(_chosen(theirs, scope)["customer"].unique()) | (billed & covered)
    problems, codes = Problems(), ours.titles()
    known = billed if customers <= billed else billed | set(customers_of(site, tariff))
    for customer in sorted(customers - known):
        place = Place(file, theirs.filter(customer=customer)["line"][0])
        problems.add(f"unknown customer {customer}", place, did_you_mean(customer, known, list_up_to=0))
    for code in sorted(set(scope.only or ()) - set(codes)):
        problems.add(f"{tariff.name} has no charge type {code}", hint=did_you_mean(code, codes))
    problems.raise_any()
    lines = lines.filter(pl.col("customer").is_in(customers)).select(
        *("customer", "charge_type", "part", "item"),
        pl.col("quantity", "price").cast(pl.String),
        start=pl.col("interval_start").dt.epoch("s"),
        end=pl.col("interval_end").dt.epoch("s"),
        cents=pl.col("current").to_physical().cast(pl.Int64),
    )
    matches = _chosen(matched(theirs, lines), scope)
    return _Compared(ours, tariff, theirs, matches, set() if scope.customer else billed - customers)


def _our_statement(site: Site, day: date, scope: Scope, progress: Progress) -> tuple[Statement, Tariff]:
    """A stored run or, if the day has none, a calculation from what has been imported."""
    with site.database.reading() as session:
        is_settled = bool(runs_of(session, day))
    if is_settled or scope.run is not None:
        run = run_named(site, day, scope.run)
        return recalling.statement(site, day, run.name, None), charges_of(run.tariff, stored_rules(site.objects, run))
    tariff = site.tariff()
    fresh = Settlement(Holdings(tariff, StoredShelf.standing(site.database, site.objects)), day)
    only = None if scope.only is None else [code for code in scope.only if code in tariff.charge_types]
    lines = settle_with_progress(fresh, only, progress)
    figures = Figures(lambda: (totals_table(lines), None), lambda _: (lines_table(lines, fresh), None), lambda: fresh)
    return Statement(day, CALC_RUN, figures), tariff


def _differences(day: _Compared, matches: pl.DataFrame) -> pl.DataFrame:
    moments = day.tariff.local_time.moments
    return matches.with_columns(operating_day=day.ours.day, run=pl.lit(day.ours.run)).select(
        *("operating_day", "run", "customer", "charge_type", "item"),
        interval_start=moments(matches["start"]),
        interval_end=moments(matches["end"]),
        theirs=dollars(matches["theirs"]),
        ours=dollars(matches["ours"]),
        difference=dollars(matches["theirs"] - matches["ours"]),
    )


def _bill(day: _Compared, match: Match, file: str) -> str:
    """What the statement calls itself: by a column `bill`, by its run as gridsettle's do, or by its file's name."""
    own = day.theirs.filter(customer=match["customer"])
    row = (own.filter(line=match["their_lines"][0]) if match["their_lines"] else own).row(0, named=True)
    return str(row["bill"] or (f"{day.ours.day}/{row['run']}/{row['customer']}" if row["run"] else file))


def _working(day: _Compared, match: Match) -> str:
    if not match["our_count"]:
        return ""
    local_time = day.tariff.local_time
    at = local_time.moment(max(match["our_start"], local_time.start(day.ours.day)))  # a month's line starts earlier
    return str(day.ours.explain(match["customer"], match["charge_type"], at=at, item=match["our_item"] or None))
