"""When a day is dispatched, and Then what became of its schedules and bids."""

from engine.intake.pieces import Origin
from engine.problems import Refusal, refuse
from gridsettle.auction import Auction
from gridsettle.scenarios.failure import Failure, written_at
from gridsettle.scenarios.rows import tables_of
from gridsettle.scenarios.steps.wording import worded
from gridsettle.scenarios.story import Story


@worded(
    "when",
    r'the (?:day is dispatched|"(?P<name>[^"]+)" stage is cleared)',
    "the day is dispatched",
    'the "STAGE" stage is cleared',
)
def dispatched(story: Story, name: str | None) -> None:
    from engine.markets.dispatch.timing import has_results
    from gridsettle.operations.dispatch.records import stage_named  # most scenarios need no solver

    story.amend()
    (tariff, shelf), day = story.stated(), story.day
    with written_at():
        stages = [stage_named(tariff, name)] if name else list(tariff.stages.values())
    story.dispatch_notes = []
    try:
        for stage in stages:
            version = stage.version_on(day)
            if not version or (not name and has_results(version.rule, shelf, day)):
                continue
            if name or any(shelf(table, day) for table in version.rule.needs):
                _clear(story, stage.name)
    except Refusal as refusal:
        story.refuse(refusal)


@worded(
    "then",
    r'the dispatch (?P<verb>says|does not say) "(?P<text>.+)"',
    'the dispatch says "TEXT"',
    'the dispatch does not say "TEXT"',
)
def says(story: Story, verb: str, text: str) -> None:
    story.check_not_refused()
    if story.dispatch_notes is None:
        raise Failure("nothing is dispatched yet. Add a step like: When the day is dispatched")
    met = any(text in note for note in story.dispatch_notes) == (verb == "says")
    story.check(met, f'it {verb} "{text}"', "\n".join(story.dispatch_notes) or "it says nothing", str)


def _clear(story: Story, name: str) -> None:
    from engine.markets.auction import Cleared
    from engine.markets.dispatch.clearing import Lines
    from engine.markets.dispatch.sitting import sit
    from engine.markets.dispatch.terms import Redispatch
    from engine.markets.dispatch.timing import intervals_of
    from engine.markets.network.tables import network_of
    from engine.markets.reconfiguration.base_cases import base_case_of
    from engine.markets.results import result_pieces

    stated = story.amend().rights_tables
    (tariff, shelf), day = story.stated(), story.day
    terms = tariff.stages[name].required_on(day).rule
    story.results = [piece for piece in story.results if all(piece.table != each.name for each in terms.own_inputs)]
    if not len(intervals := intervals_of(terms, story.run, day)):
        return
    tables = {own: tables_of(own, rows)[0] for own, rows in stated.items()}
    if isinstance(terms.work, Redispatch) and "branches" not in tables:
        raise refuse("there is no network", hint="Add a step like: Given these branches:")
    lines = Lines(base_case_of(network_of(tables.pop("branches")), tables, [])) if "branches" in tables else None
    sitting = sit(terms, tariff, story.shelf, intervals, lines)
    if isinstance(sitting.cleared, Cleared):
        story.auction = Auction(name, sitting.cleared.tables, tariff.local_time, day=day)
    origin, series = Origin(f"the {name} stage", 1), sitting.series
    story.proceed()
    story.results = [
        *(piece for piece in story.results if piece.table not in series),
        *(piece for own, rows in series.items() for piece in result_pieces(tariff, shelf, own, rows, day, origin)),
    ]
    story.dispatch_notes = [*(story.dispatch_notes or ()), *sitting.notices]
