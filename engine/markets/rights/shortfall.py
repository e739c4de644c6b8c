"""What rounding leaves short under path prices, charged to the winners who gain by the trade.

A whole step that is sold, or AFC that is released, is paid for in full though whole steps may not buy all of it, and
each line is rounded to the cent. No choice of awards or of prices can always prevent that, so it is charged back.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

import polars as pl

from engine.markets.rights.fixed import CENT_PLACES, exact
from engine.numbers.decimals import to_decimals
from engine.numbers.exact import Exact
from engine.settlement.pools import share

_CENTS = Fraction(10**CENT_PLACES)

Owner = tuple[str, str]  # "bid" and its id, or "release" and its row


@dataclass(frozen=True, eq=False)
class Covered:
    """The tables, with a column `rounding` that `amount` includes."""

    awards: pl.DataFrame
    releases: pl.DataFrame
    unfunded: frozenset[str]  # offers in a trade whose winners gain less than it is short


@dataclass(frozen=True)
class _Line:
    """A priced award or a paid release. Rows count through the awards, and on through the releases."""

    row: int
    owner: Owner


def uncharged(awards: pl.DataFrame, releases: pl.DataFrame) -> Covered:
    nothing = pl.lit(0, awards.schema["amount"])
    return Covered(awards.with_columns(rounding=nothing), releases.with_columns(rounding=nothing), frozenset())


def covered(awards: pl.DataFrame, releases: pl.DataFrame) -> Covered:
    """Each period's winners make up its shortfall. Periods in which strips won then share what is left."""
    amounts = pl.concat([awards.select("period", "amount"), releases.select("period", "amount")])
    totals = amounts.group_by("period").agg(pl.sum("amount"))
    if not (totals["amount"] < 0).any():
        return uncharged(awards, releases)
    net = dict(zip(totals["period"], _cents(exact(totals["amount"])), strict=True))
    won = awards.with_row_index("row").filter(pl.col("mw") > 0)
    lines, gains = _lines(won, releases.with_row_index("row", len(awards)))
    tied = sorted(set(won.filter(pl.len().over("bid") > 1)["period"]))
    alone = [[period] for period in sorted(net)]
    charges = [0] * len(amounts)
    for periods in (*alone, tied):
        short = -sum(net[period] for period in periods)
        for period, line, cents in _shares(short, periods, lines, gains):
            charges[line.row] += cents
            gains[line.owner] -= cents
            net[period] += cents
    unfunded = [period for period in net if period not in tied and net[period] < 0]
    unfunded += tied if sum(net[period] for period in tied) < 0 else []
    offers = won.filter(pl.col("period").is_in(unfunded), pl.col("price") != 0, side="sell")["bid"]
    rounding = to_decimals(Exact(pl.Series(charges)).scaled(1 / _CENTS), CENT_PLACES)
    return Covered(
        _charged(awards, rounding[: len(awards)]), _charged(releases, rounding[len(awards) :]), frozenset(offers)
    )


def _lines(won: pl.DataFrame, releases: pl.DataFrame) -> tuple[dict[str, list[_Line]], Counter[Owner]]:
    """Each period's lines, and the cents that each owner gains. A release names no price, so it gains all its pay."""
    lines: dict[str, list[_Line]] = defaultdict(list)
    gains: Counter[Owner] = Counter()
    sign = Exact(won["side"].replace_strict({"buy": 1, "sell": -1}, return_dtype=pl.Int64))
    # The part of a cent counts as a whole one, or a trade in which all are at the margin could not find its odd cent.
    gained = _cents(exact(won["mw"]) * exact(won["bid_price"]) * sign - exact(won["amount"]))
    for (row, bid, period, price), cents in zip(won["row", "bid", "period", "price"].rows(), gained, strict=True):
        gains["bid", bid] += cents
        if price:
            lines[period].append(_Line(row, ("bid", bid)))
    for (row, period), cents in zip(releases["row", "period"].rows(), _cents(-exact(releases["amount"])), strict=True):
        gains["release", str(row)] = cents
        lines[period].append(_Line(row, ("release", str(row))))
    return lines, gains


def _shares(
    short: int, periods: Collection[str], lines: dict[str, list[_Line]], gains: Counter[Owner]
) -> Iterator[tuple[str, _Line, int]]:
    """As much of the shortfall as the gains cover, in proportion to them. A strip is charged in one period."""
    if short <= 0:
        return
    payers = {line.owner: (period, line) for period in periods for line in lines[period] if gains[line.owner] > 0}
    if not payers:
        return
    weights = [gains[owner] for owner in payers]
    shares = _pool(min(short, sum(weights)), weights, [" ".join(owner) for owner in payers])
    yield from ((period, line, cents) for (period, line), cents in zip(payers.values(), shares, strict=True))


def _pool(cents: int, weights: Sequence[int], names: Sequence[str]) -> list[int]:
    one_pool = pl.zeros(len(weights), pl.UInt32, eager=True)
    return share(pl.Series([cents]), one_pool, Exact(pl.Series(weights)), pl.Series(names)).to_list()


def _cents(dollars: Exact) -> list[int]:
    """Rounded up."""
    return (-(-dollars.scaled(_CENTS)).floor()).whole_numbers().to_list()


def _charged(table: pl.DataFrame, rounding: pl.Series) -> pl.DataFrame:
    return table.with_columns(amount=pl.col("amount") + rounding, rounding=rounding)
