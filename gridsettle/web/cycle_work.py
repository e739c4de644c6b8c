"""The jobs of the settlement cycle, which pages and the API both start. Each gives its title and its work."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date

import polars as pl
import polars.selectors as cs
from pydantic import JsonValue

from engine.problems import Problem, did_you_mean, refuse
from engine.wording import counted
from gridsettle.operations.comparing.diffing import pair_of_runs
from gridsettle.operations.days.inputs import at_a_gap, rehearse
from gridsettle.results import JobDone, Progress
from gridsettle.web.faults import Fault, fault_of
from gridsettle.web.figures import dollars
from gridsettle.web.jobs import Outcome, Work
from gridsettle.web.links import link
from gridsettle.web.visit import Visit

CAUSES_VIEW, CHANGES_VIEW = "cycle/causes_found.html", "cycle/changes_found.html"


def settling(visit: Visit, day: date, kind: str | None) -> tuple[str, Work]:
    kind = _kind(visit, kind)

    def work(progress: Progress) -> Outcome:
        done = visit.working(progress).settle(day, kind)
        summary = f"Nothing has changed since the {done.run} run of {day}, so no run was stored."
        if done.new:
            summary = f"The {done.run} run of {day} is settled. {_bills('It bills', done.lines, dollars(done.amount))}"
        return Outcome(
            summary=summary,
            notes=list(done.notices),
            links={"Statements": link("/statements", day=day), "Back to the day": link("/days", day)},
            data={
                "operating_day": str(day),
                "run": done.run,
                "new": done.new,
                "lines": done.lines,
                "amount": f"{done.amount:f}",
            },
        )

    return f"Settle {day}: {kind}", work


def rehearsing(visit: Visit, day: date, kind: str | None) -> tuple[str, Work]:
    kind = _kind(visit, kind)

    def work(progress: Progress) -> Outcome:
        tariff = visit.site.tariff()
        found = rehearse(visit.site, tariff, day, kind, progress)
        by_outcome = defaultdict[str, list[str]](list)
        for each in found.absent:
            by_outcome[at_a_gap(each, tariff)].append(each.name)
        absent = [f"Nothing has come for {', '.join(names)}. {gap}" for gap, names in by_outcome.items()]
        bills = _bills("A run would bill", found.lines, dollars(found.amount))
        return Outcome(
            summary=f"The input is enough to settle {day}. {bills} Nothing was stored.",
            notes=[*found.warnings, *absent],
            links={"Back to the day": link("/days", day)},
            data={"lines": found.lines, "amount": f"{found.amount:f}", "absent": [each.name for each in found.absent]},
        )

    return f"Try {day}: {kind}", work


def finding_causes(visit: Visit, day: date, first: str | None, second: str | None) -> tuple[str, Work]:
    earlier, later = (run.name for run in pair_of_runs(visit.site, day, first, second))

    def work(progress: Progress) -> Outcome:
        found = visit.working(progress).diff(day, earlier, later)
        runs = {"operating_day": str(day), "from_run": earlier, "to_run": later}
        summary = f"The runs differ by {counted(found['step'].n_unique(), 'cause')}."
        return Outcome(summary=summary, view=CAUSES_VIEW, data={**runs, "causes": as_json(found.drop(*runs))})

    return f"Compare {day}: {earlier} and {later}", work


def rechecking(visit: Visit) -> tuple[str, Work]:
    def work(progress: Progress) -> Outcome:
        found = visit.working(progress).changes()
        summary = f"A resettlement would change {counted(len(found), 'day')}."
        return Outcome(summary=summary, view=CHANGES_VIEW, data={"changes": as_json(found)})

    return "Recheck the changed days", work


def doing_what_is_due(visit: Visit) -> tuple[str, Work]:
    def work(progress: Progress) -> Outcome:
        def report(done: JobDone) -> None:
            progress(f"{'Done' if done.succeeded else 'Failed'}: {done.job}", 0, 0)

        progress("Looking for what is due", 0, 0)
        results = [(each, for_reading(visit, each.outcome)) for each in visit.workspace.run_due(report=report)]
        failed = [Fault(cause=f"{each.job} failed", text=outcome) for each, outcome in results if not each.succeeded]
        summary = f"{counted(len(results) - len(failed), 'job')} done" + f", and {len(failed):,} failed" * bool(failed)
        return Outcome(
            summary=f"{summary}." if results else "Nothing was done.",
            succeeded=not failed,
            problems=failed,
            report="\n".join(f"{each.job}: {outcome}" for each, outcome in results if each.succeeded),
            links={"Status": "/status"},
            data={"jobs": [{**vars(each), "outcome": outcome} for each, outcome in results]},
        )

    return "Do what is due", work


def status_of(visit: Visit) -> pl.DataFrame:
    found = visit.workspace.status()
    return found.with_columns(detail=pl.Series([for_reading(visit, each) for each in found["detail"]], dtype=pl.String))


def for_reading(visit: Visit, record: str) -> str:
    """What the scheduler wrote, without the server's paths or advice for the command line."""
    lines = (fault_of(Problem("", hint=line), visit.site.root).hint for line in record.splitlines())
    return "\n".join(line for line in lines if line)


def as_json(table: pl.DataFrame) -> list[JsonValue]:
    return list(table.with_columns((cs.decimal() | cs.date()).cast(pl.String)).to_dicts())


def from_json(rows: JsonValue, schema: Mapping[str, pl.DataType]) -> pl.DataFrame:
    stored = {name: kind if kind.is_integer() else pl.String() for name, kind in schema.items()}
    typed = (
        pl.col(name).str.to_date("%F") if kind == pl.Date else pl.col(name).cast(kind) for name, kind in schema.items()
    )
    return pl.DataFrame(rows if isinstance(rows, list) else [], stored).select(typed)


def _kind(visit: Visit, kind: str | None) -> str:
    kinds = visit.tariff.runs
    if (chosen := kind or next(iter(kinds), "")) not in kinds:
        raise refuse(f"{visit.tariff.name} has no kind of run {chosen}".strip(), hint=did_you_mean(chosen, kinds))
    return chosen


def _bills(lead: str, lines: int, amount: str) -> str:
    return f"{lead} {amount} over all customers, from {counted(lines, 'line')}."
