"""Stored files in an S3 bucket."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from functools import cached_property
from typing import TYPE_CHECKING

from engine.problems import Place, Problem, refuse
from gridsettle.store.failure import Unavailable

if TYPE_CHECKING:
    from obstore.store import S3Store

RETRIES = 6
_URL = re.compile(r"s3://(?P<bucket>[A-Za-z0-9][\w.-]*)(?P<prefix>(/[\w=-][\w.=-]*)*)/?", re.ASCII)
_KEYS = ("AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY")
_TRANSFER_TIME = timedelta(minutes=10)  # for one file, which may be a large import


class Bucket:
    def __init__(self, url: str) -> None:
        if not (parts := _URL.fullmatch(url)):  # it is not repeated, since it may hold a password
            hint = f"Credentials go in {' and '.join(_KEYS)}, and another server's address in AWS_ENDPOINT_URL."
            raise refuse("the place for stored files must be a folder, or a URL like s3://bucket/prefix", hint=hint)
        self._url, self._bucket, self._prefix = url.removesuffix("/"), parts["bucket"], parts["prefix"][1:]

    def place(self, name: str) -> Place:
        return Place(f"{self._url}/{name}")

    def check(self) -> None:
        with self._asking():
            next(self._store.list(chunk_size=1), None)

    def has(self, name: str) -> bool:
        with self._asking():
            try:
                self._store.head(name)
            except FileNotFoundError:
                return False
        return True

    def read(self, name: str) -> bytes | None:
        with self._asking():
            try:
                return self._store.get(name).bytes().to_bytes()
            except FileNotFoundError as error:
                if _code(error) == "NoSuchBucket":
                    raise
                return None

    def write(self, name: str, content: bytes) -> None:
        with self._asking():
            self._store.put(name, content, use_multipart=False)  # so that a killed writer leaves no parts behind

    def names(self) -> list[str]:
        with self._asking():
            return [each["path"] for page in self._store.list() for each in page]

    @cached_property
    def _store(self) -> "S3Store":
        from obstore.store import S3Store

        return S3Store(
            self._bucket,
            prefix=self._prefix or None,
            client_options={"timeout": _TRANSFER_TIME, "allow_http": os.environ.get("AWS_ALLOW_HTTP") == "true"},
            retry_config={"max_retries": RETRIES},
        )

    @contextmanager
    def _asking(self) -> Iterator[None]:
        """The library's messages quote the server's replies, which can hold credentials, so they are not passed on."""
        try:
            from obstore.exceptions import BaseError
        except ImportError:
            raise self._unusable("its driver is missing", "Install it with: pip install obstore") from None
        if not all(map(os.environ.get, _KEYS)):  # or else the library would search the network for some
            raise self._unusable("there are no credentials", f"Set {' and '.join(_KEYS)}.")
        for name in (*_KEYS, "AWS_SESSION_TOKEN"):
            if not re.fullmatch(r"[!-~]*", os.environ.get(name, "")):  # the library would panic on such a header
                raise self._unusable(f"{name} holds a space, a line break or another odd character", "Set it again.")
        try:
            yield
        except (BaseError, OSError, ValueError) as error:
            status = re.search(r"status code: ([0-9]{3})\b", str(error))
            answer = " ".join(filter(None, (status and status[1], _code(error))))
            hint = "Check the bucket, the credentials, AWS_REGION, AWS_ENDPOINT_URL and AWS_ALLOW_HTTP."
            raise self._unusable(f"it answered {answer}" if answer else "the request failed", hint) from None

    def _unusable(self, why: str, hint: str) -> Unavailable:
        return Unavailable(Problem(f"the object store cannot be used: {why}", Place(self._url), hint))


def _code(error: Exception) -> str:
    found = re.search(r"<Code>([A-Za-z]{1,40})</Code>", str(error))
    return found[1] if found else ""
