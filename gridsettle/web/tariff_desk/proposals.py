"""Finding proposals, for pages and for programs."""

from gridsettle.operations.cases.records import case_number
from gridsettle.operations.rule_history.summaries import Summary, summaries
from gridsettle.web.faults import NotFound
from gridsettle.web.routes import ANALYST, TARIFF
from gridsettle.web.visit import Visit

READERS = TARIFF | ANALYST


def newest_first(visit: Visit) -> list[Summary]:
    with visit.site.database.reading() as session:
        return summaries(session)[::-1]


def named(visit: Visit, case: str) -> Summary:
    with visit.site.database.reading() as session:
        for found in summaries(session, case_number(case) or 0):
            return found
    raise NotFound("proposal")
