"""Idempotent writes: a request that is sent twice is carried out once, and answered the same."""

import json
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from hashlib import file_digest, sha256
from time import monotonic, sleep
from typing import Any, cast

from fastapi import Response
from sqlmodel import Session, col, delete
from starlette.exceptions import HTTPException

from gridsettle.store.portal_tables import ReplyRow
from gridsettle.web.routes import Caller
from gridsettle.web.visit import Visit

HEADER, FIELD = "Idempotency-Key", "once"
KEPT = timedelta(days=7)
LONGEST_KEY = 200
PATIENCE_SECONDS = 10  # for the first of two that arrive together
_KEPT_HEADERS = ("content-type", "location")


@dataclass(frozen=True)
class Once:
    visit: Visit
    key: str
    fingerprint: str
    caller: Caller

    @staticmethod
    def of(visit: Visit, body: bytes, caller: Caller) -> "Once | None":
        key = visit.posted(FIELD) if caller is Caller.PERSON else visit.request.headers.get(HEADER)
        if not key or not visit.user:
            return None
        if len(key) > LONGEST_KEY or not key.isprintable():
            raise HTTPException(400, f"an idempotency key has at most {LONGEST_KEY} printable characters")
        fingerprint = _fingerprint(visit, body)
        # A person who goes back and edits a form means a new request.
        return Once(visit, f"{key} {fingerprint}" if caller is Caller.PERSON else key, fingerprint, caller)

    def claim(self) -> Response | None:
        """The earlier answer, or None if the write is now ours to do.

        The claim is stored first, so a crash in the write can leave it undone but never lets it be done twice.
        """
        give_up = monotonic() + PATIENCE_SECONDS
        while True:
            with self.visit.site.database.writing() as session:
                now = datetime.now(UTC)
                session.exec(delete(ReplyRow).where(col(ReplyRow.made_at) < now - KEPT))
                if not (row := session.get(ReplyRow, (self.visit.name, self.key))):
                    own = {"user_name": self.visit.name, "request_key": self.key, "fingerprint": self.fingerprint}
                    session.add(ReplyRow(made_at=now, **own))
                    return None
            if row.fingerprint != self.fingerprint:
                raise HTTPException(409, f"this {HEADER} was used for a different request")
            if row.reply:
                status, headers, text = json.loads(row.reply)
                return Response(text, status, {**headers, "Idempotent-Replayed": "true"})
            if monotonic() > give_up:
                raise HTTPException(409, "the same request is still under way, or was cut short: see if it took effect")
            sleep(0.2)

    def settle(self, session: Session, response: Response) -> None:
        """A refusal frees the key. After a failure nobody knows what was done, so the claim stays."""
        row, status = session.get_one(ReplyRow, (self.visit.name, self.key)), response.status_code
        if status == 303 or (self.caller is Caller.PROGRAM and status < 300):
            headers = {name: response.headers[name] for name in _KEPT_HEADERS if name in response.headers}
            row.reply = json.dumps([status, headers, bytes(response.body).decode()])
        elif status != 500:
            session.delete(row)


def _fingerprint(visit: Visit, body: bytes) -> str:
    """A form's boundary differs each time, so it is taken field by field."""
    parts: list[object] = [visit.request.url.path, visit.request.url.query, sha256(body).hexdigest()]
    for name, value in visit.form.multi_items():
        if isinstance(value, str):
            parts.append([name, value])
        else:
            parts.append([name, value.filename, file_digest(cast(Any, value.file), "sha256").hexdigest()])
            value.file.seek(0)
    return sha256(json.dumps(parts).encode()).hexdigest()
