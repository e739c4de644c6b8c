"""Direct lines: quantity times price, rounded once."""

from functools import partial

from engine.columns import nulls, true_at
from engine.evaluation.blame import require
from engine.evaluation.evaluator import Evaluator
from engine.evaluation.frame import Frame
from engine.grains import TIMELESS
from engine.keyed import distinct
from engine.local_time import Days
from engine.problems import Problem, Refusal, all_of
from engine.settlement.lines import Lines, to_cents
from engine.settlement.slices import in_slices
from engine.tariff.model import CUSTOMER, DirectPart


def direct_lines(
    code: str, part: DirectPart, days: Days, evaluator: Evaluator, payer: str | None = None
) -> list[Lines]:
    """Everyone's, or those of one payer."""
    frame = _rows(part, days, evaluator, payer)
    return [in_slices(partial(_lines, code, part, days, evaluator), frame)]


def _lines(code: str, part: DirectPart, days: Days, evaluator: Evaluator, frame: Frame) -> Lines:
    quantity = evaluator.evaluate(part.quantity, frame)
    frame.remembered.clear()  # frees the values that only the quantity needed
    gaps = quantity.is_null()
    unknown = frame.take(true_at(gaps))
    billed = ~(quantity.numbers.is_zero() | gaps)
    if not billed.all():
        places = true_at(billed)
        frame, quantity = frame.take(places), quantity.gather(places)
    _, price, customers = all_of(
        lambda: require(evaluator, part.quantity, unknown),
        lambda: part.price and require(evaluator, part.price, frame),
        lambda: require(evaluator, part.to, frame).series,
    )
    frame.remembered.clear()
    named = distinct(customers)
    if strangers := named.filter(nulls(evaluator.holdings.roster(CUSTOMER, days).find(named))).to_list():
        strangers.sort(key=lambda name: name or "")
        causes = (f"a line of {code} goes to {name or 'no one'}, who is not a customer on {days}" for name in strangers)
        raise Refusal(*(Problem(cause, part.to.place or part.place) for cause in causes))
    amounts = quantity.numbers * price.numbers if price is not None else quantity.numbers
    marks = (quantity.marked_like(price) if price is not None else quantity).marks
    prices = price.numbers if price is not None else None
    return Lines(code, part, frame, customers, to_cents(amounts, part), quantity.numbers, prices, marks, part.method)


def _rows(part: DirectPart, days: Days, evaluator: Evaluator, payer: str | None) -> Frame:
    def paid(frame: Frame) -> Frame:
        return frame if payer is None else frame.take(true_at(evaluator.evaluate(part.to, frame).series == payer))

    keys = evaluator.domain.frame(part.quantity, part.dimensions, days)
    if part.to.type.grain == TIMELESS:
        return Frame.over(keys.local_time, days, part.grain, paid(keys).rows)
    return paid(Frame.over(keys.local_time, days, part.grain, keys.rows))
