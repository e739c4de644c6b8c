"""The facts of a dispute over one difference between their statement and our calculation."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any

from engine.formula.nodes import Node, Operation, Total
from engine.numbers.decimals import show_money, show_number
from engine.protocol.fields import MOST_CHARACTERS
from engine.tariff.model import DirectPart, Part, Tariff

FACTS = ("operating_day", "bill", "interval", "charge_type", "determinant", "reasons", "remedy", "supporting_data")
_MOST_LINES_CITED = 10
_CUT = "\n(The rest is left out for length.)"

Match = Mapping[str, Any]  # a row of `matching.matched`


def draft(match: Match, tariff: Tariff, day: date, bill: str, working: str) -> dict[str, str]:
    """`working` explains our largest line, as the customer may see it."""
    local_time, code, excess = tariff.local_time, match["charge_type"], match["theirs"] - match["ours"]
    start = local_time.start(day) if match["earliest"] is None else match["earliest"]
    figures = _differing_figures(match)
    facts = (
        str(day),
        bill,
        local_time.moment(start).isoformat(),
        code,
        _determinant(tariff, day, code, match["our_part"], figures),
        " ".join([_finding(match, tariff, day), *figures.values()]),
        f"{'Credit' if excess > 0 else 'Charge'} {match['customer']} {show_money(abs(excess))} under {code}, "
        f"to bring the amount to {show_money(match['ours'])}.",
        _support(match, working),
    )
    return dict(zip(FACTS, facts, strict=True))


def _finding(match: Match, tariff: Tariff, day: date) -> str:
    code, item = match["charge_type"], f" on {match['item']}" if match["item"] else ""
    when = f"for {day}" if match["start"] is None else f"from {tariff.local_time.show(match['start'])}"
    billed = f"bills {show_money(match['theirs'])}" if match["their_lines"] else "has no line"
    if charge := tariff.charge_types.get(code):
        version = charge.version_on(day)
        ours = (
            f"Under {version.source}, we calculate {show_money(match['ours'])}." if version else "It is not in force."
        )
    elif code in tariff.adjustments:
        ours = f"Our adjustments come to {show_money(match['ours'])}."
    else:
        ours = "The tariff has no such charge type."
    return f"The statement {billed} under {code}{item} {when}. {ours}"


def _differing_figures(match: Match) -> dict[str, str]:
    """Only a line against a line can be compared so. Theirs differs if ours does not round to it."""
    found = {}
    for name in ("quantity", "price") if len(match["their_lines"]) == match["our_count"] == 1 else ():
        theirs, ours = match[f"their_{name}"], match[f"our_{name}"]
        if theirs and ours:
            last_place = Fraction(10) ** int(Decimal(theirs).as_tuple().exponent)
            if abs(Fraction(theirs) - Fraction(ours)) * 2 > last_place:
                shown = (show_number(Fraction(each), 9) for each in (theirs, ours))
                found[name] = "Its {} is {}, and ours is {}.".format(name, *shown)
    return found


def _determinant(tariff: Tariff, day: date, code: str, part_name: str | None, figures: Mapping[str, str]) -> str:
    """What the line is worked out from, or just the figure that is known to differ."""
    charge = tariff.charge_types.get(code)
    if not (version := charge and charge.version_on(day)):
        return "None: no formula gives this amount"
    parts = [part for part in version.rule if part_name in (None, part.name)]
    terms = (text for part in parts for name, text in _terms(part).items() if not figures or name in figures)
    return "; ".join(dict.fromkeys(terms)) or "; ".join(_terms(parts[0]).values())


def _terms(part: Part) -> dict[str, str]:
    if not isinstance(part, DirectPart):
        return {"quantity": f"the share of the pool by the method {part.method}"}
    nodes = {"quantity": part.quantity, "price": part.price}
    return {name: " ".join(_as_written(node).split()) for name, node in nodes.items() if node}


def _as_written(node: Node) -> str:
    """The checker may have wrapped the author's formula, to bring it to the line's grain."""
    while not node.wording and isinstance(node, Total | Operation):
        node = node.operand if isinstance(node, Total) else node.operands[0]
    return node.text


def _support(match: Match, working: str) -> str:
    lines, count = match["their_lines"], match["our_count"]
    cited = ", ".join(map(str, lines[:_MOST_LINES_CITED])) + (" and others" if len(lines) > _MOST_LINES_CITED else "")
    theirs = f"The amount is in line{'s' * (len(lines) > 1)} {cited} of the statement. " if lines else ""
    ours = {0: "We have no such line.", 1: "Our line:"}.get(
        count, f"Our {count:,} lines total {show_money(match['ours'])}. The largest:"
    )
    text = f"{theirs}{ours}\n{working}".strip()
    return text if len(text) <= MOST_CHARACTERS else text[: MOST_CHARACTERS - len(_CUT)].rpartition("\n")[0] + _CUT
