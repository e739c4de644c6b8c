"""Values as people read them."""

from datetime import datetime
from decimal import Decimal

from engine.protocol.facts import show_due

_ABBREVIATIONS = {"mw": "MW", "mwh": "MWh", "afc": "AFC", "puf": "PUF", "hhi": "HHI", "usd": "USD"}
MINUS = "\N{MINUS SIGN}"


def heading(name: str) -> str:
    """From the name of a column, a state or a field."""
    return sentence(" ".join(_ABBREVIATIONS.get(word, word) for word in name.lower().split("_")))


def sentence(text: str) -> str:
    """With a capital, unless it starts with a name from the rules."""
    first = text.partition(" ")[0]
    return text if not first.replace("-", "").isalpha() else text[:1].upper() + text[1:]


def number(value: Decimal | int, places: int = 0) -> str:
    return (
        f"{value:,.{places}f}".replace("-", MINUS) if isinstance(value, Decimal) else f"{value:,}".replace("-", MINUS)
    )


def dollars(value: Decimal) -> str:
    return f"{MINUS if value < 0 else ''}${value.copy_abs():,.2f}"


def moment(value: datetime) -> str:
    return f"{value:%Y-%m-%d %H:%M}{f':{value:%S}' if value.second else ''} {value:%Z}"


def deadline(value: datetime) -> str:
    return sentence(show_due(value).removeprefix("the "))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
