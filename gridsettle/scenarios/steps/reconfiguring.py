"""Given a network and bids, When a rights auction is cleared, and Then its AFC, PUFs, awards and prices."""

from collections.abc import Callable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from gridsettle.scenarios.failure import Failure, written_at
from gridsettle.scenarios.rows import Row, rows_of
from gridsettle.scenarios.steps.wording import worded
from gridsettle.scenarios.story import Story

if TYPE_CHECKING:
    from gridsettle.scenarios.cleared_rights import ClearedRights

Key = tuple[str, ...]


@worded(
    "given",
    r"(?:these|this) (?P<name>branches|flowgates|hubs|outages|contingencies|rights|flexibility|bids):",
    "these branches:",
    "these flowgates:",
    "these rights:",
    "this flexibility:",
    "these bids:",
)
def stated(story: Story, name: str) -> None:
    story.amend().rights_tables.setdefault(name, []).extend(rows_of(story.step, story.file))
    story.rights = None


@worded(
    "when",
    r'the "(?P<name>[^"]+)" rights auction is cleared(?: with (?P<pricing>path|bus-difference) prices)?',
    'the "KIND" rights auction is cleared',
    'the "KIND" rights auction is cleared with bus-difference prices',
)
def cleared(story: Story, name: str, pricing: Any) -> None:
    from gridsettle.scenarios.cleared_rights import ClearedRights  # most scenarios need no solver

    tables = story.amend().rights_tables
    tariff, shelf = story.stated()
    with written_at():
        story.rights = ClearedRights(tariff, story.day, name, tables, pricing)
        pieces = story.rights.as_input(shelf)
    story.proceed()
    story.results = pieces


@worded("then", r"the AFC is:", "the AFC is:")
def afc_is(story: Story) -> None:
    found = _rights(story).result.market.afc().rows_by_key(["flowgate", "period"], named=True, unique=True)
    _compare(story, ("flowgate",), ("forward", "reverse"), found)


@worded("then", r"the flows are:", "the flows are:")
def flows_are(story: Story) -> None:
    _compare(story, ("flowgate",), ("flow",), {key: {"flow": mw} for key, mw in _rights(story).flows().items()})


@worded("then", r"the PUFs are:", "the PUFs are:")
def pufs_are(story: Story) -> None:
    market = _rights(story).result.market
    found: dict[Key, dict[str, Decimal]] = {}
    for capacity in market.capacities:
        for gate, period, point, puf in market.pufs(capacity.period).iter_rows():
            found.setdefault((gate, period), {})[point] = puf
    _compare(story, ("flowgate",), tuple(market.capacities[0].factors.points), found)


@worded("then", r"the rights awarded are:", "the rights awarded are:")
def awards_are(story: Story) -> None:
    from gridsettle.operations.rights.reports import verdict

    result = _rights(story).result
    found = result.awards.fill_null("").rows_by_key(["bid", "period"], named=True, unique=True)
    named = _compare(story, ("bid",), ("mw", "price", "amount"), found, lambda key: verdict(result, key[0]))
    for key in (key for key, award in found.items() if award["mw"] and key not in named):
        story.check(False, f"{key[0]} wins nothing", f"it wins {found[key]['mw']} MW", str)


@worded("then", r"the flowgate prices are:", "the flowgate prices are:")
def prices_are(story: Story) -> None:
    prices = _rights(story).result.flowgate_prices
    found = prices.rows_by_key(["flowgate", "direction", "period"], named=True, unique=True)
    named = _compare(story, ("flowgate", "direction"), ("price", "released_mw", "awarded_mw"), found)
    for key in (key for key, row in found.items() if row["price"] and key not in named):
        story.check(False, f"{' '.join(key).strip()} has no price", f"its price is {found[key]['price']}", str)


@worded(
    "then",
    r'(?:bid|retained right) "(?P<own>[^"]+)" is rejected with "(?P<text>.+)"',
    'bid "ID" is rejected with "TEXT"',
)
def is_rejected(story: Story, own: str, text: str) -> None:
    reasons = _rights(story).result.market.rejections().filter(id=own)["reason"].to_list()
    actual = "; ".join(reasons) or "it is not rejected"
    story.check(any(text in reason for reason in reasons), f'a rejection with "{text}"', actual, str)


def _compare(
    story: Story,
    keys: Key,
    values: Key,
    found: Mapping[Any, Mapping[str, Any]],
    explain: Callable[[Key], str] = lambda _: "",
) -> set[Key]:
    """The keys that the step's table names. A figure must be right to the last place that the auction gives."""
    rows, named = story.table(keys, (*values, "period")), set()
    if not (columns := [name for name in values if name in rows[0].cells]):
        raise Failure(f"this table needs at least one of the columns {', '.join(values)}")
    for row in rows:
        named.add(key := tuple(row[name] for name in (*keys, "period")))
        if key not in found:
            raise Failure(f"the auction has no {keys[0]} {' '.join(key).strip()}", line=row.line)
        for name in columns:
            actual = found[key][name]
            met = actual is not None and abs(Fraction(actual) - _number(row, name)) <= _slack(row[name], actual)
            expected = f"{name} of {' '.join(key).strip()} is {row[name]}"
            story.check(met, expected, f"it is {actual}", lambda key=key: explain(key), row.line)  # type: ignore[misc]
    return named


def _number(row: Row, column: str) -> Fraction:
    try:
        return Fraction(row[column].replace("$", "").replace(",", ""))
    except (ValueError, ZeroDivisionError):
        raise Failure(f"{row[column]!r} is not a number like 12.5, -$450 or 1/3", line=row.line) from None


def _slack(written: str, actual: Decimal) -> Fraction:
    """Only a fraction such as 1/3 cannot be met exactly."""
    return Fraction(10) ** int(actual.as_tuple().exponent) / 2 if "/" in written else Fraction(0)


def _rights(story: Story) -> "ClearedRights":
    if story.rights is None:
        raise Failure('no rights auction is cleared yet. Add a step like: When the "KIND" rights auction is cleared')
    return story.rights
