"""A whole auction from its tables of text, wherever they came from."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace

import polars as pl

from engine.intake.pieces import Table
from engine.markets.network.flowgates import rated_flowgates, with_contingencies
from engine.markets.network.records import Flowgate, Network
from engine.markets.network.rows import Row, each_of, rows_of
from engine.markets.network.tables import flowgates_of, hubs_of
from engine.markets.rights.long_tables import bids_of
from engine.markets.rights.records import BID_NUMBERS, BID_TEXTS, Auction, Period, Settings
from engine.markets.rights.tables import flexibility_of, rights_of
from engine.problems import all_of, did_you_mean, refuse

TABLES = ("bids", "rights", "flowgates", "flexibility", "hubs", "periods", "outages", "contingencies")

NO_BIDS = pl.DataFrame(schema={**dict.fromkeys(BID_TEXTS, pl.String), **dict.fromkeys(BID_NUMBERS, pl.Decimal(38, 0))})


def auction_of(
    tables: Mapping[str, Table], network: Callable[[Row | None], Network], settings: Settings, notices: list[str]
) -> Auction:
    """`tables` are by the names of TABLES, and any may be absent.

    `network` gives the base case that a row of `periods` names in its column `network`, or for None the usual one.
    """

    def read(name: str, parse: Callable[[Table, list[str]], object], absent: object = ()) -> Callable[[], object]:
        return lambda: parse(tables[name], notices) if name in tables else absent

    (bids, rejected), rights, flowgates, flexibility, hubs, listed, outages, contingencies = all_of(
        read("bids", bids_of, (NO_BIDS, {})),
        read("rights", rights_of),
        read("flowgates", flowgates_of),
        read("flexibility", flexibility_of),
        read("hubs", hubs_of),
        read("periods", lambda table, notices: rows_of(table, ("period",), ("network",), notices)),
        read("outages", lambda table, notices: rows_of(table, ("branch",), ("period",), notices)),
        read("contingencies", lambda table, notices: rows_of(table, ("branch",), (), notices)),
    )
    if listed:
        cases = each_of(listed, lambda row: (row.text("period"), network(row if row.optional("network") else None)))
    else:
        named = {each.period for each in (*rights, *flowgates, *flexibility)}
        named |= {row.optional("period") for row in outages}
        labels = _labels(named, bids, flowgates, notices)
        cases = tuple((label, network(None)) for label in labels or [""])
    each_of(outages, lambda row: _check_branch(row, cases))
    lost = each_of(contingencies, lambda row: _check_branch(row, cases))
    periods = [
        Period(label, case, tuple(sorted({row.text("branch") for row in outages if _is_in(row, label)})))
        for label, case in cases
    ]
    gates = with_contingencies(flowgates if "flowgates" in tables else _rated(periods), lost)
    return Auction(periods, gates, rights, bids, settings, flexibility, hubs, rejected=rejected)


def _labels(
    named: Collection[str | None], bids: pl.DataFrame, flowgates: Sequence[Flowgate], notices: list[str]
) -> list[str]:
    """The periods that the operator's tables name, and those of the bids that have flowgates to limit them."""
    own = set(filter(None, named))
    if flowgates and all(gate.period for gate in flowgates):
        return sorted(own)
    others = set(bids["period"].drop_nulls()) - own
    for label in sorted(others) if own else ():
        notices.append(
            f"only bids name the period {label}, so no right, flowgate or outage with a period counts in it. "
            "If it is a slip, list the periods in periods.csv."
        )
    return sorted(own | others)


def _is_in(row: Row, label: str) -> bool:
    return row.optional("period") in (None, label)


def _check_branch(row: Row, cases: Sequence[tuple[str, Network]]) -> str:
    name, networks = row.text("branch"), [network for label, network in cases if _is_in(row, label)]
    if not networks:
        period = row.text("period")
        raise refuse(f"period {period} is not in this auction", row.place, did_you_mean(period, dict(cases)))
    for network in networks:
        if name not in (known := [branch.name for branch in network.branches]):
            raise refuse(f"the network has no branch {name}", row.place, did_you_mean(name, known))
    return name


def _rated(periods: Sequence[Period]) -> Sequence[Flowgate]:
    if all(period.network is periods[0].network for period in periods):
        return rated_flowgates(periods[0].network)
    return [replace(gate, period=period.label) for period in periods for gate in rated_flowgates(period.network)]
