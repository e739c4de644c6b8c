"""Why each offer won or lost. A reason names only public figures and those of the offer's own seller."""

from collections.abc import Collection

import polars as pl

from engine.markets.auction import CELL
from engine.numbers.decimals import without_zeros

_KEY = (*CELL, "product")
_SELLER = ("seller", "t")


def with_reasons(offers: pl.DataFrame, needs: pl.DataFrame, hidden: Collection[str] = ()) -> pl.DataFrame:
    """Adds `outcome` and `reason`. An offer that loses with capacity to spare is never below its product's price.

    `hidden` has `clearing_price` or `need` if that figure must not be named.
    """
    rows = offers.join(needs.select(*_KEY, "need", "awarded"), on=_KEY, how="left", maintain_order="left")
    award, size, price, paid = pl.col("award"), pl.col("size"), pl.col("price"), pl.col("clearing_price")
    shown = {name: without_zeros(pl.col(name)) for name in ("award", "price", "clearing_price", "capacity", "need")}
    rejected, won = pl.col("rejection").is_not_null(), award > 0
    used = pl.when(won).then(pl.format("{} MW of {} in {}", shown["award"], "product", "offer"))
    rows = rows.with_columns(
        used.str.join(", ").over(_SELLER).alias("#uses"),
        (award.sum().over(_SELLER) == pl.col("capacity")).alias("#full"),
        ((price == paid) & won).sum().over(_KEY).alias("#tied"),
    )
    below = pl.format("it is below the price of {} USD/MWh", shown["clearing_price"])
    above = pl.format(
        "it asks more than any winner of this product, whose price is {} USD/MWh", shown["clearing_price"]
    )
    replaced = pl.format("another product met the need for {} MW at less cost", shown["need"])
    if "clearing_price" in hidden:
        below, above = (
            pl.lit("it asks less than the dearest winner"),
            pl.lit("it asks more than any winner of this product"),
        )
    if "need" in hidden:
        replaced = pl.lit("another product met the need at less cost")
    cases = [
        (rejected, pl.col("rejection")),
        (size == 0, pl.lit("it offers nothing, or less than the least step of an award")),
        (pl.col("capacity") == 0, pl.format("{} has no capacity to offer then", "seller")),
        (
            (award == size) & (price == paid),
            pl.format("it is the dearest that was needed, and sets the price of {} USD/MWh", shown["price"]),
        ),
        (award == size, below),
        (
            pl.col("#full"),
            pl.format(
                "all {} MW that {} can provide is taken, where it lowers the total cost most: {}",
                shown["capacity"],
                "seller",
                "#uses",
            ),
        ),
        (
            (price == paid) & (pl.col("#tied") > won),
            pl.format("it ties at the price of {} USD/MWh, and equal offers share pro rata", shown["price"]),
        ),
        (price == paid, pl.format("it sets the price of {} USD/MWh, and no more was needed", shown["price"])),
        (paid.is_not_null(), above),
        (pl.col("need") > 0, replaced),
        (pl.lit(True), pl.format("no {} is required in {} then", "product", "region")),
    ]
    outcomes = [(rejected, "rejected"), (~won, "lost"), (award < size, "partly won"), (won, "won")]
    return rows.select(
        *offers.drop("rejection").columns,
        outcome=pl.coalesce(pl.when(condition).then(pl.lit(word)) for condition, word in outcomes),
        reason=pl.coalesce(pl.when(condition).then(reason) for condition, reason in cases),
    )
