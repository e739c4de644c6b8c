"""Counts, dollars and headings, said one way by messages, commands and pages."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

_ABBREVIATIONS = {
    "mw": "MW",
    "mwh": "MWh",
    "afc": "AFC",
    "puf": "PUF",
    "hhi": "HHI",
    "usd": "USD",
    "rt": "RT",
    "da": "DA",
}


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def show_dollars(amount: Decimal) -> str:
    return f"{'-' if amount < 0 else ''}${amount.copy_abs():,.2f}"


def reversed_days(first: date, last: date) -> str:
    return f"the last day, {last}, is before the first, {first}"


def unused_columns(file: str, names: Sequence[str]) -> list[str]:
    """A notice of them, if there are any."""
    return [f"{file}: no rule uses the column{'s' * (len(names) > 1)} {', '.join(names)}"] if names else []


def heading(name: str) -> str:
    """From the name of a column, a state or a field."""
    return sentence(" ".join(_ABBREVIATIONS.get(word, word) for word in name.lower().split("_")))


def sentence(text: str) -> str:
    """With a capital, unless it starts with a name from the rules."""
    first = text.partition(" ")[0]
    return text if not first.replace("-", "").isalpha() else text[:1].upper() + text[1:]
