"""The schedules, bids and offers that one import would have added or changed, had it come before the close."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import date

import polars as pl

from engine.grains import HOUR
from engine.intake.holdings import Holdings
from engine.intake.pieces import Piece, Shelf
from engine.markets import offers
from engine.markets.dispatch import blocks
from engine.markets.dispatch.admission import handed_in
from engine.markets.dispatch.terms import Redispatch, StageTerms
from engine.markets.dispatch.timing import Closed, whole_day
from engine.metering.metered import Metered
from engine.tariff.model import Input, Tariff

_KEYS = {"customer": pl.String(), "id": pl.String(), "t": pl.Int64()}
_TERMS = ("kind", "source", "sink", "size", "price", "firm", *blocks.FLAGS, "group")


def left_out(
    terms: StageTerms, tariff: Tariff, day: date, shelf: Shelf, received: Mapping[int, int], number: int
) -> pl.DataFrame:
    """Their customers, ids and hours. A row that is for another stage, or that changes nothing, is not among them."""
    timely = Closed(terms, Metered(Holdings(tariff, shelf)), day, shelf, received)

    def own(table: str, its: date | None) -> list[Piece]:
        return [piece for piece in shelf(table, its) if piece.origin.order == number]

    def with_it(table: str, its: date | None) -> list[Piece]:
        others = [piece for piece in timely(table, its) if piece.origin.order != number]
        return sorted([*others, *own(table, its)], key=lambda piece: piece.origin.order)

    if number not in timely.late_imports:
        return pl.DataFrame(schema=_KEYS)
    named = _named(tariff, [piece for table in terms.takes for piece in own(table, day)])
    before, after = (_submitted(terms, Metered(Holdings(tariff, each)), day, named) for each in (timely, with_it))
    both = (pl.concat(pair) for pair in zip(before, after, strict=True))
    changed = pl.concat([pl.DataFrame(schema=_KEYS), *(rows.filter(rows.is_unique()).select(*_KEYS) for rows in both)])
    hours = changed.drop_nulls("customer").with_columns(pl.col("t") - pl.col("t") % HOUR.seconds)
    return hours.unique().sort(*_KEYS)


def _named(tariff: Tariff, pieces: Sequence[Piece]) -> dict[str, set[str]]:
    """The members that the pieces have rows for, by dimension."""
    found: dict[str, set[str]] = {}
    for piece in pieces:
        rows, listed = piece.read(), tariff.lists.get(piece.table)
        for name in [listed.id] if listed else tariff.inputs[piece.table].type.dimensions:
            found.setdefault(name, set()).update(rows[name].unique())
    return found


def _submitted(
    terms: StageTerms, evaluator: Metered, day: date, named: Mapping[str, Collection[str]]
) -> Iterator[pl.DataFrame]:
    for each in terms.admits:
        if isinstance(each.of, Input) and each.of.name in terms.takes:
            yield handed_in(each, each.of, evaluator, whole_day(evaluator, day, terms.grain)).select(*_KEYS, "value")
    if isinstance(terms.work, Redispatch):
        for kind in terms.work.blocks:
            if kind.customer and kind.dimension in named:
                rows = blocks.screen(kind, evaluator, whole_day(evaluator, day, terms.grain), ()).rows
                yield rows.filter(pl.col("id").is_in(list(named[kind.dimension]))).select(*_KEYS, *_TERMS)
    elif (market := terms.work.required_on(day).rule).offers.id in named:
        rows = offers.screen(market, evaluator, day, None).rows.rename({"offer": "id"})
        yield rows.filter(pl.col("id").is_in(list(named[market.offers.id]))).select(*_KEYS, "product", "size", "price")
