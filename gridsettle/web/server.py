"""Listening for requests."""

import socket
from collections.abc import Callable
from datetime import datetime, timedelta
from time import monotonic

import uvicorn

from engine.problems import refuse
from gridsettle.web.app import create_app
from gridsettle.web.portal import Portal

_GRACE_SECONDS = 30  # for requests in hand when the server is told to stop


def running_from(start: datetime) -> Callable[[], datetime]:
    """A clock that shows `start` now, and goes on from there."""
    began = monotonic()
    return lambda: start + timedelta(seconds=int(monotonic() - began))


def listen(host: str, port: int) -> socket.socket:
    try:
        family, *_, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        listener = socket.create_server(address, family=family, backlog=512)
    except (OSError, UnicodeError) as error:
        cause = getattr(error, "strerror", None) or "that is no address"
        raise refuse(f"cannot listen on {host}, port {port}: {cause}", hint="Give another --host or --port.") from None
    # Connections inherit this. Without it, the body of each answer waits some 40 ms behind its headers.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def server_for(portal: Portal) -> uvicorn.Server:
    """Its `run` goes on until Ctrl-C or SIGTERM."""
    config = uvicorn.Config(
        create_app(portal),
        log_level="warning",
        access_log=False,
        server_header=False,
        lifespan="off",
        ws="none",
        forwarded_allow_ips=portal.site().settings.portal.proxies,
        timeout_graceful_shutdown=_GRACE_SECONDS,
    )
    return uvicorn.Server(config)
