"""Setting the lines of two statements of one day side by side, as finely as both allow."""

import polars as pl

_CHARGE = ("customer", "charge_type")
_KEY = (*_CHARGE, "key_item")


def matched(theirs: pl.DataFrame, ours: pl.DataFrame) -> pl.DataFrame:
    """A row for each customer, charge type, item and stretch of time that can be compared.

    `theirs` is a `TheirStatement`'s rows, and `ours` has the same columns, with `part` and without `line`, `bill` and
    `run`. Where their rows of a charge name no item or no time, ours are summed over these. Intervals that overlap are
    summed too, so that their hour meets our twelve five-minute lines.

    `start` and `end` are null for a whole day's total. The columns `our_*` are those of our largest line.
    """
    detail = theirs.group_by(_CHARGE).agg(
        itemized=(pl.col("item") != "").any(), timed=pl.col("start").is_not_null().any()
    )
    both = pl.concat([theirs.with_columns(is_theirs=True), ours.with_columns(is_theirs=False)], how="diagonal_relaxed")
    # A charge that they lack altogether is as detailed as the rest of their statement.
    both = both.join(detail, on=_CHARGE, how="left").with_columns(
        pl.col(name).fill_null(bool(detail[name].any())) for name in ("itemized", "timed")
    )
    both = both.with_columns(
        key_item=pl.when("itemized").then("item").otherwise(pl.lit("")),
        since=pl.when("timed").then("start").otherwise(0),
        until=pl.when("timed").then(pl.col("end").fill_null(pl.col("start") + 1)).otherwise(1),
    ).sort(*_KEY, "since", maintain_order=True)
    opens = (pl.col("since") >= pl.col("until").cum_max().shift().over(_KEY)).fill_null(True)
    their, our = pl.col("is_theirs"), ~pl.col("is_theirs")
    cents = pl.col("cents").cast(pl.Int128)
    both = both.with_columns(group=opens.cum_sum()).sort(
        "group", cents.abs(), descending=[False, True], maintain_order=True
    )
    return (
        both.group_by("group", maintain_order=True)
        .agg(
            pl.col(*_CHARGE).first(),
            *(pl.col(name).filter(our).first().alias(f"our_{name}") for name in ("item", "start", "part")),
            *(pl.col(name).filter(our).first().alias(f"our_{name}") for name in ("quantity", "price")),
            *(pl.col(name).filter(their).first().alias(f"their_{name}") for name in ("quantity", "price")),
            item=pl.col("key_item").first(),
            start=pl.when(pl.col("timed").first()).then(pl.col("start").min()),
            end=pl.when(pl.col("timed").first()).then(pl.col("end").max()),
            earliest=pl.col("start").min(),
            theirs=cents.filter(their).sum(),
            ours=cents.filter(our).sum(),
            their_lines=pl.col("line").filter(their).sort(),
            our_count=our.sum(),
        )
        .drop("group")
    )
