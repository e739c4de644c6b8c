"""A rights auction on the network and bids that a scenario states, under its tariff's terms."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal

from engine.intake.pieces import Origin, Piece, Shelf
from engine.markets.network.tables import network_of
from engine.markets.reconfiguration.assembly import settings_of
from engine.markets.reconfiguration.outcome import settlement_input
from engine.markets.reconfiguration.terms import terms_on
from engine.markets.results import result_pieces
from engine.markets.rights import afc, run_auction
from engine.markets.rights.fixed import MW_PLACES, fixed
from engine.markets.rights.intake import auction_of
from engine.markets.rights.records import Pricing, in_period
from engine.problems import did_you_mean, refuse
from engine.tariff.model import Tariff
from gridsettle.scenarios.rows import Row, tables_of


class ClearedRights:
    def __init__(
        self, tariff: Tariff, day: date, name: str, stated: Mapping[str, Sequence[Row]], pricing: Pricing | None
    ) -> None:
        self._tariff, self._day, self._name, self._terms = tariff, day, name, terms_on(tariff, day)
        if name not in self._terms.auctions:
            raise refuse(f"there is no {name} auction", hint=did_you_mean(name, self._terms.auctions))
        tables = {own: tables_of(own, rows)[0] for own, rows in stated.items()}
        if "branches" not in tables:
            raise refuse("the auction has no network", hint="Add a step like: Given these branches:")
        network = network_of(tables.pop("branches"))
        settings = settings_of(self._terms, self._terms.auctions[name].day_ahead)
        auction = auction_of(tables, lambda _: network, replace(settings, pricing=pricing or settings.pricing), [])
        self._auction = replace(auction, points=[bus.name for bus in network.buses])
        self.result = run_auction(self._auction)

    def as_input(self, shelf: Shelf) -> list[Piece]:
        tariff, day, result = self._tariff, self._day, self.result
        series = settlement_input(tariff, self._terms, self._name, day, result.awards, result.releases)
        origin = Origin(f"the {self._name} auction", 1)
        return [piece for own, rows in series.items() for piece in result_pieces(tariff, shelf, own, rows, day, origin)]

    def flows(self) -> dict[tuple[str, str], Decimal]:
        """By flowgate and period, if all the stated rights are used in full."""
        found: dict[tuple[str, str], Decimal] = {}
        for capacity in self.result.market.capacities:
            flows = afc.netted(in_period(self._auction.rights, capacity.period), capacity.factors)[0]
            keys = ((gate, capacity.period) for gate in capacity.factors.flowgates)
            found |= dict(zip(keys, fixed(flows, MW_PLACES), strict=True))
        return found
