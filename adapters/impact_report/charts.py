"""Bar charts of money, drawn with styled boxes so that they fit any width and print."""

from collections.abc import Mapping, Sequence
from datetime import date
from xml.etree.ElementTree import Element

from adapters.impact_report.markup import direction, signed, tag

MOST_BARS = 20
_MOST_LABELS = 16

Swing = tuple[int, int]  # cents paid less, as a negative number, and cents paid more


def bars(swings: Mapping[str, Swing], noun: str) -> Element:
    """A row for each label, the largest first, with bars either side of zero."""
    ranked = sorted(swings, key=lambda label: (swings[label][0] - swings[label][1], label))
    shown = sorted(ranked[:MOST_BARS], key=lambda label: -sum(swings[label]))
    low, high = _extent([swings[label] for label in shown])
    rows = [
        tag(
            "div",
            tag("span", label, kind="label"),
            tag("span", *_marks(swings[label], low, high, "left", "width"), kind="track"),
            tag("span", " / ".join(signed(cents) for cents in swings[label] if cents), kind="figure"),
            kind="row",
        )
        for label in shown
    ]
    rest = [tag("p", f"These are the {MOST_BARS} largest of {len(ranked):,} {noun}.")] if ranked[MOST_BARS:] else []
    return tag("figure", tag("div", *rows, kind="bars"), *rest)


def columns(swings: Mapping[date, Swing]) -> Element:
    """A column for each day, above and below zero."""
    low, high = _extent(list(swings.values()))
    every = -(-len(swings) // _MOST_LABELS)
    days = [
        tag(
            "div",
            tag("span", *_marks(swing, low, high, "bottom", "height"), kind="track"),
            tag("span", "" if place % every else f"{day:%b} {day.day}", kind="day"),
            title=f"{day}: {signed(swing[1])} and {signed(swing[0])}",
        )
        for place, (day, swing) in enumerate(swings.items())
    ]
    scale = tag("div", tag("span", signed(high)), tag("span", signed(low)), kind="scale")
    return tag("figure", scale, tag("div", *days, kind="columns"), kind="by-day")


def _extent(swings: Sequence[Swing]) -> Swing:
    return min(less for less, _ in swings), max(more for _, more in swings)


def _marks(swing: Swing, low: int, high: int, edge: str, length: str) -> list[Element]:
    def share(cents: int) -> str:
        hundredths = cents * 10_000 // (high - low)
        return f"{hundredths // 100}.{hundredths % 100:02}%"

    marks = [
        tag("i", kind=direction(cents), style=f"{edge}:{share(min(cents, 0) - low)};{length}:{share(abs(cents))}")
        for cents in swing
        if cents
    ]
    return [*marks, tag("i", kind="zero", style=f"{edge}:{share(-low)}")]
