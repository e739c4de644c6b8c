"""Exact numbers to and from decimal text."""

import re
from decimal import Decimal
from fractions import Fraction
from typing import cast

import polars as pl

from engine.columns import is_short, positions
from engine.numbers import integers as whole
from engine.numbers.exact import Exact

MOST_DIGITS = 40
_PLAIN_DIGITS = 19  # either side of the point, to fit Polars' 38
_PLAIN = re.compile(rf"[+-]?[0-9]{{1,{_PLAIN_DIGITS}}}(\.[0-9]{{1,{_PLAIN_DIGITS}}})?")
_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,2})?")


def parse_number(text: str) -> Fraction | None:
    """The number that the text spells, or None."""
    return Fraction(text) if len(text) <= MOST_DIGITS and _NUMBER.fullmatch(text) else None


def parse_numbers(texts: pl.Series) -> Exact:
    """The numbers that the texts spell; missing where one spells none."""
    if is_short(texts) and (simple := _parse_simple(texts.to_list())) is not None:
        return simple
    sample = texts.gather_every(len(texts) // 200 + 1).drop_nulls()
    numbers, odd = _parse_plain(texts, _most_places(sample))
    if len(odd):
        numbers, odd = _parse_plain(texts, _most_places(texts))
    if not len(odd):
        return numbers
    others = Exact.of([parse_number(text or "") for text in texts[odd]])
    places = positions(len(texts)).scatter(odd, positions(len(odd)) + len(texts))
    return Exact.stack([numbers, others]).gather(places).on_one_denominator()


def _parse_simple(texts: list[str | None]) -> Exact | None:
    """The numbers, if every text is a plain decimal."""
    parts = {}
    for text in set(texts):
        if text is None or not _PLAIN.fullmatch(text):
            return None
        parts[text] = text.partition(".")
    places = max((len(fraction) for _, _, fraction in parts.values()), default=0)
    units = {text: int(before + fraction.ljust(places, "0")) for text, (before, _, fraction) in parts.items()}
    return Exact(whole.from_python([units[cast(str, text)] for text in texts]), 10**places)


def _most_places(texts: pl.Series) -> int:
    places = texts.str.extract(rf"\.([0-9]{{1,{_PLAIN_DIGITS}}})$").str.len_bytes()
    return cast(int, places.max() or 0)


def _parse_plain(texts: pl.Series, places: int) -> tuple[Exact, pl.Series]:
    """The texts that are plain decimals with at most so many places, and the positions of the rest.

    Polars' own cast rounds away further places in silence, so it is not trusted with those.
    """
    text, fraction = pl.col("text"), rf"(?:\.[0-9]{{1,{places}}})?" if places else ""
    found = pl.LazyFrame({"text": texts}).select(
        plain=text.str.contains(rf"^[+-]?[0-9]{{1,{_PLAIN_DIGITS}}}{fraction}$").fill_null(False),
        units=text.cast(pl.Decimal(38, places), strict=False).to_physical(),
    )
    plain, units = found.collect(engine="streaming")
    return Exact(whole.narrowed(units).rechunk(), 10**places), (~plain).arg_true()


def to_decimals(numbers: Exact, places: int) -> pl.Series:
    """The numbers rounded to a Polars Decimal column; null where one has over 38 digits."""
    units = numbers.scaled(Fraction(10**places)).rounded().numerator
    if units.dtype == pl.Int64:
        return units.cast(pl.Int128).reinterpret(dtype=pl.Decimal(38, places))
    units = units.cast(pl.Decimal(38, 0), strict=False)
    # From text, since Polars imports NumPy to make a column of Python decimals.
    return units * pl.Series([f"{Decimal(1).scaleb(-places):f}"]).cast(pl.Decimal(38, places))


def without_zeros(decimals: pl.Expr) -> pl.Expr:
    """As text, with no zeros at the end of the fraction."""
    return decimals.cast(pl.String).str.replace(r"\.0*$|(\.[0-9]*?)0+$", "$1")


def with_fewest_places(decimals: pl.Series) -> pl.Series:
    """The same numbers, with no more places than the longest needs."""
    texts = pl.select(without_zeros(pl.lit(decimals.unique()))).to_series()
    return decimals.cast(pl.Decimal(38, _most_places(texts)))


def dollars(cents: pl.Series) -> pl.Series:
    return to_decimals(Exact(cents, 100), 2).alias(cents.name)


def to_dollars(cents: int) -> Decimal:
    return Decimal(f"{cents}e-2")  # from text, since arithmetic would round to the caller's decimal context


def show_number(value: Fraction | int, places: int = 6) -> str:
    """A number for people to read. An ellipsis says that more digits follow."""
    units, rest = divmod(abs(value) * 10**places, 1)
    digits = f"{units // 10**places:,}.{units % 10**places:0{places}}"
    return ("-" if value < 0 else "") + (f"{digits}…" if rest else digits.rstrip("0").rstrip("."))


def show_money(cents: int) -> str:
    return f"{'-' if cents < 0 else ''}${abs(cents) // 100:,}.{abs(cents) % 100:02}"
