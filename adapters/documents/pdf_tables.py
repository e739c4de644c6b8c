"""Tables that run over pages, with their headings on each."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from adapters.documents.pdf_pages import (
    BOTTOM,
    CREDIT,
    HAIRLINE,
    LEFT,
    NAVY,
    SMALL,
    TINT,
    TOP,
    WHITE,
    WIDTH,
    Pages,
    Style,
)
from engine.numbers.decimals import to_dollars

Row = Sequence[str]
PADDING = 5


@dataclass(frozen=True)
class Field:
    """A column. One that `stretches` takes the width that the others leave."""

    heading: str
    figures: bool = False
    stretches: bool = False


def money(amount: int | Decimal) -> str:
    """Cents, or dollars as a Decimal, as accountants write them."""
    dollars = to_dollars(amount) if isinstance(amount, int) else amount
    return f"({dollars.copy_abs():,.2f})" if dollars < 0 else f"{dollars:,.2f}"


def table(
    pages: Pages,
    caption: str,
    fields: Sequence[Field],
    rows: Sequence[Row],
    totals: Sequence[Row] = (),
    *,
    size: float = 9,
) -> None:
    """The caller has put the caption above it. A total's first cell runs on across the columns of text."""
    layout = _Layout(pages, caption, fields, [*rows, *totals], len(rows), size)
    layout.headings()
    for number, row in enumerate(rows, 1):
        # The last row goes over with the totals, so that they never stand alone on a page.
        layout.row(row, keep=len(totals) * layout.line_height if number == len(rows) else 0)
    for row in totals:
        layout.total(row)
    pages.y += 6


class _Layout:
    def __init__(
        self, pages: Pages, caption: str, fields: Sequence[Field], rows: Sequence[Row], plain: int, size: float
    ) -> None:
        self.pages, self.caption, self.fields = pages, caption, fields
        bold = Style(size, bold=True)
        widths = [
            _width(field, [row[place] for row in (rows if field.figures else rows[:plain])], bold)
            for place, field in enumerate(fields)
        ]
        # A figure is never wrapped or cut, so outsize ones make the whole table smaller.
        scale = min(1, WIDTH / sum(widths))
        spare = (WIDTH - sum(widths) * scale) / sum(field.stretches for field in fields)
        self.widths = [own * scale + spare * field.stretches for own, field in zip(widths, fields, strict=True)]
        self.style, self.padding = Style(size * scale), PADDING * scale
        self.gap = self.style.size * 0.3
        self.line_height = self.style.leading + 2 * self.gap

    def headings(self) -> None:
        pages, style = self.pages, replace(self.style, bold=True, colour=WHITE)
        pages.fill(pages.y, self.line_height + 1, NAVY)
        self._line([field.heading for field in self.fields], pages.y + self.gap, style, headings=True)
        pages.y += self.line_height + 1

    def row(self, cells: Row, keep: float) -> None:
        pages, leading = self.pages, self.style.leading
        wrapped = [
            [cell] if field.figures else self.style.wrap(cell, room - 2 * self.padding + 0.01)
            for cell, field, room in zip(cells, self.fields, self.widths, strict=True)
        ]
        count = max(map(len, wrapped))
        height = count * leading + 2 * self.gap
        self._make_room(height + keep if height < (BOTTOM - TOP) / 3 else 3 * leading)
        pages.y += self.gap
        for number in range(count):
            self._make_room(leading)
            self._line([lines[number] if number < len(lines) else "" for lines in wrapped], pages.y, self.style)
            pages.y += leading
        pages.y += self.gap
        pages.fill(pages.y - 0.4, 0.4, HAIRLINE)

    def total(self, cells: Row) -> None:
        pages = self.pages
        self._make_room(self.line_height)
        pages.fill(pages.y, self.line_height + 1, TINT)
        pages.fill(pages.y - 0.4, 0.7, NAVY)
        self._line(cells, pages.y + self.gap + 0.5, replace(self.style, bold=True))
        pages.y += self.line_height + 1

    def _make_room(self, height: float) -> None:
        if self.pages.make_room(height):
            self.pages.paragraph(f"{SMALL.wrap(self.caption, WIDTH - 60)[0]}, continued", SMALL)
            self.headings()

    def _line(self, cells: Row, top: float, style: Style, *, headings: bool = False) -> None:
        x, bracket = LEFT, style.width(")")
        for cell, field, room in zip(cells, self.fields, self.widths, strict=True):
            if not field.figures:
                self.pages.put(x + self.padding, top, cell, style)
            elif cell.endswith(")") and not headings:
                # The parenthesis hangs in the margin, so that digits stay in line.
                self.pages.put(x + room - self.padding + bracket, top, cell, replace(style, colour=CREDIT), right=True)
            else:
                self.pages.put(x + room - self.padding, top, cell, style, right=True)
            x += room


def _width(field: Field, cells: Sequence[str], style: Style) -> float:
    widest = max(map(style.width, {field.heading, *cells}))
    if field.figures:
        return max(widest, style.size * 6) + 2 * PADDING
    return max(style.width(field.heading), 70 if field.stretches else min(widest, 130)) + 2 * PADDING
