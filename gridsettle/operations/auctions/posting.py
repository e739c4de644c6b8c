"""OASIS postings: making them from the rules, and writing them to their folder."""

from collections.abc import Iterator
from pathlib import Path

import polars as pl
from sqlmodel import col, select

from adapters.oasis.postings import Provider, templates, write_posting
from engine.evaluation.evaluator import Evaluator
from engine.formula.nodes import Node
from engine.formula.types import Kind
from engine.problems import Problem, Refusal, did_you_mean
from engine.reports.tables import report_table
from engine.tariff.model import Tariff
from gridsettle.operations.site import Site
from gridsettle.store.auction_tables import AuctionRow, OasisPostingRow, PostedRow

_KINDS = {Kind.NUMBER: "number", Kind.TIME: "time", Kind.TEXT: "text", Kind.TRUTH: "yes or no"}


def check_postings(tariff: Tariff) -> None:
    """The engine knows no template, so a posting's columns are checked here."""
    if problems := list(_faults(tariff)):
        raise Refusal(*problems)


def written(site: Site, evaluator: Evaluator, auction: AuctionRow) -> dict[str, bytes]:
    """Each template's file. The postings that use one template share it."""
    check_postings(evaluator.tariff)
    tables: dict[str, list[pl.DataFrame]] = {}
    for each in evaluator.tariff.postings.values():
        if each.market == auction.market:
            table = report_table(each.report, evaluator, auction.day).select(*each.report.columns)
            tables.setdefault(each.template, []).append(table)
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
    """A file appears whole or not at all, so whatever serves the folder never sees half of one."""
    with site.database.reading() as session:
        query = select(OasisPostingRow).where(OasisPostingRow.auction_number == auction.number)
        postings = session.exec(query.order_by(col(OasisPostingRow.template))).all()
    folder, paths = site.root / site.settings.oasis.postings / str(auction.day), []
    for each in postings:
        folder.mkdir(parents=True, exist_ok=True)
        paths.append(folder / f"{auction.market}-{auction.number}-{each.template}.csv")
        draft = folder / f".{paths[-1].name}.part"
        draft.write_bytes(site.objects.get(each.digest))
        draft.replace(paths[-1])
    with site.database.writing() as session:
        if not session.get(PostedRow, auction.number):
            session.add(PostedRow(auction_number=auction.number, posted_at=site.clock()))
    return tuple(paths)


def unposted(site: Site) -> list[AuctionRow]:
    with site.database.reading() as session:
        return list(
            session.exec(select(AuctionRow).where(col(AuctionRow.number).not_in(select(PostedRow.auction_number))))
        )


def _faults(tariff: Tariff) -> Iterator[Problem]:
    for each in tariff.postings.values():
        if not (template := templates().get(each.template)):
            yield Problem(
                f"unknown template {each.template}", each.places[""], did_you_mean(each.template, templates())
            )
            continue
        for name, parts in each.report.columns.items():
            kind = _KINDS[parts[0].type.kind] if len(parts) == 1 and isinstance(parts[0], Node) else "text"
            if name not in template.columns:
                yield Problem(
                    f"{each.template} has no column {name}", each.places[name], did_you_mean(name, template.columns)
                )
            elif kind != template.columns[name]:
                yield Problem(f"{name} holds {template.columns[name]}, but this is {kind}", each.places[name])
