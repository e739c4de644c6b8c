"""Counts and times for Prometheus. Labels hold a route's pattern, never an id."""

from collections.abc import Callable

from prometheus_client import CollectorRegistry, Counter, Gauge, Histogram, ProcessCollector, generate_latest


class Metrics:
    def __init__(self, unfinished_jobs: Callable[[], int]) -> None:
        self._registry = own = CollectorRegistry()
        ProcessCollector(registry=own)
        Gauge("gridsettle_jobs", "Jobs that are waiting or running", registry=own).set_function(unfinished_jobs)
        self._requests = Counter(
            "gridsettle_requests", "Requests answered", ("method", "route", "status"), registry=own
        )
        self._seconds = Histogram("gridsettle_request_seconds", "Time to answer", ("method", "route"), registry=own)
        self.scheduled = Counter("gridsettle_scheduled_jobs", "The scheduler's attempts", ("outcome",), registry=own)

    def answered(self, method: str, route: str, status: int, seconds: float) -> None:
        self._requests.labels(method, route, str(status)).inc()
        self._seconds.labels(method, route).observe(seconds)

    def text(self) -> bytes:
        return generate_latest(self._registry)
