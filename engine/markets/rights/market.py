"""An auction made ready to clear: its bids validated, and each period's PUFs and AFC worked out."""

from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl

from engine.markets.network.factors import Factors, utilization_factors
from engine.markets.network.soundness import points_of
from engine.markets.rights.capacity import Capacity, capacity_of
from engine.markets.rights.fixed import FACTOR_PLACES, MW_PLACES, fixed
from engine.markets.rights.records import Auction, Settings, in_period
from engine.markets.rights.soundness import check_auction
from engine.markets.rights.validation import validated
from engine.problems import did_you_mean, refuse


@dataclass(frozen=True, eq=False)
class Market:
    """What can be posted, and told to bidders, before the auction clears."""

    settings: Settings
    capacities: tuple[Capacity, ...]  # in order of period label
    bids: pl.DataFrame  # as `validated` gives them, with the positions `source_at` and `sink_at` among the points

    def afc(self) -> pl.DataFrame:
        """`flowgate, period, forward, reverse`, before the auction and before any release."""
        return pl.concat(
            pl.DataFrame({"flowgate": each.factors.flowgates}).with_columns(
                period=pl.lit(each.period), forward=fixed(each.afc[0], MW_PLACES), reverse=fixed(each.afc[1], MW_PLACES)
            )
            for each in self.capacities
        )

    def pufs(self, period: str) -> pl.DataFrame:
        """`flowgate, period, point, puf`. It is given a period at a time, since it can have millions of rows."""
        factors = self.capacity(period).factors
        gate, point = np.indices(factors.values.T.shape).reshape(2, -1)
        return pl.DataFrame({"flowgate": pl.Series(factors.flowgates)[gate]}).with_columns(
            period=pl.lit(period),
            point=pl.Series(factors.points, dtype=pl.String)[point],
            puf=fixed(factors.values.T.ravel(), FACTOR_PLACES),
        )

    def rejections(self) -> pl.DataFrame:
        """`id, kind, customer, reason`, where the kind is `bid` or `retained right`."""
        bids = self.bids.drop_nulls("reason").group_by("bid").agg(pl.col("customer", "reason").min())
        rows = [(bid, "bid", customer, reason) for bid, customer, reason in bids.iter_rows()]
        for each in self.capacities:
            rows += [(right.name, "retained right", right.customer, reason) for right, reason in each.rejected]
        schema = dict.fromkeys(("id", "kind", "customer", "reason"), pl.String)
        return pl.DataFrame(rows, schema=schema, orient="row").unique().sort("kind", "id", "reason")

    def capacity(self, period: str) -> Capacity:
        by_label = {each.period: each for each in self.capacities}
        if period not in by_label:
            raise refuse(f"period {period} is not in this auction", hint=did_you_mean(period, by_label))
        return by_label[period]


def prepare(auction: Auction) -> Market:
    """Raises a Refusal for a fault in the networks, flowgates, rights or settings. It needs no bids."""
    check_auction(auction)
    periods = sorted(auction.periods, key=lambda period: period.label)
    known = {period.label: points_of(period.network, auction.hubs) for period in periods}
    bids = validated(auction, known)
    in_use = _points_in_use(auction, bids.filter(pl.col("reason").is_null()))
    # A point that no period knows is passed on, to be refused by name.
    nowhere = set(auction.points).difference(*known.values())
    base_cases: dict[Hashable, Factors] = {}
    capacities = []
    for period in periods:
        gates = in_period(auction.flowgates, period.label)
        key = id(period.network), frozenset(period.outages), *((g.name, g.branches, g.contingency) for g in gates)
        if key not in base_cases:
            points = sorted(in_use.intersection(known[period.label]) | nowhere)
            base_cases[key] = utilization_factors(
                period.network, gates, points, hubs=auction.hubs, outages=period.outages
            )
        capacities.append(capacity_of(auction, period.label, base_cases[key], known[period.label]))
    return Market(auction.settings, tuple(capacities), _located(bids, capacities))


def _points_in_use(auction: Auction, bids: pl.DataFrame) -> set[str]:
    flexible = [each.held for each in auction.flexibility]
    flexible += [each.retained for each in auction.flexibility if each.retained and each.retained != "operator"]
    return {
        *bids["source"].unique(),
        *bids["sink"].unique(),
        *(end for right in auction.rights for end in (right.source, right.sink)),
        *(each.point for envelope in flexible for each in envelope.ranges),
        *(hub.name for hub in auction.hubs),
        *auction.points,
    }


def _located(bids: pl.DataFrame, capacities: Sequence[Capacity]) -> pl.DataFrame:
    def positions(points: Collection[str], stage: int) -> pl.DataFrame:
        table = pl.DataFrame({"point": list(points)}, schema={"point": pl.String})
        return table.with_row_index("at").with_columns(stage=pl.lit(stage, pl.UInt32))

    places = pl.concat(positions(each.factors.points, stage) for stage, each in enumerate(capacities))
    for end in ("source", "sink"):
        named = places.rename({"point": end, "at": f"{end}_at"})
        bids = bids.join(named, on=["stage", end], how="left", maintain_order="left")
    return bids
