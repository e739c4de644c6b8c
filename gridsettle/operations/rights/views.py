"""The registry and the calendar as tables."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from typing import Any

import numpy as np
import polars as pl
import polars.selectors as cs
from sqlmodel import Session, col, select

from engine.intake.holdings import Holdings
from engine.intake.pieces import Shelf
from engine.local_time import Days
from engine.markets.reconfiguration.hours import OFF_PEAK, PEAK, Hours, Whole
from engine.markets.reconfiguration.inventory import MW_PLACES, Inventory, Position, to_mw
from engine.markets.reconfiguration.terms import RightsTerms, sittings_on, terms_on
from engine.numbers.decimals import with_fewest_places
from gridsettle.operations.audience import Whose, belongs_to
from gridsettle.operations.customers import check_customer
from gridsettle.operations.rights.entries import inventory_of, rows_where
from gridsettle.operations.site import Site
from gridsettle.store.auction_tables import OPENING, RIGHTS
from gridsettle.store.auctions import auctions_of
from gridsettle.store.inputs import StoredShelf
from gridsettle.store.rights_tables import RightEntryRow
from gridsettle.store.tables import ImportRow

TEXT, DAY, MW, MOMENT = pl.String(), pl.Date(), pl.Decimal(38, MW_PLACES), pl.Datetime("us", "UTC")


def table(rows: Iterable[Sequence[Any]], **columns: pl.DataType) -> pl.DataFrame:
    frame = pl.DataFrame([tuple(row) for row in rows], columns, orient="row")
    return frame.with_columns(with_fewest_places(frame[name]) for name, kind in columns.items() if kind == MW)


def standing(site: Site) -> tuple[Holdings, RightsTerms]:
    tariff = site.tariff()
    terms = terms_on(tariff, tariff.timekeeper.day_of(site.clock()))
    return Holdings(tariff, StoredShelf.standing(site.database, site.objects)), terms


def only(site: Site, customer: str | None) -> Whose:
    if customer is None:
        return None
    check_customer(site, standing(site)[0].tariff, customer)
    return (customer,)


def calendar(site: Site, days: Days) -> pl.DataFrame:
    tariff = standing(site)[0].tariff
    with site.database.reading() as session:
        states = {
            (row.market, row.day): "posted" if row.round == OPENING else "cleared"
            for row in auctions_of(session, RIGHTS)
        }
    rows = [
        (its.name, day, its.opens, its.closes, its.runs, *its.sells, its.every, states.get((its.name, day), ""))
        for day in days.each()
        for its in sittings_on(tariff, day)
    ]
    times = dict.fromkeys(("opens_at", "closes_at", "runs_at"), pl.Datetime("us", tariff.local_time.zone.key))
    return table(rows, auction=TEXT, day=DAY, **times, sells_from=DAY, sells_through=DAY, by=TEXT, state=TEXT)


def holdings_on(site: Site, day: date, whose: Whose) -> pl.DataFrame:
    """A row for each right and set of hours in which its figures are the same."""
    holdings, terms = standing(site)
    with site.database.reading() as session:
        inventory = inventory_of(session, holdings, terms, Days(day, day))
    positions = (each for right in inventory.rights for each in inventory.positions(right))
    rows = [row for each in positions if whose is None or each.customer in whose for row in _rows(inventory, each)]
    names = dict.fromkeys(("customer", "right", "kind", "source", "sink", "hours"), TEXT)
    return table(rows, **names, mw=MW, tradable=MW, traded=MW, over_traded=MW).sort(
        "customer", "right", maintain_order=True
    )


def _rows(inventory: Inventory, position: Position) -> Iterator[tuple[Any, ...]]:
    figures, kind = np.stack([position.tradable] * 2 + [0 * position.tradable] * 2), "IWR"
    if position.row:
        rows, traded = inventory.existing[position.right], inventory.traded(position.right)
        left = (inventory.of_rows(rows, "certified") - traded).clip(0)
        over = (traded - inventory.of_rows(rows, "translated")).clip(0)
        figures, kind = np.stack([left, position.tradable, traded, over]), position.row.kind
    for values in dict.fromkeys(map(tuple, figures.T.tolist())):
        if any(values):
            hours = _in_words(inventory.hours, np.flatnonzero(np.equal(figures.T, values).all(axis=1)))
            yield position.customer, position.right, kind, position.source, position.sink, hours, *map(to_mw, values)


def _in_words(hours: Hours, places: Whole) -> str:
    named = {"all": np.ones(len(hours), bool), PEAK: hours.is_peak, OFF_PEAK: ~hours.is_peak}
    for name, mask in named.items():
        if np.array_equal(places, np.flatnonzero(mask)):
            return name
    runs = np.split(places, np.flatnonzero(np.diff(places) > 1) + 1)
    ends = [(hours.show(run[0])[-2:], hours.show(run[-1])[-2:]) for run in runs]
    return " ".join(f"HE{first}" if first == last else f"HE{first}-{last}" for first, last in ends)


def history(site: Site, right: str | None, whose: Whose) -> pl.DataFrame:
    """Every entry of the registry, and every row that has been imported for an existing right."""
    holdings, terms = standing(site)
    shelf = StoredShelf.standing(site.database, site.objects)
    with site.database.reading() as session:
        rows = list(_listed(session, shelf, holdings, terms))
        conditions = [] if right is None else [col(RightEntryRow.right_id) == right]
        conditions += [] if whose is None else [col(RightEntryRow.customer).in_(whose)]
        rows += [
            (
                *(row.recorded_at, row.right_id, row.customer, row.event, row.source, row.sink),
                *(str(row.first_day), str(row.last_day), row.hours, to_mw(row.micro_mw)),
                ", ".join(filter(None, (_counterpart(row), row.reference))),
            )
            for row in rows_where(session, *conditions)
        ]
    texts = "right", "customer", "event", "source", "sink", "first_day", "last_day", "hours"
    found = table(rows, recorded_at=MOMENT, **dict.fromkeys(texts, TEXT), mw=MW, detail=TEXT)
    found = found.filter(belongs_to(whose), belongs_to([right] if right else None, "right"))
    return found.sort("recorded_at", maintain_order=True).with_columns(
        cs.datetime().dt.convert_time_zone(holdings.tariff.local_time.zone.key)
    )


def _counterpart(row: RightEntryRow) -> str:
    lead = "bid" if row.auction_number else "to" if row.micro_mw < 0 else "from"
    return row.counterpart and f"{lead} {row.counterpart}"


def _listed(session: Session, shelf: Shelf, holdings: Holdings, terms: RightsTerms) -> Iterator[tuple[Any, ...]]:
    own = holdings.tariff.lists[terms.lists.existing].id
    received = dict(session.exec(select(ImportRow.number, ImportRow.received_at)).all())
    for piece in shelf(terms.lists.existing, None):
        for row in piece.read().iter_rows(named=True):
            figures = (
                f"{name} {row[name]}"
                for name in ("certified", "translated", "expected", "expected_off_peak")
                if row.get(name)
            )
            detail = ", ".join([*figures, f"{piece.origin.file} row {row['#line']}"])
            names = (row.get(name, "") for name in ("source", "sink", "from", "to"))
            yield received[piece.origin.order], row[own], row.get("customer", ""), "listed", *names, "all", None, detail
