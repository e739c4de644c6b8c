"""An auction of transmission rights, as the operator or some customers may see it."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import islice

import polars as pl

from engine.local_time import Days
from engine.markets.reconfiguration.assembly import settings_of
from engine.markets.reconfiguration.outcome import recalled
from engine.markets.reconfiguration.terms import Field, RightsTerms, sittings_on, terms_on
from engine.markets.reconfiguration.timetable import Sitting
from engine.problems import refuse
from gridsettle.operations.auctions.records import rules_of
from gridsettle.operations.audience import Whose, belongs_to, without_suggestions
from gridsettle.operations.rights import views
from gridsettle.operations.rights.reports import verdict
from gridsettle.operations.site import Site
from gridsettle.rights_auction import tidied
from gridsettle.store.auction_tables import OPENING, RIGHTS, AuctionRow
from gridsettle.store.auctions import auctions_of, stored_table, stored_tables

LONGEST_CALENDAR = 400  # days
OWNED = ("awards", "rejections", "releases", "retained")
# The stored table behind each of the others, the public table that it is posted as, and the columns that are its keys.
_SHARED = {
    "afc": ("afc", "afc", ("product", "flowgate")),
    "flowgate_prices": ("flowgate_prices", "flowgate_prices", ("product", "flowgate", "direction")),
    "point_prices": ("bus_prices", "point_prices", ("product", "point")),
    "totals": ("revenue", "totals", ("product",)),
}
_POSTED_AS = {"forward": "mw", "reverse": "mw"}


@dataclass(frozen=True, eq=False)
class Why:
    lines: list[str]
    awards: pl.DataFrame
    pricing: pl.DataFrame


class Showing:
    """Of what is no one customer's, a customer sees just the figures that the rules post."""

    def __init__(self, site: Site, sitting: Sitting, row: AuctionRow | None, for_operator: bool) -> None:
        self._site, self.sitting, self.row, self._for_operator = site, sitting, row, for_operator
        self.cleared = bool(row and row.round != OPENING)
        self.state = _state(site, sitting, self.cleared)

    @cached_property
    def tables(self) -> list[str]:
        """Those that can be seen so far."""
        stored = (*OWNED, *_SHARED) if self.cleared else ("afc",) if self.row else ()
        return [name for name in stored if name in OWNED or self._for_operator or self._posted(name)]

    def table(self, name: str, whose: Whose = None) -> pl.DataFrame:
        if not self.row or name not in self.tables:
            raise refuse(f"{self.sitting} has not posted that")
        if name in OWNED:
            rows = tidied(stored_table(self._site.objects, self.row, name).filter(belongs_to(whose)))
            if name == "rejections" and not self._for_operator:
                rows = rows.drop("file", "line").with_columns(without_suggestions("reason"))
            return rows.drop("at_clearing", strict=False)
        stored, _, keys = _SHARED[name]
        rows = tidied(stored_table(self._site.objects, self.row, stored))
        figures = [each for each in rows.columns if each not in keys]
        seen = (
            figures
            if self._for_operator
            else [its for its in figures if _POSTED_AS.get(its, its) in self._posted(name)]
        )
        return rows.select(*keys, *seen).sort(keys)

    def why(self, bid: str, whose: Whose) -> Why | None:
        """None if they made no such bid."""
        if not self.row or not self.cleared:
            return None
        awards = self.table("awards", whose).filter(bid=bid)
        reasons = self.table("rejections", whose).filter(id=bid, kind="bid")["reason"].unique(maintain_order=True)
        lines = [f"{bid} was rejected: {reason.rstrip('.')}." for reason in reasons]
        if awards.is_empty() or awards["status"][0] == "rejected":
            return Why(lines, awards, pl.DataFrame()) if lines else None
        settings = settings_of(self._terms, self._terms.auctions[self.row.market].day_ahead)
        result = recalled(stored_tables(self._site.objects, self.row), settings, bid)
        faulty = [f"Another row for {line}" for line in lines]
        return Why([verdict(result, bid), *faulty], awards, tidied(result.pricing(bid)))

    @cached_property
    def _terms(self) -> RightsTerms:
        return terms_on(rules_of(self._site, self.row) if self.row else self._site.tariff(), self.sitting.day)

    def _posted(self, name: str) -> set[str]:
        columns = (
            parts for each in self._terms.postings if each.of == _SHARED[name][1] for parts in each.columns.values()
        )
        return {part.name for parts in columns for part in parts if isinstance(part, Field)}


def showing(site: Site, auction: str, day: date, for_operator: bool) -> Showing | None:
    """One that was held is as its own rules had it, whatever the calendar says now."""
    with site.database.reading() as session:
        row = next(reversed(auctions_of(session, RIGHTS, auction, day)), None)
    held = sittings_on(rules_of(site, row) if row else site.tariff(), day)
    return next((Showing(site, each, row, for_operator) for each in held if each.name == auction), None)


def calendar(site: Site, days: Days) -> pl.DataFrame:
    if (days.last - days.first).days >= LONGEST_CALENDAR:
        raise refuse(f"the calendar shows at most {LONGEST_CALENDAR} days at a time")
    table, tariff = views.calendar(site, days), site.tariff()
    sittings = [each for day in days.each() for each in sittings_on(tariff, day)]
    states = [_state(site, each, state == "cleared") for each, state in zip(sittings, table["state"], strict=True)]
    titles = pl.Series([each.title for each in sittings], dtype=pl.String)
    return table.with_columns(title=titles, state=pl.Series(states, dtype=pl.String))


def next_of_each_kind(site: Site) -> list[Sitting]:
    """The first that still takes bids, soonest first."""
    tariff, now = site.tariff(), site.clock()
    today, found = tariff.timekeeper.day_of(now), list[Sitting]()
    for timetable in terms_on(tariff, today).auctions.values():
        held = (timetable.sitting(day, tariff.timekeeper) for day in timetable.days_from(today))
        found += islice((each for each in held if now < each.closes), 1)
    return sorted(found, key=lambda each: each.closes)


def _state(site: Site, sitting: Sitting, cleared: bool) -> str:
    now = site.clock()
    return "cleared" if cleared else "closed" if now >= sitting.closes else "open" if now >= sitting.opens else "coming"
