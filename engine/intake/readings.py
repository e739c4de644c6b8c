"""One input on one day, once every correction has been applied."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import gcd

import polars as pl

from engine.columns import positions
from engine.grains import HOUR, TIMELESS, Grain
from engine.intake.faults import MOST_OF_A_KIND
from engine.intake.grid import closing_time, is_averaged
from engine.intake.pieces import Origin, Piece, layout_of
from engine.intake.tag_history import APPROVED
from engine.keyed import Index, all_at, distinct, no_rows, show_key
from engine.local_time import Days, LocalTime
from engine.numbers.decimals import show_number
from engine.numbers.exact import Exact
from engine.problems import Place, Problem, Refusal, at_most, refuse
from engine.tables import selected, stacked, with_columns, without
from engine.tariff.model import Input


@dataclass(frozen=True, eq=False)
class Readings:
    """A value for each row of `rows` (dimensions and `t`). An interval that is only partly read has none."""

    rows: pl.DataFrame
    values: Exact
    grain: Grain
    spread: pl.Series | None = None
    marks: pl.Series | None = None
    sources: pl.DataFrame | None = None  # the columns of `rows`, with `#piece` and `#line` for each file row used
    origins: Sequence[Origin] = field(default=())

    @cached_property
    def index(self) -> Index:
        timeless = self.grain == TIMELESS and self.rows.width > 1
        return Index(without(self.rows, "t") if timeless else self.rows, self.grain.seconds or 1)

    @cached_property
    def keys(self) -> pl.DataFrame:
        """The distinct ids, with a `t` of zero."""
        names = without(self.rows, "t")
        if names.width == 1:
            found = distinct(names.to_series()).to_frame()
        else:
            found = Index(names).distinct if names.width else self.rows.head(1)
        return all_at(found, 0)

    def find(self, keys: pl.DataFrame, times: pl.Series | None = None) -> pl.Series:
        return self.index.find(all_at(keys, 0) if self.grain == TIMELESS else keys, times)

    def covered(self, rows: pl.DataFrame, column: str) -> pl.DataFrame:
        """The rows that name, in this column, a member whose readings may be asked for."""
        return rows

    def sources_of(self, row: int) -> list[tuple[Origin, list[int]]]:
        """The files and lines that a row's value came from."""
        if self.sources is None:
            return []
        used = self.sources.join(self.rows[row], on=self.rows.columns, how="semi")
        lines = used.group_by("#piece").agg(pl.col("#line").unique().sort()).sort("#piece")
        return [(self.origins[piece], numbers) for piece, numbers in lines.iter_rows()]


def resolve(series: Input, days: Days, pieces: Sequence[Piece], local_time: LocalTime) -> Readings:
    dimensions, grain = series.type.dimensions, series.type.grain
    if not pieces:
        return Readings(no_rows(dimensions), Exact.constant(0, 0), grain)
    for piece in pieces:
        if piece.layout != layout_of(series):
            cause = f"{series.name} was imported as {piece.layout}, but the rules now say {layout_of(series)}"
            raise refuse(
                cause, Place(piece.origin.file), "Restore the rule, or withdraw that import and import it anew."
            )
    origins, tables = [piece.origin for piece in pieces], [piece.read() for piece in pieces]
    for origin in (origin for origin, table in zip(origins, tables, strict=True) if APPROVED in table):
        cause = f"this gave {series.name} the requests of e-Tags, which the rules no longer say that it is fed by"
        raise refuse(cause, Place(origin.file), "Restore its `fed_by`, or withdraw that import.")
    values = Exact.stack([Exact.from_columns(table) for table in tables])
    rows = stacked(
        with_columns(
            selected(table, (*dimensions, "t", "seconds", "#spread", "#line")),
            pl.Series("#piece", [place], dtype=pl.UInt32).new_from_index(0, len(table)),
        )
        for place, table in enumerate(tables)
    )
    step = 0 if grain == TIMELESS else local_time.step(grain, days)
    if len(pieces) == 1 and rows["seconds"].min() == step == rows["seconds"].max():
        spread = rows["#spread"] if rows["#spread"].any() else None
        readings = Readings(selected(rows, (*dimensions, "t")), values, grain, spread, sources=rows, origins=origins)
        if readings.index.is_unique:
            return readings
    rows = rows.with_row_index("#row")
    if series.sampled:
        rows = rows.with_columns(seconds=pl.lit(0, pl.Int64))
    if series.replaces is not None and len(pieces) > 1:
        order = _per_piece([origin.order for origin in origins])
        rows = rows.filter(order == order.max().over(*series.replaces, pl.lit(0)))
    start = 0 if grain == TIMELESS else local_time.start(days.first)
    atoms = _standing(series, _atoms(rows, start), origins)
    averaged = is_averaged(series) and bool((atoms["seconds"] < step).any())
    atoms = atoms.with_columns(pl.lit(1, pl.Int64).alias("#parts")) if averaged else atoms
    shares = values.gather(atoms["#row"]) / Exact(atoms["#parts"])
    atoms, shares = _without_repeats(series, atoms, shares.on_one_denominator(), origins, local_time)
    atoms = atoms.with_columns(t=pl.col("t") - (pl.col("t") - start) % step) if step else atoms
    cells, cell = Index(selected(atoms, (*dimensions, "t")), grain.seconds or 1).slots()
    places = positions(len(cells))
    if not series.missing_is_zero and not series.sampled:
        covered = Exact(atoms["seconds"]).sum_by(cell, len(cells)).whole_numbers()
        places = places.set(covered != step, None)
    spread = Exact(atoms["#spread"].cast(pl.Int64)).sum_by(cell, len(cells)).signs() > 0
    shares = shares * Exact(atoms["seconds"], step) if averaged else shares
    totals = shares.sum_by(cell, len(cells)).gather(places)
    if series.sampled:
        totals = (totals / Exact.constant(1, len(atoms)).sum_by(cell, len(cells))).on_one_denominator()
    return Readings(cells, totals, grain, spread if spread.any() else None, sources=atoms, origins=origins)


def _per_piece(values: Sequence[int | None]) -> pl.Expr:
    return pl.col("#piece").replace_strict(dict(enumerate(values)), return_dtype=pl.Int64)


def _atoms(rows: pl.DataFrame, start: int) -> pl.DataFrame:
    """Readings cut to one length, so that those of different lengths can correct each other."""
    lengths = rows["seconds"].unique().to_list()
    if len(lengths) <= 1:
        return rows.with_columns(pl.lit(1, pl.Int64).alias("#parts"))
    length = gcd(*lengths, *(rows["t"].unique() - start))
    parts = pl.max_horizontal(pl.col("seconds") // length, 1)
    cut = pl.int_ranges("t", pl.col("t") + parts * length, length)
    return rows.with_columns(parts.alias("#parts"), t=cut, seconds=pl.lit(length, pl.Int64)).explode("t")


def _standing(series: Input, atoms: pl.DataFrame, origins: Sequence[Origin]) -> pl.DataFrame:
    key = (*series.type.dimensions, "t")
    if series.closes_seconds is not None and len(origins) > 1:
        closes = closing_time(series, series.closes_seconds)
        late = (_per_piece([origin.issued for origin in origins]) > closes).fill_null(False)
        atoms = atoms.with_columns(late.alias("#late")).filter(pl.col("#late") == pl.col("#late").min().over(key))
    if len({origin.issued for origin in origins} - {None}) > 1:
        issued = _per_piece([origin.issued for origin in origins])
        atoms = atoms.filter(issued.is_null() | (issued == issued.max().over(key)))
    if len({origin.order for origin in origins}) > 1:
        order = _per_piece([origin.order for origin in origins])
        atoms = atoms.filter(order == order.max().over(key))
    return atoms


def _without_repeats(
    series: Input, atoms: pl.DataFrame, values: Exact, origins: Sequence[Origin], local_time: LocalTime
) -> tuple[pl.DataFrame, Exact]:
    """The same value twice is harmless. Two values that neither issue nor import can rank are refused."""
    dimensions = series.type.dimensions
    index = Index(selected(atoms, (*dimensions, "t")), gcd(HOUR.seconds, *atoms["t"].unique()))
    if index.is_unique:
        return atoms, values
    numbered = pl.DataFrame({"key": index.slots()[1]}).with_row_index()
    first = numbered.select(pl.col("index").min().over("key")).to_series()
    clashes = (~(values - values.gather(first)).is_zero()).arg_true()
    clashes = clashes.filter(atoms["#row"].gather(clashes).is_first_distinct())
    shown = []
    for place in clashes.head(MOST_OF_A_KIND):
        pair = pl.Series([place, first[place]])
        row, other = atoms[pair].rows(named=True)
        sizes = (values.gather(pair) * Exact(atoms["#parts"].gather(pair))).scaled(1 / series.type.unit.size)
        mine, theirs = (show_number(size or 0, 12) for size in sizes.fractions())
        who = f" for {show_key(row, dimensions)}" if dimensions else ""
        when = "" if series.type.grain == TIMELESS else f" at {local_time.show(row['t'])}"
        elsewhere = origins[other["#piece"]].place(other["#line"])
        cause = f"{series.name} has two values{who}{when}: {mine} here, and {theirs} at {elsewhere}"
        shown.append(Problem(cause, origins[row["#piece"]].place(row["#line"])))
    if shown:
        raise Refusal(*at_most(shown, len(clashes), f"{series.name} has two values in"))
    kept = (first == numbered["index"]).arg_true()
    return atoms[kept], values.gather(kept)
