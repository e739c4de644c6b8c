"""Numbers and times as pages show them."""

from datetime import datetime
from decimal import Decimal

from engine.protocol.facts import show_due
from engine.wording import sentence, show_dollars

MINUS = "\N{MINUS SIGN}"


def number(value: Decimal | int, places: int = 0) -> str:
    return (
        f"{value:,.{places}f}".replace("-", MINUS) if isinstance(value, Decimal) else f"{value:,}".replace("-", MINUS)
    )


def dollars(value: Decimal) -> str:
    return show_dollars(value).replace("-", MINUS)


def moment(value: datetime) -> str:
    return f"{value:%Y-%m-%d %H:%M}{f':{value:%S}' if value.second else ''} {value:%Z}"


def deadline(value: datetime) -> str:
    return sentence(show_due(value).removeprefix("the "))
