"""One HTTP GET, bounded in size and time. A redirect is not followed, so a query goes only where it was addressed."""

import socket
import ssl
from contextlib import closing, suppress
from http import HTTPStatus
from http.client import HTTPConnection, HTTPException, HTTPResponse, HTTPSConnection, InvalidURL
from threading import Event, Timer
from urllib.parse import urlsplit

MOST_BYTES = 100_000_000  # a month of five-minute prices at ten nodes is under 10 MB as a zip

_CHUNK = 1 << 16


class Unanswered(Exception):
    """The server gave no reply that could hold prices. `passing` says whether asking again may help."""

    def __init__(self, cause: str, *, passing: bool) -> None:
        super().__init__(cause)
        self.passing = passing


def get(url: str, timeout_seconds: float) -> bytes:
    late = Event()
    try:
        content = _get(url, timeout_seconds, late)
    except (ssl.SSLCertVerificationError, InvalidURL, ValueError) as error:
        raise Unanswered(f"the server cannot be asked: {error}", passing=False) from None
    except TimeoutError:
        late.set()
    except (OSError, HTTPException) as error:
        if not late.is_set():
            reason = getattr(error, "strerror", None) or "it was dropped, or the reply was not HTTP"
            raise Unanswered(f"the connection failed: {reason}", passing=True) from None
    except Unanswered:
        if not late.is_set():
            raise
    if late.is_set():
        raise Unanswered(f"the reply took more than {timeout_seconds:g} seconds", passing=True)
    return content


def _get(url: str, timeout_seconds: float, late: Event) -> bytes:
    parts = urlsplit(url)
    if not parts.hostname:
        raise ValueError("its address has no host")
    connect = HTTPSConnection if parts.scheme == "https" else HTTPConnection
    with closing(connect(parts.hostname, parts.port or connect.default_port, timeout=timeout_seconds)) as connection:
        connection.connect()
        # A socket's timeout starts again with each byte, so it cannot end a reply that only trickles.
        timer = Timer(timeout_seconds, _hang_up, [connection.sock, late])
        timer.start()
        try:
            connection.request("GET", f"{parts.path}?{parts.query}", headers={"User-Agent": "gridsettle"})
            with connection.getresponse() as response:
                _check_status(response)
                return _body(response)
        finally:
            timer.cancel()


def _hang_up(line: socket.socket, late: Event) -> None:
    late.set()
    with suppress(OSError):
        socket.socket.shutdown(line, socket.SHUT_RDWR)  # beneath TLS, whose state belongs to the reading thread


def _check_status(response: HTTPResponse) -> None:
    status = response.status
    if status == HTTPStatus.TOO_MANY_REQUESTS:
        raise Unanswered(f"the server says that it is asked too often (status {status})", passing=True)
    if HTTPStatus.MULTIPLE_CHOICES <= status < HTTPStatus.BAD_REQUEST:
        target = response.getheader("Location", "").partition("?")[0][:200] or "another address"
        raise Unanswered(f"the server redirects to {target}, and a redirect is not followed", passing=False)
    if status != HTTPStatus.OK:
        passing = status >= HTTPStatus.INTERNAL_SERVER_ERROR or status == HTTPStatus.REQUEST_TIMEOUT
        raise Unanswered(f"the server answered with status {status}", passing=passing)


def _body(response: HTTPResponse) -> bytes:
    content = bytearray()
    while len(content) + (response.length or 0) <= MOST_BYTES:
        if chunk := response.read(_CHUNK):
            content += chunk
        elif response.length or not content:
            raise Unanswered("the reply was cut short", passing=True)
        else:
            return bytes(content)
    raise Unanswered(f"the reply is larger than {MOST_BYTES:,} bytes", passing=False)
