"""Then: where a case stands, and what it has done."""

from collections.abc import Iterable, Sequence
from datetime import date
from fractions import Fraction

from engine.evaluation.column import Column
from engine.formula.types import Kind, Type
from engine.intake.holdings import Holdings
from engine.numbers.decimals import show_money
from engine.problems import did_you_mean
from engine.protocol.facts import Finding, show_due
from engine.settlement.wording import show_value
from engine.tariff.model import Value
from engine.tariff.values import parse_value
from gridsettle.operations.cases.views import case_view
from gridsettle.operations.cases.wording import whole
from gridsettle.scenarios.failure import Failure, written_at
from gridsettle.scenarios.literals import parse_cents, plain
from gridsettle.scenarios.periods import parse_day
from gridsettle.scenarios.steps.settling import check_says
from gridsettle.scenarios.steps.wording import worded
from gridsettle.scenarios.story import Story

_CASE = r'the case(?: "(?P<reference>[^"]+)")?'


@worded("then", rf'{_CASE} is "(?P<state>[^"]+)"', 'the case is "STATE"', 'the case "CASE-000002" is "STATE"')
def in_state(story: Story, reference: str | None, state: str) -> None:
    _same(story, [state], [story.proceedings.case(reference).state])


@worded("then", r'the event is refused with "(?P<text>.+)"', 'the event is refused with "TEXT"')
def event_refused(story: Story, text: str) -> None:
    check_says(story.proceedings.expect_refusal(), text, "the event is taken")


@worded(
    "then",
    rf"{_CASE} has (?:(?P<table>the deadlines:)|no deadlines)",
    "the case has the deadlines:",
    "the case has no deadlines",
)
def running(story: Story, reference: str | None, table: str | None) -> None:
    zone = story.clock.local_time.zone
    expected = []
    for row in story.table(["deadline", "due"], []) if table else ():
        with written_at(row.line):
            due = story.clock.instant(row["due"] if ":" in row["due"] else f"{row['due']} 24:00")
        expected.append(f"{row['deadline']} until {show_due(story.clock.local_time.moment(due))}")
    actual = story.proceedings.case(reference).running.items()
    _same(story, expected, [f"{name} until {show_due(due.astimezone(zone))}" for name, due in actual])


@worded(
    "then",
    r'"(?P<party>[^"]+)" (?:was|(?P<never>was not)) told "(?P<text>.+)"',
    '"PARTY" was told "TEXT"',
    '"PARTY" was not told "TEXT"',
)
def told(story: Story, party: str, never: str | None, text: str) -> None:
    notices = [words for recipient, words in story.proceedings.docket.notices if recipient == party]
    met = any(text in words for words in notices) != bool(never)
    expected = f'{"no" if never else "a"} notice to {party} with "{text}"'
    story.check(met, expected, "\n".join(notices) or "no notices", lambda: _histories(story))


@worded(
    "then",
    r"(?P<table>the adjustments are:)|there are no adjustments",
    "the adjustments are:",
    "there are no adjustments",
)
def adjusted(story: Story, table: str | None) -> None:
    expected = []
    for row in story.table(["customer", "code", "amount"], []) if table else ():
        with written_at(row.line):
            expected.append((row["customer"], row["code"], parse_cents(row["amount"])))
    both = (expected, story.proceedings.docket.adjustments)
    _same(story, *([f"{customer} {code} {show_money(cents)}" for customer, code, cents in each] for each in both))


@worded(
    "then", r"(?:no day|(?P<day>\S+)) is to be resettled", "2024-06-03 is to be resettled", "no day is to be resettled"
)
def resettled(story: Story, day: str | None) -> None:
    with written_at():
        expected = [str(parse_day(day))] if day else []
    _same(story, expected, {str(each) for each in story.proceedings.docket.resettlements})


@worded("then", r'the list "(?P<name>[^"]+)" now has:', 'the list "NAME" now has:')
def listed(story: Story, name: str) -> None:
    docket = story.proceedings.docket
    if not (declared := docket.tariff.lists.get(name)):
        raise Failure(f"there is no list {name}. {did_you_mean(name, docket.tariff.lists)}")
    rows, local_time = story.table([declared.id], ["from", "to", *declared.attributes]), docket.tariff.local_time
    types = {column: its.type for column, its in declared.attributes.items() if column in rows[0].cells}

    def line(member: str, first: date, last: date, values: Sequence[Value | None]) -> str:
        dates = (f"{word} {day}" for word, day in (("from", first), ("to", last)) if date.min < day < date.max)
        shown = (show_value(value, its, local_time) for value, its in zip(values, types.values(), strict=True))
        return ", ".join([member, *dates, *shown])

    expected = []
    for row in rows:
        with written_at(row.line):
            first, last = (
                parse_day(row[key]) if row[key] else edge for key, edge in (("from", date.min), ("to", date.max))
            )
            values = [_cell(story, row[column], its) for column, its in types.items()]
        expected.append(line(row[declared.id], first, last, values))
    roster, named = Holdings(docket.tariff, docket.shelf).whole_list(name), {row[declared.id] for row in rows}
    columns = [Column(roster.attributes[column]).values() for column in types]
    actual = [
        line(member, first, last, [column[place] for column in columns])
        for place, (member, first, last) in enumerate(roster.rows.select("id", "from", "to").rows())
        if member in named
    ]
    _same(story, expected, actual)


@worded(
    "then",
    r"the customer is (?P<verdict>eligible|not eligible|undecided)",
    "the customer is eligible",
    "the customer is not eligible",
    "the customer is undecided",
)
def eligible(story: Story, verdict: str) -> None:
    decision = _decision(story)
    actual = {True: "eligible", False: "not eligible", None: "undecided"}[decision.holds]
    story.check(
        verdict == actual, verdict, actual, lambda: "\n".join(f"{each.result}: {each}" for each in decision.criteria)
    )


@worded("then", r"the criteria are:", "the criteria are:")
def criteria(story: Story) -> None:
    rows = story.table(["criterion", "result"], ["figure"])
    figures = "figure" in rows[0].cells
    actual = [f"{each.name} {each.result} {each.figure if figures else ''}" for each in _decision(story).criteria]
    _same(story, [f"{row['criterion']} {row['result']} {row['figure']}" for row in rows], actual)


def _cell(story: Story, text: str, its: Type) -> Value | None:
    if not text:
        return "" if its.kind is Kind.TEXT else None
    if its.kind is Kind.TIME:
        return Fraction(story.clock.instant(text), 3600)
    return parse_value(plain(text) if its.kind is Kind.NUMBER else text, its)


def _decision(story: Story) -> Finding:
    story.check_not_refused()
    if not story.proceedings.decision:
        raise Failure('no one has been assessed. Add a step like: When "C01" is assessed under "RULE SET"')
    return story.proceedings.decision


def _same(story: Story, expected: Iterable[str], actual: Iterable[str]) -> None:
    one, other = ("\n".join(sorted(each)) or "none" for each in (expected, actual))
    story.check(one == other, one, other, lambda: _histories(story))


def _histories(story: Story) -> str:
    now = story.proceedings.now
    return "\n\n".join(whole(case_view(case, now)) for case in story.proceedings.docket.cases.values())
