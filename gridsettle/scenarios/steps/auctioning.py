"""When an auction is cleared, and Then what became of its offers."""

from fractions import Fraction

import polars as pl

from engine.intake.pieces import Origin
from engine.markets.auction import clear_day
from engine.markets.results import result_pieces
from engine.units import POWER, parse_quantity
from gridsettle.auction import Auction
from gridsettle.operations.auctions.records import market_named
from gridsettle.scenarios.failure import Failure, written_at
from gridsettle.scenarios.literals import plain
from gridsettle.scenarios.rows import Row
from gridsettle.scenarios.steps.wording import worded
from gridsettle.scenarios.story import Story


@worded("when", r'the "(?P<name>[^"]+)" auction is cleared', 'the "MARKET" auction is cleared')
def cleared(story: Story, name: str) -> None:
    story.amend()
    story.results = []
    (tariff, shelf), day = story.stated(), story.day
    with written_at():
        terms = market_named(tariff, name).required_on(day).rule
        result = clear_day(terms, story.run, day)
        pieces = [
            piece
            for series, rows in result.series.items()
            for piece in result_pieces(tariff, shelf, series, rows, day, Origin(f"the {name} auction", 1))
        ]
    story.proceed()
    story.results, story.auction = pieces, Auction(name, result.tables, tariff.local_time, day=day)


@worded("then", r"the awards are:", "the awards are:")
def awards_are(story: Story) -> None:
    auction, rows = _auction(story), {row["offer"]: row for row in story.table(["offer", "award"], [])}
    awards = dict(auction.offers().group_by("offer").agg(pl.sum("award")).iter_rows())
    for offer in sorted({*rows, *awards}):
        row = rows.get(offer)
        with written_at(row.line if row else 0):
            reason = auction.why(offer)
        met = Fraction(awards[offer]) == (_megawatts(row, "award") if row else 0)
        wanted = f"{offer} wins {row['award'] if row else 'nothing'}"
        story.check(met, wanted, f"it wins {awards[offer]} MW", reason.strip, row.line if row else 0)


@worded(
    "then",
    r'offer "(?P<offer>[^"]+)" (?:has|is) (?P<outcome>won|partly won|lost|rejected)(?: with "(?P<text>.+)")?',
    'offer "ID" has won',
    'offer "ID" has lost with "TEXT"',
    'offer "ID" is rejected with "TEXT"',
)
def outcome_is(story: Story, offer: str, outcome: str, text: str | None) -> None:
    with written_at():
        reason = _auction(story).why(offer)
    told = _auction(story).offers().filter(pl.col("offer") == offer).select("outcome", "reason").rows()
    met = any(its == outcome and (text or "") in why for its, why in told)
    story.check(met, outcome + (f' with "{text}"' if text else ""), ": ".join(told[0]), reason.strip)


@worded("then", r"the calls for more offers are:", "the calls for more offers are:")
def calls_are(story: Story) -> None:
    rows = story.table(["customer", "region", "product", "gap"], [])
    _check_calls(story, {(row["customer"], row["region"], row["product"], _megawatts(row, "gap")) for row in rows})


@worded("then", r"there is no call for more offers", "there is no call for more offers")
def no_call(story: Story) -> None:
    _check_calls(story, set())


def _check_calls(story: Story, wanted: set[tuple[str, str, str, Fraction]]) -> None:
    calls = _auction(story).calls().select("customer", "region", "product", "gap").rows()
    found = {(customer, region, product, Fraction(gap)) for customer, region, product, gap in calls}
    shown = "; ".join(dict.fromkeys(f"{' '.join(map(str, call))} MW" for call in calls)) or "none"
    story.check(found == wanted, "these calls" if wanted else "no call", shown, str)


def _megawatts(row: Row, column: str) -> Fraction:
    with written_at(row.line):
        return parse_quantity(plain(row[column]), POWER)[0]


def _auction(story: Story) -> Auction:
    if story.auction is None:
        raise Failure('no auction is cleared yet. Add a step like: When the "MARKET" auction is cleared')
    return story.auction
