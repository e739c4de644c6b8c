"""One auction, put together from the registry, the base cases and what customers handed in."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np
import polars as pl

from engine.evaluation.evaluator import Evaluator
from engine.markets.reconfiguration import participants
from engine.markets.reconfiguration.base_cases import Filed, Grid, grid_for
from engine.markets.reconfiguration.hours import Hours, Products, Whole
from engine.markets.reconfiguration.inventory import Entry, Inventory, existing_rights, rows_of, to_units
from engine.markets.reconfiguration.submissions import REJECTIONS, Retained, Retentions, bids_for, retentions_for
from engine.markets.reconfiguration.subscriptions import FLEXIBLE, Subscriptions, for_sale
from engine.markets.reconfiguration.terms import RightsTerms, terms_on
from engine.markets.reconfiguration.timetable import Sitting
from engine.markets.rights.fixed import exact
from engine.markets.rights.intake import NO_BIDS
from engine.markets.rights.records import BID_NUMBERS, BID_TEXTS, Auction, Settings
from engine.markets.rights.validation import validated
from engine.numbers.exact import Exact


@dataclass(frozen=True, eq=False)
class Assembled:
    auction: Auction
    bids: pl.DataFrame  # a row for each, as `Bids.rows`
    retentions: Retentions
    rejections: pl.DataFrame  # as REJECTIONS: what never reaches the auction


def settings_of(terms: RightsTerms, day_ahead: bool) -> Settings:
    return Settings(terms.step, terms.price_places, terms.pricing, day_ahead, terms.price_cap, terms.holding_cap)


class Assembly:
    def __init__(
        self, sitting: Sitting, evaluator: Evaluator, entries: Sequence[Entry], filed: Sequence[Filed]
    ) -> None:
        self.sitting, self._evaluator = sitting, evaluator
        self.terms = terms = terms_on(evaluator.tariff, sitting.day)
        self.products = Products(Hours(evaluator.tariff.local_time, terms.peak, sitting.sells), sitting.every)
        self.grid: Grid = grid_for(sitting, self.products, filed)
        existing = existing_rights(evaluator.holdings.whole_list(terms.lists.existing))
        self.inventory = Inventory(self.products.hours, existing, entries)

    def before_bids(self) -> Auction:
        """What AFC and PUFs are posted from."""
        return self._auction({}, {})

    def with_bids(self, available_cents: Mapping[str, int]) -> Assembled:
        """`available_cents` is the credit that each customer has left."""
        sitting, holdings, lists = self.sitting, self._evaluator.holdings, self.terms.lists
        barred = participants.barred(self.terms, self._evaluator, sitting.day)
        given = bids_for(sitting, self.products, holdings, lists.bids)
        sellable = for_sale(set(given.rows.filter(side="sell")["right"]), self.inventory, self.products)
        paths = {(each.name, each.customer): (each.source, each.sink) for each in sellable}
        bids, rejected = _with_paths(given.rows, paths), {}
        for bid, customer, side, right, reason in bids.select("bid", "customer", "side", "right", "reason").iter_rows():
            if side == "sell" and right and (right, customer) not in paths:
                reason = reason or f"{customer} holds no right {right} in any product of this auction"
            if reason := participants.why_barred(barred, customer, sitting.day) or reason:
                rejected[bid] = reason
        rows = bids.rename({"products": "period"}).explode("period").select(*BID_TEXTS, *BID_NUMBERS)
        rows = rows.with_columns(pl.col("period").replace("", _NO_PRODUCT))
        # Which offers are valid decides what leaves the existing rights, so they are validated before AFC is known.
        settings = replace(settings_of(self.terms, sitting.day_ahead), holding_cap_mw=None)
        trial = validated(Auction(self.grid.periods, (), sellable, rows, settings, rejected=rejected), self.grid.points)
        rejected = dict(trial.drop_nulls("reason").select("bid", "reason").iter_rows())
        valid = trial.filter(pl.col("reason").is_null())
        rejected |= participants.beyond_credit(_exposures(valid), available_cents)
        valid = valid.filter(~pl.col("bid").is_in(list(rejected)))

        retentions = retentions_for(sitting, self.products, holdings, lists.retained)
        stated = {
            customer: participants.why_barred(barred, customer, sitting.day) for _, customer in retentions.by_holder
        }
        allowed = {key: its for key, its in retentions.by_holder.items() if not stated[key[1]]}
        auction = self._auction(self._offered(valid), allowed)
        rejections = pl.concat([given.unread, retentions.unread, _unheard(retentions, auction, stated)])
        return Assembled(replace(auction, bids=rows, rejected=rejected), bids, retentions, rejections)

    def _auction(
        self, offered: Mapping[str, Whole], retained: Mapping[tuple[str, str], Mapping[str, Retained]]
    ) -> Auction:
        grid, day_ahead = self.grid, self.sitting.day_ahead
        ranges = list(rows_of(self._evaluator.holdings.whole_list(self.terms.lists.flexibility))) if day_ahead else []
        held = Subscriptions(self.inventory, self.products, offered, ranges, retained)
        settings = settings_of(self.terms, day_ahead)
        return Auction(
            grid.periods,
            grid.flowgates,
            held.rights,
            NO_BIDS,
            settings,
            held.flexibility,
            grid.hubs,
            grid.all_points,
        )

    def _offered(self, valid: pl.DataFrame) -> dict[str, Whole]:
        offered: dict[str, Whole] = {}
        place = {label: number for number, label in enumerate(self.products.labels)}
        for right, label, mw in valid.filter(side="sell").group_by("right", "period").agg(pl.sum("mw")).iter_rows():
            offered.setdefault(right, np.zeros(len(place), np.int64))[place[label]] = to_units(mw)
        return offered


_NO_PRODUCT = "none"  # of a bid whose days and hours make up no product


def _with_paths(bids: pl.DataFrame, paths: Mapping[tuple[str, str], tuple[str, str]]) -> pl.DataFrame:
    """A sale need not repeat its right's source and sink."""
    names = "right", "customer", "own_source", "own_sink"
    known = pl.DataFrame([(*key, *path) for key, path in paths.items()], dict.fromkeys(names, pl.String), orient="row")
    filled = (pl.coalesce(pl.col(end).replace("", None), f"own_{end}", pl.lit("")) for end in ("source", "sink"))
    return bids.join(known, on=names[:2], how="left", maintain_order="left").with_columns(filled).drop(names[2:])


def _exposures(valid: pl.DataFrame) -> pl.DataFrame:
    """The most that each bid could cost, in cents rounded up. A seller pays only at a price below zero."""
    sign = Exact(valid["side"].replace_strict({"buy": 1, "sell": -1}, return_dtype=pl.Int64))
    cents = -(-(exact(valid["mw"]) * exact(valid["price"]) * sign).scaled(Fraction(100))).floor()
    rows = valid.select("bid", "customer", cents=cents.numerator.cast(pl.Int128))
    return rows.filter(pl.col("cents") > 0).group_by("bid", "customer").agg(pl.sum("cents"))


def _unheard(retentions: Retentions, auction: Auction, barred: Mapping[str, str | None]) -> pl.DataFrame:
    """The retained rights that met no flexible right of their customer's."""
    heard = {(each.name.removesuffix(FLEXIBLE), each.customer, each.period) for each in auction.flexibility}
    rows = []
    for (right, customer), stated in retentions.by_holder.items():
        missed = [label for label in stated if (right, customer, label) not in heard]
        if why := barred[customer] or (missed and f"{customer} holds no flexible right {right} in {missed[0]}"):
            rows.append((right, "retained right", customer, why, *retentions.places[right, customer]))
    return pl.DataFrame(rows, REJECTIONS, orient="row")
