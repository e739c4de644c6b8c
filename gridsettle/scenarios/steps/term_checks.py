"""Then a day has these dates, and an invoice is on these terms."""

from engine.billing.ageing import band
from engine.billing.interest import NoRate, interest_cents
from engine.billing.terms import Terms
from engine.numbers.decimals import show_money
from engine.problems import did_you_mean
from gridsettle.operations.timelines import timeline
from gridsettle.scenarios.failure import Failure, written_at
from gridsettle.scenarios.literals import parse_cents
from gridsettle.scenarios.periods import DATE, parse_day
from gridsettle.scenarios.steps.wording import worded
from gridsettle.scenarios.story import Story


@worded("then", r"the timeline has:", "the timeline has:")
def timeline_has(story: Story) -> None:
    with written_at():
        dates = {row["event"]: row for row in timeline(story.rules.tariff, story.day).iter_rows(named=True)}
    for row in story.table(["event", "date"], []):
        if not (found := dates.get(row["event"])):
            raise Failure(f"the timeline has no {row['event']}. {did_you_mean(row['event'], dates)}", line=row.line)
        _same(story, row["date"], str(found["date"]), f"{found['title']}: {found['rule']}", row.line)


@worded(
    "then",
    rf"(?P<owed>\S+) due on (?P<due>{DATE}) and paid on (?P<paid>{DATE}) bears (?P<interest>\S+) of interest",
    "$1,000.00 due on 2025-01-10 and paid on 2025-01-20 bears $2.20 of interest",
)
def bears_interest(story: Story, owed: str, due: str, paid: str, interest: str) -> None:
    with written_at():
        cents, expected, first, last = parse_cents(owed), parse_cents(interest), parse_day(due), parse_day(paid)
    try:
        actual = interest_cents(cents, first, {last: cents}, last, Terms(story.rules.tariff))
    except NoRate as error:
        raise Failure(str(error)) from None
    _same(story, show_money(expected), show_money(actual))


@worded(
    "then",
    r'an invoice that is (?P<days>[0-9]+) days? overdue is aged "(?P<name>[^"]+)"',
    'an invoice that is 45 days overdue is aged "31 to 60 days"',
)
def aged(story: Story, days: str, name: str) -> None:
    _same(story, name, band(int(days), Terms(story.rules.tariff).ageing_limits(story.day)))


@worded(
    "then",
    r"a short payer's collateral is (?P<what>drawn|not drawn)",
    "a short payer's collateral is drawn",
)
def collateral(story: Story, what: str) -> None:
    _same(story, what, "drawn" if Terms(story.rules.tariff).draws_collateral(story.day) else "not drawn")


@worded(
    "then",
    r'the operator (?P<what>keeps|does not keep) "(?P<code>[^"]+)" as its own fee',
    'the operator keeps "CODE" as its own fee',
)
def own_fee(story: Story, what: str, code: str) -> None:
    tariff = story.rules.tariff
    if code not in tariff.adjustments:
        with written_at():
            tariff.charge_type(code)
    _same(story, what, "keeps" if code in Terms(tariff).own_fees(story.day) else "does not keep")


def _same(story: Story, expected: str, actual: str, why: str = "", line: int = 0) -> None:
    story.check(expected == actual, expected, actual, lambda: why, line)
