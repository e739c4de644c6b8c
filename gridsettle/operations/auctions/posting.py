"""OASIS postings: making them from the rules, and writing them to their folder."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import polars as pl
from sqlmodel import col, select

from adapters.oasis.postings import Provider, templates, write_posting
from engine.evaluation.evaluator import Evaluator
from engine.formula.nodes import Node
from engine.formula.types import Kind
from engine.markets.reconfiguration.terms import Field
from engine.problems import Place, Problem, Refusal, did_you_mean
from engine.reports.tables import report_table
from engine.tariff.model import Tariff
from gridsettle.operations.folders import write_whole
from gridsettle.operations.site import Site
from gridsettle.store.auction_tables import AuctionRow, OasisPostingRow, PostedRow

_KINDS = {Kind.NUMBER: "number", Kind.TIME: "time", Kind.TEXT: "text", Kind.TRUTH: "yes or no"}


def check_postings(tariff: Tariff) -> None:
    """The engine knows no template, so a posting's columns are checked here."""
    if problems := list(_faults(tariff)):
        raise Refusal(*problems)


def written(site: Site, evaluator: Evaluator, auction: AuctionRow, starts: pl.Series | None = None) -> dict[str, bytes]:
    """Each template's file. The postings that use one template share it. `starts` limits the intervals."""
    check_postings(evaluator.tariff)
    tables: dict[str, list[pl.DataFrame]] = {}
    for each in evaluator.tariff.postings.values():
        if each.market == auction.market:
            table = report_table(each.report, evaluator, auction.day)
            if starts is not None and each.report.grain.seconds:
                table = table.filter(pl.col("interval_start").dt.epoch("s").is_in(starts.implode()))
            tables.setdefault(each.template, []).append(table.select(*each.report.columns))
    return {name: as_posted(site, evaluator.tariff, auction, name, parts) for name, parts in tables.items()}


def as_posted(site: Site, tariff: Tariff, auction: AuctionRow, template: str, parts: list[pl.DataFrame]) -> bytes:
    settings, zone = site.settings.oasis, tariff.local_time.zone
    stamp, rows = auction.cleared_at.astimezone(zone), pl.concat(parts, how="diagonal_relaxed")
    usual = {
        "TIME_OF_LAST_UPDATE": stamp,
        "TIME_POSTED": stamp,
        "POSTING_REF": str(auction.number),
        "SELLER_CODE": settings.provider_code,
        "SELLER_DUNS": settings.duns,
        "SELLER_NAME": site.settings.operator.name,
    }
    lacking = templates()[template].columns.keys() - set(rows.columns)
    rows = rows.with_columns(pl.lit(value).alias(name) for name, value in usual.items() if name in lacking)
    return write_posting(template, rows, Provider(settings.provider_code, settings.duns), stamp, zone)


def post(site: Site, auction: AuctionRow) -> tuple[Path, ...]:
    with site.database.reading() as session:
        query = select(OasisPostingRow).where(OasisPostingRow.auction_number == auction.number)
        postings = session.exec(query.order_by(col(OasisPostingRow.template))).all()
    folder, paths = site.root / site.settings.oasis.postings / str(auction.day), []
    for each in postings:
        paths.append(folder / f"{auction.market}-{auction.number}-{each.template}.csv")
        write_whole(paths[-1], site.objects.get(each.digest))
    with site.database.writing() as session:
        if not session.get(PostedRow, auction.number):
            session.add(PostedRow(auction_number=auction.number, posted_at=site.clock()))
    return tuple(paths)


def post_or_say(site: Site, auction: AuctionRow) -> tuple[str, ...]:
    """The auction stands even if its postings cannot be written."""
    try:
        post(site, auction)
    except OSError as error:
        return (
            f"The postings could not be written: {error}. Try again with: gridsettle auction post {auction.number}",
        )
    return ()


def unposted(site: Site) -> list[AuctionRow]:
    with site.database.reading() as session:
        return list(
            session.exec(select(AuctionRow).where(col(AuctionRow.number).not_in(select(PostedRow.auction_number))))
        )


def _faults(tariff: Tariff) -> Iterator[Problem]:
    for each in tariff.postings.values():
        yield from _misfits(each.template, each.report.columns, each.places)
    for version in (version for market in tariff.rights_markets.values() for version in market.versions):
        for public in version.rule.postings:
            yield from _misfits(public.template, public.columns, public.places)


def _misfits(
    name: str, columns: Mapping[str, Sequence[str | Node | Field]], places: Mapping[str, Place]
) -> Iterator[Problem]:
    if not (template := templates().get(name)):
        yield Problem(f"unknown template {name}", places[""], did_you_mean(name, templates()))
        return
    for column, parts in columns.items():
        alone = parts[0] if len(parts) == 1 else ""
        kind = "text" if isinstance(alone, str) else alone.kind if isinstance(alone, Field) else _KINDS[alone.type.kind]
        if column not in template.columns:
            yield Problem(f"{name} has no column {column}", places[column], did_you_mean(column, template.columns))
        elif kind != template.columns[column]:
            yield Problem(f"{column} holds {template.columns[column]}, but this is {kind}", places[column])
