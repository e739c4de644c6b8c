"""Starting a Dask cluster on this machine, or reaching one that is running."""

import logging
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.metadata import version
from tempfile import TemporaryDirectory

import dask.config
from dask.system import CPU_COUNT
from distributed import Client, LocalCluster

from engine.problems import refuse
from gridsettle.operations.spreading.errands import check_versions, own_version

LOOPBACK = "127.0.0.1"
_ADDRESS = re.compile(r"((tcp|tls)://)?([\w.-]+|\[[0-9A-Fa-f:]+\]):[0-9]{1,5}")
_LOCAL_SETTINGS = {
    # Dask opens an HTTP port even without a dashboard, so it is given nothing to serve.
    "distributed.scheduler.http.routes": [],
    "distributed.worker.http.routes": [],
    "distributed.worker.profile.enabled": False,
    "distributed.admin.tick.interval": "1s",
    "distributed.nanny.pre-spawn-environ": {},  # which would be set in the caller's own environment too
}


@contextmanager
def local_cluster(workers: int) -> Iterator[Client]:
    """A scheduler runs whatever it is sent, so a throwaway TLS key keeps this machine's other users out."""
    threads = os.environ.get("POLARS_MAX_THREADS", str(max(1, CPU_COUNT // workers)))
    with (
        TemporaryDirectory(prefix="gridsettle-") as scratch,
        dask.config.set({**_LOCAL_SETTINGS, "temporary-directory": scratch}),
        LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            processes=True,
            host=LOOPBACK,
            security=True,
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": f"{LOOPBACK}:0"},
            memory_limit=0,  # Dask can free none of a day's memory, and would only stall the worker
            silence_logs=logging.CRITICAL,
            env={"POLARS_MAX_THREADS": threads},
        ) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield client


@contextmanager
def existing_cluster(address: str) -> Iterator[Client]:
    """Certificates and time limits come from Dask's own configuration."""
    if not _ADDRESS.fullmatch(address):
        raise refuse("a cluster's address must be like tls://host:8786 or tcp://host:8786")
    try:
        client = Client(address, set_as_default=False)
    except (OSError, RuntimeError, TypeError, ValueError) as error:
        hint = "Check that its scheduler is running and, for TLS, the certificates in Dask's configuration."
        raise refuse(f"the cluster at {address} cannot be reached: {error}", hint=hint) from None
    with client:
        _check_machines(client)
        yield client


def _check_machines(client: Client) -> None:
    """Each is asked through the standard library, which works even where gridsettle is missing."""
    try:
        scheduler = client.run_on_scheduler(version, "gridsettle")
    except ImportError as error:
        scheduler = error
    workers = client.run(version, "gridsettle", on_error="return")
    answered = {f"the worker at {name}": its for name, its in workers.items() if not isinstance(its, OSError)}
    check_versions(own_version(), [*answered.items(), ("the cluster's scheduler", scheduler)])
