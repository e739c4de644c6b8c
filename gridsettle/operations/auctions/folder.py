"""The folder form of a market: files in, files out, and nothing stored."""

import re
from dataclasses import replace
from datetime import date
from pathlib import Path

import polars as pl

from adapters.tables import csv_bytes, read_csv
from engine.formula.operators import NO, ZERO
from engine.intake.faults import Faults
from engine.intake.pieces import Table, shelve
from engine.markets.auction import Cleared, clear_day
from engine.markets.rules import Check, Market, Terms
from engine.metering.metered import Metered
from engine.numbers.decimals import with_fewest_places
from engine.problems import Place, refuse
from engine.tariff.model import CUSTOMER, Tariff
from gridsettle.auction import Auction
from gridsettle.operations.arguments import PathLike
from gridsettle.operations.reading import Reader, Source
from gridsettle.operations.rule_sources import read_tariff, read_yaml_files, shipped_folder, tariff_names
from gridsettle.operations.settings import read_settings

AWARDS, OUTCOMES, CALLS = "awards.csv", "outcomes.csv", "calls.csv"


def clear_folder(name: str, folder: Path, rules: PathLike | None, out: Path | None) -> Auction:
    if not folder.is_dir():
        raise refuse("there is no such folder", Place(str(folder)))
    if out and out.resolve().is_relative_to(folder.resolve()):
        raise refuse(f"{out} is inside {folder}, so its results would be read as input next time")
    tariff, workspace = _tariff(name, rules)
    market = tariff.markets[name]
    reader = Reader(_loosened(tariff, market), workspace)
    sources = [
        source
        for file, path in reader.find([folder]).items()
        if (content := reader.content(file, path)) is not None and (source := reader.parse(file, content))
    ]
    reader.problems.raise_any()
    tables = [each for source in sources for each in source.contents if isinstance(each, Table)]
    for table in tables:
        Faults(table.file, table.lines).need_columns(table.rows.columns, market.folder.get(table.name, ()), table.name)
    given = {table.name for table in tables}
    books = {version.rule.offers.name for version in market.versions}
    if lacking := sorted(market.folder.keys() - given) or (not books & given and sorted(books)):
        raise refuse(f"there is no {lacking[0]}.csv", Place(str(folder)))
    batch = reader.take_in([*sources, *_customers(tariff, tables)], shelve([]), 1)
    daily = {name for name, series in tariff.inputs.items() if series.type.grain.seconds}
    offered, informed = (
        {piece.day for pieces in batch.pieces for piece in pieces if piece.day and piece.table in names}
        for names in (books, daily)
    )
    if not (days := sorted(offered | informed)):
        raise refuse("there are no offers and no requirements", Place(str(folder)))
    notices = [notice for notice in reader.notices if " rejected" not in notice]  # they are told with the rest
    evaluator = Metered(batch.holdings)
    terms = {day: _terms(market, day, given, notices) for day in sorted(informed or offered)}
    cleared = Cleared.stack(
        [clear_day(terms.get(day) or _rejecting(terms[min(terms)], day), evaluator, day) for day in days]
    )
    notices += _about_reused_ids(cleared)
    cleared.check_for_needs(str(folder))
    auction = Auction(
        name, cleared.tables, tariff.local_time, notices=(*dict.fromkeys(notices), *cleared.notices(tariff.local_time))
    )
    if out:
        _write(auction, cleared, out)
    return auction


def _tariff(market: str, rules: PathLike | None) -> tuple[Tariff, Path | None]:
    """By default, the shipped tariff that gives this market a folder form."""
    shipped = shipped_folder()
    if rules is None:
        texts = read_yaml_files(shipped, "rules").items()
        names = sorted({path.split("/")[1] for path, text in texts if re.search(r"^markets:", text, re.MULTILINE)})
        tariffs = (read_tariff(shipped, name) for name in names)
        return next(each for each in tariffs if market in each.markets and each.markets[market].folder), None
    workspace = Path(rules) if str(rules) not in tariff_names(shipped) and Path(rules).is_dir() else None
    tariff = read_tariff(workspace or shipped, read_settings(workspace).tariff if workspace else str(rules))
    if market not in tariff.markets:
        raise refuse(f"{tariff.name} has no market {market}")
    return tariff, workspace


def _loosened(tariff: Tariff, market: Market) -> Tariff:
    """A folder need not give the attributes that only settlement uses."""
    lists = dict(tariff.lists)
    for name, needed in {tariff.dimensions[CUSTOMER].list_name: (), **market.folder}.items():
        columns = {
            key: its if key in needed else replace(its, optional=True) for key, its in lists[name].attributes.items()
        }
        lists[name] = replace(lists[name], attributes=columns)
    return replace(tariff, lists=lists)


def _customers(tariff: Tariff, tables: list[Table]) -> list[Source]:
    """Without a list of customers, they are whoever the other files name."""
    if (name := tariff.dimensions[CUSTOMER].list_name) in (table.name for table in tables):
        return []
    named: set[str] = set()
    for table in (table for table in tables if CUSTOMER in table.rows):
        cells, faults = table.rows[CUSTOMER].cast(pl.String).str.strip_chars(), Faults(table.file, table.lines)
        faults.in_rows(cells.str.contains(r"\p{Cc}"), lambda _: f"{CUSTOMER} holds a control character")
        faults.raise_any()
        named.update(cells.unique())
    rows = pl.DataFrame({CUSTOMER: sorted(named - {""})}, {CUSTOMER: pl.String})
    return [Source(name, [read_csv(name, name, csv_bytes(rows))])]


def _terms(market: Market, day: date, given: set[str], notices: list[str]) -> Terms:
    terms = market.required_on(day).rule
    lacking = {check.needs for check in terms.checks} - {"", *given}
    notices.extend(f"There is no {name}.csv, so offers were not checked against it." for name in sorted(lacking))
    checks = tuple(check for check in terms.checks if check.needs not in lacking)
    return replace(terms, checks=checks)


def _rejecting(terms: Terms, day: date) -> Terms:
    """For a day that only offers name. One mistyped date must not stop the other days."""
    check = Check(f"the folder has no requirement or other input for {day}", NO, "")
    return replace(terms, checks=(check,), requirement=ZERO, obligation=None)


def _about_reused_ids(cleared: Cleared) -> list[str]:
    ids = cleared.offers.filter(pl.col("rejection").is_null())["offer"]
    if (reused := ids.filter(ids.is_duplicated())).is_empty():
        return []
    return [f"Ids such as {reused[0]} are used on several days. {AWARDS} adds them up, and {OUTCOMES} has each day's."]


def _write(auction: Auction, cleared: Cleared, out: Path) -> None:
    offers = auction.offers()
    awards = offers.group_by("offer").agg(mw=pl.sum("award")).sort("offer").filter(pl.col("offer") != "")
    files = {
        AWARDS: csv_bytes(awards.with_columns(with_fewest_places(awards["mw"])), guarded=True),
        OUTCOMES: csv_bytes(offers, guarded=True),
        CALLS: csv_bytes(auction.calls(), guarded=True),
        **{f"{name}.csv": csv_bytes(rows, guarded=True) for name, rows in cleared.series.items()},
    }
    out.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        (out / name).write_bytes(content)
