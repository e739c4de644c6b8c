"""Charts of money, as shapes for the macros `ui.bars` and `ui.columns`. Sizes are percentages."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

MOST_BARS = 12
_MOST_LABELS = 8

Point = tuple[str, Decimal, str | None]  # a label, dollars, and the address that it opens


@dataclass(frozen=True)
class Mark:
    label: str
    amount: Decimal
    href: str | None
    start: Decimal  # from the chart's low end
    size: Decimal
    named: bool  # whether there is room for its label


@dataclass(frozen=True)
class Chart:
    marks: Sequence[Mark]
    low: Decimal
    high: Decimal
    zero: Decimal  # from the low end
    left_out: int = 0


def in_order(points: Iterable[Point], left_out: int = 0) -> Chart | None:
    """None if there is nothing to draw."""
    given = list(points)
    amounts = [Decimal(0), *(amount for _, amount, _ in given)]
    if (low := min(amounts)) == (high := max(amounts)):
        return None

    def share(amount: Decimal) -> Decimal:
        return round(amount * 100 / (high - low), 2)

    every = -(-len(given) // _MOST_LABELS)
    marks = [
        Mark(label, amount, href, share(min(amount, Decimal(0)) - low), share(abs(amount)), place % every == 0)
        for place, (label, amount, href) in enumerate(given)
    ]
    return Chart(marks, low, high, share(-low), left_out)


def largest(points: Iterable[Point]) -> Chart | None:
    ranked = sorted((point for point in points if point[1]), key=lambda point: -abs(point[1]))
    return in_order(sorted(ranked[:MOST_BARS], key=lambda point: -point[1]), len(ranked[MOST_BARS:]))
