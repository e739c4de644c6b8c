"""Notices of sound rows that their author may have meant another way."""

from collections import Counter
from collections.abc import Iterator, Sequence

import polars as pl

from engine.intake.feed import Request
from engine.intake.grid import closing_time
from engine.intake.pieces import Piece, Shelf, shelve
from engine.intake.tag_history import REQUEST, tag_rule
from engine.problems import Place
from engine.tariff.model import Tariff
from engine.units import MONEY

_LENGTH = ("seconds", "#spread")


def changes_of_length(tariff: Tariff, pieces: Sequence[Piece], shelf: Shelf) -> Iterator[str]:
    """A lone start cannot say whether it corrects one earlier reading or one interval, so say how it was taken."""
    new, noted = shelve(pieces), set()
    for name, day in dict.fromkeys((piece.table, piece.day) for piece in pieces):
        series = tariff.inputs[name]
        if name in noted or not series.type.flows or series.missing_is_zero or not (earlier := shelf(name, day)):
            continue
        key = (*series.type.dimensions, "t")
        mine, theirs = _rows(new(name, day), key), _rows(earlier, key)
        if all(pl.concat([mine[column], theirs[column]]).n_unique() == 1 for column in _LENGTH):
            continue
        differs = pl.any_horizontal(pl.col(column) != pl.col(f"{column}_right") for column in _LENGTH)
        for row in mine.join(theirs, on=key).filter(differs).sort("#file", "#line").head(1).rows(named=True):
            noted.add(name)
            yield (
                f"{row['#file']}:{row['#line']}: this is taken to be of another length than the reading that it"
                f" corrects in {row['#file_right']}. If it is not, withdraw it and add a column interval_end."
            )


def repeated_amounts(tariff: Tariff, pieces: Sequence[Piece]) -> Iterator[str]:
    """A row given twice counts once. On a bill it could as well be two equal charges."""
    noted = set()
    for piece in pieces:
        own = tariff.inputs[piece.table].type
        if own.unit == MONEY and piece.origin.file not in noted:
            repeats = piece.read().filter(~pl.struct(*own.dimensions, "t").is_first_distinct())
            for line in repeats["#line"].head(1):
                noted.add(piece.origin.file)
                advice = "To bill both, give their sum."
                yield f"{piece.origin.place(line)}: this repeats an earlier row, and counts once. {advice}"


def late_messages(tariff: Tariff, pieces: Sequence[Piece]) -> Iterator[str]:
    late: Counter[tuple[str, str]] = Counter()
    for piece in pieces:
        lead, issued = tariff.inputs[piece.table].closes_seconds, piece.origin.issued
        if lead is not None and issued is not None:
            closes = closing_time(tariff.inputs[piece.table], lead)
            late[piece.origin.file, piece.table] += len(piece.read().filter(closes < issued))
    for (file, name), count in (+late).items():
        yield (
            f"{file}: it was sent after {name} had closed for {count:,} of its values."
            " Those count only where no table or timely message gives one."
        )


def changes_without_tags(tariff: Tariff, pieces: Sequence[Piece], shelf: Shelf) -> list[str]:
    """Without the new tag, all of a change would be billed as imbalance."""
    notices: dict[str, str] = {}
    for name, day in dict.fromkeys((piece.table, piece.day) for piece in pieces):
        series = tariff.inputs[name]
        if not (day and tag_rule(series) and series.closes_seconds is not None):
            continue
        known: set[str] = set()
        changed: dict[str, Place] = {}
        for piece in shelf(name, day):
            rows, (dimension,) = piece.read(), series.type.dimensions
            known.update((rows.filter(pl.col(REQUEST) == Request.NEW) if REQUEST in rows else rows)[dimension].unique())
            changed |= {
                tag: piece.origin.place(line) for tag, line in rows[dimension, "#line"].rows() if REQUEST in rows
            }
        for tag in sorted(changed.keys() - known):
            cause = f"this changes {tag} on {day}, for which its new tag has not been imported"
            notices.setdefault(tag, f"{changed[tag]}: {cause}. Until it is, the tag is zero before the change.")
    return list(notices.values())


def _rows(pieces: Sequence[Piece], key: Sequence[str]) -> pl.DataFrame:
    return pl.concat(
        piece.read().select(*key, *_LENGTH, "#line", pl.lit(piece.origin.file, pl.Categorical).alias("#file"))
        for piece in pieces
    )
