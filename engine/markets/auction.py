"""Clearing one day of a market from its rules and input."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from fractions import Fraction

import numpy as np
import polars as pl

from engine.evaluation.blame import require
from engine.evaluation.evaluator import Evaluator
from engine.evaluation.frame import Frame
from engine.formula.nodes import Node, Reading
from engine.formula.types import CUSTOMER
from engine.intake.faults import MOST_OF_A_KIND
from engine.local_time import Days, LocalTime
from engine.markets.capacity import Book, clear
from engine.markets.flows import MOST_UNITS
from engine.markets.offers import Offers, screen, unreadable
from engine.markets.rules import PLACES, Result, Terms
from engine.numbers.decimals import show_number, to_decimals, with_fewest_places, without_zeros
from engine.numbers.exact import Exact
from engine.problems import refuse

CELL = ("region", "t")
_MW = ("size", "capacity", "award", "need", "offered", "awarded", "shortfall", "obligation", "gap")
_PRICES = ("price", "clearing_price")


@dataclass(frozen=True, eq=False)
class Cleared:
    """MW and prices are Decimal, and `t` is an interval's start."""

    offers: pl.DataFrame  # every row handed in, with its `award` and `clearing_price`, or its `rejection`
    needs: pl.DataFrame  # by region, t and product: need, offered, awarded, shortfall, clearing_price
    calls: pl.DataFrame  # by customer too, where there is a shortfall: obligation, and the gap that its offers leave
    series: dict[str, pl.DataFrame]  # each of the results, as a plain table
    asked: bool  # whether any requirement was given, or followed from the input

    @classmethod
    def stack(cls, days: Sequence["Cleared"]) -> "Cleared":
        names = dict.fromkeys(name for day in days for name in day.series)
        series = {
            name: pl.concat((day.series[name] for day in days if name in day.series), how="vertical_relaxed")
            for name in names
        }
        offers, needs, calls = (pl.concat(day.tables[name] for day in days) for name in days[0].tables)
        return cls(offers, needs, calls, series, any(day.asked for day in days))

    @property
    def tables(self) -> dict[str, pl.DataFrame]:
        return {"offers": self.offers, "needs": self.needs, "calls": self.calls}

    @property
    def is_short(self) -> bool:
        return bool((self.needs["shortfall"] > 0).any())

    def check_for_needs(self, what: str) -> None:
        """An auction for nothing is a file that never came."""
        if not self.asked:
            raise refuse(
                f"nothing is required for {what}", hint="Give the requirements, or the input that they follow from."
            )

    def notices(self, local_time: LocalTime) -> tuple[str, ...]:
        rejected = (
            self.offers.drop_nulls("rejection").unique(["offer", "file", "line", "rejection"]).sort("file", "line")
        )
        rejected = rejected.with_columns(pl.col("offer").replace("", "(blank)"))
        short = self.needs.filter(pl.col("shortfall") > 0).with_columns(without_zeros(pl.col("shortfall")))
        idle = self.needs.group_by(CELL).agg(pl.sum("need")).filter(pl.col("need") == 0).sort(CELL)
        kinds = (
            (rejected, "{file}:{line}: offer {offer} is rejected: {rejection}", "offers are rejected"),
            (short, "Offers fall {shortfall} MW short of {product} in {region} at {when}.", "requirements are not met"),
            (idle, "There are offers, but no requirement, in {region} at {when}.", "have offers and no requirement"),
        )
        found = []
        for rows, line, more in kinds:
            shown = rows.head(MOST_OF_A_KIND).rows(named=True)
            found += [line.format(**row, when=local_time.show(row["t"] or 0)) for row in shown]
            found += [f"{len(rows) - len(shown):,} more {more}."] * (len(rows) > len(shown))
        return tuple(found)


def clear_day(
    terms: Terms, evaluator: Evaluator, day: date, called: pl.DataFrame | None = None, starts: pl.Series | None = None
) -> Cleared:
    """`starts` holds the intervals to clear, if that is not all of them."""
    offers = screen(terms, evaluator, day, called, starts)
    taking_part = offers.rows.with_row_index("#").filter(pl.col("rejection").is_null())
    needs = _needs(terms, terms.requirement, evaluator, day, {})
    needs = needs if starts is None else needs.filter(pl.col("t").is_in(starts.implode()))
    taking_part, needs = _awarded(terms, taking_part, needs, CELL)
    won, key = pl.col("award") > 0, [*CELL, "product"]
    by_seller = taking_part.group_by(*key, "seller").agg(
        offered=pl.min_horizontal(pl.sum("size"), pl.first("capacity")),
        awarded=pl.sum("award"),
        clearing_price=pl.when(won).then("price").max(),
    )
    totals = by_seller.group_by(key).agg(pl.sum("offered", "awarded"), pl.max("clearing_price"))
    needs = needs.join(totals, on=key, how="left").with_columns(pl.col("offered", "awarded").fill_null(0))
    needs = needs.filter((pl.col("need") > 0) | (pl.col("offered") > 0)).sort(key)
    taking_part = taking_part.join(totals.select(*key, "clearing_price"), on=key, maintain_order="left")
    others = [offers.rows.drop_nulls("rejection"), unreadable(terms, evaluator, day)]
    everyone = pl.concat([taking_part.drop("#"), *others], how="diagonal").with_columns(pl.col("award").fill_null(0))
    series = evaluator.tariff.inputs[terms.requirement.name] if isinstance(terms.requirement, Reading) else None
    given = bool(series and evaluator.holdings.has_arrived(series, Days(day, day)))
    return Cleared(
        _in_decimals(everyone.sort("offer", "rejection", "file", "line", "t"), terms),
        _in_decimals(needs, terms),
        _in_decimals(_calls(terms, evaluator, day, taking_part, needs), terms),
        {each.series.name: _series(each, terms, evaluator, offers, taking_part, needs) for each in terms.results},
        given or bool(needs["need"].sum()),
    )


def _needs(terms: Terms, node: Node, evaluator: Evaluator, day: date, more: dict[str, str]) -> pl.DataFrame:
    """Rounded up to the step, so that what is bought is never less than is needed."""
    roles = {**more, "region": terms.dimensions["region"], "product": terms.dimensions["product"]}
    keys = evaluator.domain.frame(node, list(roles.values()), Days(day, day))
    frame = Frame.over(keys.local_time, keys.days, terms.grain, keys.rows)
    steps = -(-require(evaluator, node, frame).numbers.scaled(1 / terms.step)).floor()
    need = steps.numerator.cast(pl.Int64, strict=False)
    if len(faulty := (~need.is_between(0, MOST_UNITS).fill_null(False)).arg_true()):
        where = frame.describe(faulty[0], list(roles.values()), terms.grain)
        raise refuse(f"{node.text} {where} is not between 0 and {show_number(MOST_UNITS * terms.step)} MW")
    return frame.rows.select(
        *(pl.col(name).cast(pl.String).alias(role) for role, name in roles.items()), "t", need=need
    )


def _awarded(
    terms: Terms, offers: pl.DataFrame, needs: pl.DataFrame, cell: tuple[str, ...]
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The offers with their `award`, and every product in every cell with its `need` and `shortfall`."""
    products = list(terms.meets)
    cells = pl.concat([needs.select(cell), offers.select(cell)]).unique().sort(cell).with_row_index("#cell")
    grid = cells.join(pl.DataFrame({"product": products}), how="cross", maintain_order="left_right")
    grid = grid.join(needs, on=[*cell, "product"], how="left", maintain_order="left").fill_null(0)
    placed = offers.join(cells, on=cell, maintain_order="left")
    sellers = placed.select("seller", "t", "#cell", "capacity").unique().sort("#cell", "seller").with_row_index("#s")
    if len(split := sellers.filter(pl.struct("seller", "t").is_duplicated())):
        raise refuse(f"{split['seller'][0]} offers in two regions at once, so its capacity cannot be kept to")
    placed = placed.join(sellers.select("seller", "t", "#s"), on=["seller", "t"], maintain_order="left")
    product = placed["product"].replace_strict(products, range(len(products)), return_dtype=pl.Int64)
    columns = (
        placed["#s"],
        product,
        placed["size"],
        placed["price"],
        sellers["#cell"],
        sellers["capacity"],
        grid["need"],
    )
    seller, offered, size, price, home, capacity, need = (each.to_numpy().astype(np.int64) for each in columns)
    price //= max(np.gcd.reduce(price), 1)  # the solver is quicker on small costs
    meets = [[products.index(each) for each in met] for met in terms.meets.values()]
    awards, short = clear(Book(seller, offered, size, price, home, capacity, need.reshape(-1, len(products)), meets))
    return offers.with_columns(award=pl.Series(awards)), grid.drop("#cell").with_columns(shortfall=short.ravel())


def _calls(terms: Terms, evaluator: Evaluator, day: date, offers: pl.DataFrame, needs: pl.DataFrame) -> pl.DataFrame:
    """Each customer's own offers are cleared against its own obligation, so shared capacity counts once here too."""
    short = needs.filter(pl.col("shortfall") > 0).select(CELL).unique()
    if terms.obligation is None or short.is_empty():
        owed = needs.clear().select(pl.lit("").alias(CUSTOMER), *CELL, "product", "need", "shortfall")
    else:
        owed = _needs(terms, terms.obligation, evaluator, day, {CUSTOMER: CUSTOMER}).join(short, on=CELL)
        owed = _awarded(terms, offers.join(short, on=CELL, maintain_order="left"), owed, (CUSTOMER, *CELL))[1]
    calls = owed.select(CUSTOMER, *CELL, "product", obligation="need", gap="shortfall")
    return calls.filter(pl.col("gap") > 0).sort(CUSTOMER, *CELL, "product")


def _in_decimals(table: pl.DataFrame, terms: Terms) -> pl.DataFrame:
    sizes = {**dict.fromkeys(_MW, terms.step), **dict.fromkeys(_PRICES, Fraction(1, 10**PLACES))}
    return table.with_columns(
        to_decimals(Exact(table[name]).scaled(size), PLACES).alias(name)
        for name, size in sizes.items()
        if name in table
    )


def _series(
    result: Result, terms: Terms, evaluator: Evaluator, offers: Offers, awarded: pl.DataFrame, needs: pl.DataFrame
) -> pl.DataFrame:
    if result.of in ("awards", "offers"):
        chosen = require(evaluator, result.where, offers.frame.take(awarded["#"])).series
        size = pl.sum("award") if result.of == "awards" else pl.min_horizontal(pl.sum("size"), pl.first("capacity"))
        rows = awarded.filter(chosen).group_by("seller", "product", "t").agg(value=size).filter(pl.col("value") > 0)
    else:
        column = {"prices": "clearing_price", "requirements": "need", "shortfalls": "shortfall"}[result.of]
        rows = needs.select(*CELL, "product", value=column).drop_nulls()
    own, local_time = result.series.type, evaluator.tariff.local_time
    roles = {name: role for role, name in terms.dimensions.items()}
    rows = rows.select(*(pl.col(roles[name]).alias(name) for name in own.dimensions), "t", "value")
    rows = rows.sort("t", *own.dimensions)
    unit = (Fraction(1, 10**PLACES) if result.of == "prices" else terms.step) / own.unit.size
    return rows.select(
        *own.dimensions,
        interval_start=local_time.moments(rows["t"]).dt.to_string("%Y-%m-%dT%H:%M%:z"),
        value=with_fewest_places(to_decimals(Exact(rows["value"]).scaled(unit), 3 * PLACES)),
    )
