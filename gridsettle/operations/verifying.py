"""Checking all that a workspace has stored."""

from engine.intake.holdings import Holdings
from engine.problems import Problem, Problems, Refusal
from engine.settlement.run import Settlement
from engine.settlement.statements import lines_table, totals_of
from gridsettle.operations.billing import audit
from gridsettle.operations.reckoning import same_lines
from gridsettle.operations.replaying import differs
from gridsettle.operations.rule_sources import checked_tariff
from gridsettle.operations.site import Site
from gridsettle.results import Progress, Verified
from gridsettle.store.adjustments import carried, with_adjustments
from gridsettle.store.inputs import StoredShelf
from gridsettle.store.references import named_digests
from gridsettle.store.runs import runs_of, stored_lines, stored_rules, stored_totals
from gridsettle.store.tables import RunRow


def verify(site: Site, progress: Progress) -> Verified:
    """Check every stored file against its name, and every run against a replay."""
    problems = Problems()
    with site.database.reading() as session:
        runs = runs_of(session)
        digests = named_digests(session)
    problems.found.extend(Problem(f"the database is damaged: {fault}") for fault in site.database.damage())
    problems.found.extend(audit.faults(site))
    for done, digest in enumerate(sorted(digests)):
        progress("Checking stored files", done, len(digests))
        with problems.gathering():
            site.objects.get(digest)
    for done, run in enumerate(runs):
        progress(f"Replaying {run.day} {run.name}", done, len(runs))
        with problems.gathering():
            lines = stored_lines(site.objects, run)
            with site.database.reading() as session:
                adjustments = carried(session, run.day, run.sequence)
                if not totals_of(lines).equals(stored_totals(session, run)):
                    problems.add(f"the totals of the {run.name} run of {run.day} are not the sums of its lines")
            again = _replay(site, run)
            replayed = with_adjustments(
                lines_table(again.settle(), again), adjustments, run.day, again.tariff.local_time
            )
            if not same_lines(replayed, lines):
                raise Refusal(differs(run))
    problems.raise_any()
    return Verified(files=len(digests), runs=len(runs))


def _replay(site: Site, run: RunRow) -> Settlement:
    tariff = checked_tariff(run.tariff, stored_rules(site.objects, run))
    return Settlement(Holdings(tariff, StoredShelf.pinned(site.database, site.objects, run.id)), run.day, run.kind)
