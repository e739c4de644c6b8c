"""Then the checks on a meter pick out these readings."""

from engine.metering.findings import Findings
from engine.problems import did_you_mean
from gridsettle.scenarios.failure import Failure, written_at
from gridsettle.scenarios.steps.wording import worded
from gridsettle.scenarios.story import Story


@worded("then", r'the checks on "(?P<meter>[^"]+)" find:', 'the checks on "METER" find:')
def checks_find(story: Story, meter: str) -> None:
    expected, clock = set(), story.clock
    for row in story.table(["check", "for", "at", "finding"], []):
        with written_at(row.line):
            expected.add((row["check"], row["for"], clock.instant(row["at"]), row["finding"]))
    _compare(story, meter, expected)


@worded("then", r'the checks on "(?P<meter>[^"]+)" find nothing', 'the checks on "METER" find nothing')
def checks_find_nothing(story: Story, meter: str) -> None:
    _compare(story, meter, set())


def _compare(story: Story, meter: str, expected: set[tuple[str, str, int, str]]) -> None:
    run = story.run
    if meter not in run.tariff.meters:
        raise Failure(f"there is no meter {meter}. {did_you_mean(meter, run.tariff.meters)}")
    tables = Findings(run, run.tariff.meters[meter], story.day).checks()
    actual = {row for table in tables for row in table.select("check", "id", "t", "finding").iter_rows()}

    def shown(rows: set[tuple[str, str, int, str]]) -> str:
        show = run.tariff.local_time.show
        return "\n".join(f"{check} | {key} | {show(at)} | {what}" for check, key, at, what in sorted(rows)) or "nothing"

    story.check(actual == expected, shown(expected), shown(actual), lambda: "")
