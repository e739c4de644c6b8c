"""What to ask CAISO's OASIS for, within its limits."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from datetime import UTC, date, datetime
from urllib.parse import urlencode

from adapters.oasis.layouts import catalogue
from engine.local_time import ONE_DAY, Days, LocalTime

NODE = "node"  # the key of every report that can be downloaded

_ZIPPED_CSV = 6


@dataclass(frozen=True)
class Query:
    report: str
    days: Days
    nodes: tuple[str, ...]
    batch: int  # from 1, among the queries for this report in one stretch of days

    def __str__(self) -> str:
        return f"{self.report} for {self.days} at {', '.join(self.nodes)}"

    @property
    def file_stem(self) -> str:
        return f"{self.report}_{self.days.first:%Y%m%d}_{self.days.last:%Y%m%d}_{self.batch}"

    def url(self, base: str, local_time: LocalTime, version: int | None = None) -> str:
        terms = catalogue().queries[self.report]
        start, end = (f"{datetime.fromtimestamp(each, UTC):%Y%m%dT%H:%M}-0000" for each in local_time.span(self.days))
        parameters = {
            "queryname": self.report,
            "startdatetime": start,
            "enddatetime": end,
            "version": version or terms.version,
            "market_run_id": terms.market_run_id,
            "node": ",".join(self.nodes),
            "resultformat": _ZIPPED_CSV,
        }
        return f"{base.rstrip('/')}/SingleZip?{urlencode(parameters, safe=':,')}"


def queries_for(report: str, nodes_by_day: Mapping[date, Collection[str]], local_time: LocalTime) -> Iterator[Query]:
    """Few queries that cover each node on its days. One may cover days on which only its other nodes are wanted."""
    most = catalogue().limits.nodes
    for stretch in stretches([day for day, nodes in nodes_by_day.items() if nodes], local_time):
        days_of: dict[str, list[date]] = defaultdict(list)
        for day in stretch.each():
            for node in nodes_by_day.get(day, ()):
                days_of[node].append(day)
        nodes = sorted(days_of)
        for batch, start in enumerate(range(0, len(nodes), most), 1):
            some = tuple(nodes[start : start + most])
            days = [day for node in some for day in days_of[node]]
            yield Query(report, Days(min(days), max(days)), some, batch)


def stretches(days: Collection[date], local_time: LocalTime) -> list[Days]:
    """The days, in as few spans as a query may have. The limit is counted in hours, so a 25-hour day is no excess."""
    longest = (ONE_DAY * catalogue().limits.days).total_seconds()
    found: list[Days] = []
    for day in sorted(days):
        if found and local_time.start(day + ONE_DAY) - local_time.start(found[-1].first) <= longest:
            found[-1] = Days(found[-1].first, day)
        else:
            found.append(Days(day, day))
    return found
