"""How times, numbers and text are spelt in a posting, each way."""

from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import polars as pl

from adapters.oasis.postings.catalogue import catalogue

TIME_EXAMPLE = "20240603140000PD"
MOST_DIGITS = 38  # of a Polars decimal
NUMBER = r"^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)$"

_CLOCK = "%Y%m%d%H%M%S"
_TIME = r"^[1-9][0-9]{11}[0-5][0-9][A-Z]{2}$"
_HOUR = 3600
_FORMULA = r"'*[=+\-@\t\r]"  # with any apostrophes that were there already, so that reading can take off just one


def spell_times(times: pl.Series, zone: ZoneInfo) -> pl.Series:
    """To the second. Null where the year does not have four digits."""
    seconds = times.dt.epoch("s")
    instants = seconds.drop_nulls().unique()
    # Every zone with a code changes its clocks on the hour.
    hours = instants // _HOUR
    by_hour = {hour: _zone_code(hour * _HOUR, zone) for hour in hours.unique()}
    codes = hours.replace_strict(by_hour, return_dtype=pl.String).cast(pl.String)
    spelt = _from_epoch(instants + _offsets(codes)).dt.strftime(_CLOCK) + codes
    spelt = spelt.set(~spelt.str.contains(_TIME), None)
    return seconds.replace_strict(instants, spelt, default=None, return_dtype=pl.String).cast(pl.String)


def parse_times(texts: pl.Series) -> pl.Series:
    """In UTC. Null where the text is no time."""
    spelt = texts.drop_nulls().unique()
    upper = spelt.str.to_uppercase()
    upper = upper.set(~upper.str.contains(_TIME), None)
    instants = upper.str.head(-2).str.to_datetime(_CLOCK, strict=False).dt.epoch("s") - _offsets(upper.str.tail(2))
    seconds = texts.replace_strict(spelt, instants, default=None, return_dtype=pl.Int64).cast(pl.Int64)
    return _from_epoch(seconds).dt.replace_time_zone("UTC").alias(texts.name)


def spell_numbers(numbers: pl.Series) -> pl.Series:
    texts = numbers.cast(pl.String)
    has_point = isinstance(numbers.dtype, pl.Decimal) and numbers.dtype.scale
    return texts.str.strip_chars_end("0").str.strip_suffix(".") if has_point else texts


def spell_texts(texts: pl.Series) -> pl.Series:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    return texts.cast(pl.String).str.replace(f"^({_FORMULA})", "'$1").replace("", None)


def parse_texts(texts: pl.Series) -> pl.Series:
    return texts.str.replace(f"^'({_FORMULA})", "$1")


def _zone_code(instant: int, zone: ZoneInfo) -> str:
    try:
        moment = datetime.fromtimestamp(instant, zone)
    except (ValueError, OverflowError, OSError):
        return catalogue().universal_time
    name, offset = moment.tzname(), moment.utcoffset()
    for code, its in catalogue().zones.items():
        if its.name == name and timedelta(hours=its.hours) == offset:
            return code
    return catalogue().universal_time


def _offsets(codes: pl.Series) -> pl.Series:
    seconds = {code: zone.hours * _HOUR for code, zone in catalogue().zones.items()}
    return codes.replace_strict(seconds, default=None, return_dtype=pl.Int64).cast(pl.Int64)


def _from_epoch(seconds: pl.Series) -> pl.Series:
    return (seconds * 10**6).cast(pl.Datetime("us"))
