"""The settled lines that a Then step is about."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import cast

import polars as pl

from engine.explanation.charges import explain
from engine.grains import DAY
from engine.intake.members import member_check
from engine.settlement.lines import Lines
from engine.tariff.model import CUSTOMER
from gridsettle.scenarios.failure import Failure, written_at
from gridsettle.scenarios.periods import Span
from gridsettle.scenarios.story import Story

MOST_EXPLAINED = 3  # charge types


@dataclass(frozen=True)
class Line:
    among: Lines
    customer: str
    ids: tuple[str, ...]
    span: Span
    cents: int
    quantity: Fraction
    marks: str


@dataclass(frozen=True)
class Selection:
    """A name that could match no line is a failure, or else a misspelt one would be found to owe nothing."""

    story: Story
    customer: str | None = None
    code: str | None = None
    item: str | None = None
    period: str | None = None

    def lines(self) -> list[Line]:
        self.check_names()
        spans = self._spans()
        return [
            line
            for among in self.story.settled.lines
            if self.code in (None, among.code)
            for line in self._each(among)
            if self.customer in (None, line.customer) and self.item in (None, *line.ids) and self._is_in(line, spans)
        ]

    def explanation(self) -> str:
        """The largest line of each of the largest charge types."""
        lines, run = sorted(self.lines(), key=lambda line: -abs(line.cents)), self.story.run
        codes = list(dict.fromkeys(line.among.code for line in lines))
        if not lines:
            asked = [self.code] if self.code else self.story.settled.codes
            if self.period or self.item or not self.customer or len(asked) > MOST_EXPLAINED:
                return "There is no such line."
            return "\n".join(str(explain(run, self.customer, code, viewer=None)) for code in asked)
        paragraphs = []
        for code in codes[:MOST_EXPLAINED]:
            largest, *others = (line for line in lines if line.among.code == code)
            paragraphs += [f"The largest of {len(others) + 1} lines of {code}:"] if others else []
            item = "/".join(largest.ids)
            paragraphs.append(str(explain(run, largest.customer, code, at=largest.span.start, item=item, viewer=None)))
        if rest := codes[MOST_EXPLAINED:]:
            paragraphs.append(f"There are also lines of {', '.join(rest)}.")
        return "\n".join(paragraphs)

    def check_names(self) -> None:
        settled, run = self.story.settled, self.story.run
        with written_at():
            if self.customer is not None:
                member_check(CUSTOMER, run.holdings)(self.customer)
            if self.code is not None and run.tariff.charge_type(self.code).name not in settled.codes:
                raise Failure(f"charge type {self.code} was not settled. Name it in the When step.")
        if self.item and not any(
            self.item in run.holdings.members(name, among.frame.days)
            for among in settled.lines
            for name in among.item_dimensions
        ):
            raise Failure(f"no line that was settled could be on {self.item}")

    def _spans(self) -> list[Span]:
        clock = self.story.clock
        with written_at():
            spans = clock.spans(self.period) if self.period else []
        today = clock.whole(DAY, clock.day)
        if any(span.start >= today.end or max(span.start, span.end - 1) < today.start for span in spans):
            raise Failure(f'only {clock.day} was settled, and "{self.period}" is outside it')
        return spans

    def _each(self, among: Lines) -> Iterator[Line]:
        frame, marks = among.frame, self.story.run.marks
        step = frame.local_time.step(frame.grain, frame.days)
        bits = pl.repeat(0, len(frame), eager=True) if among.marks is None else among.marks
        quantities = cast(list[Fraction], among.quantities.fractions())
        for row, customer, cents, quantity, its in zip(
            frame.rows.rows(named=True), among.customers, among.cents, quantities, bits, strict=True
        ):
            ids = tuple(row[name] for name in among.item_dimensions)
            yield Line(among, customer, ids, Span(row["t"], row["t"] + step), cents, quantity, marks.text(its))

    def _is_in(self, line: Line, spans: Sequence[Span]) -> bool:
        if not spans:
            return True
        start, end = line.span
        if spans[0].start == spans[0].end:
            return start <= spans[0].start < end
        shared = sum(max(0, min(end, span.end) - max(start, span.start)) for span in spans)
        if 0 < shared < end - start:
            grain = line.among.part.grain
            raise Failure(f'a line of {line.among.code} is for a whole {grain}, so it is only partly "{self.period}"')
        return shared > 0
