"""The audit log: who did what, from where, and how it ended."""

from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

import polars as pl
from sqlmodel import Session, col, func, select

from adapters.documents.wording import printable
from gridsettle.operations.site import Site
from gridsettle.operations.wall_clock import in_local_time
from gridsettle.store.portal_tables import AuditRow

DONE, REFUSED, DENIED, FAILED = "done", "refused", "denied", "failed"
_MOST_CHARACTERS = 500


@dataclass(frozen=True)
class Actor:
    name: str
    address: str = ""


COMMAND_LINE = Actor("(command line)")  # no user's name has a bracket


def record(session: Session, actor: Actor, action: str, detail: str = "", outcome: str = DONE) -> None:
    texts = {"user_name": actor.name, "address": actor.address, "action": action, "detail": detail}
    kept: dict[str, Any] = {name: printable(text[:_MOST_CHARACTERS]) for name, text in texts.items()}
    session.add(AuditRow(happened_at=datetime.now(UTC), outcome=outcome, **kept))


def entries(site: Site, user: str | None = None, offset: int = 0, limit: int | None = None) -> tuple[pl.DataFrame, int]:
    """The newest first, and how many there are in all."""
    only = [] if user is None else [col(AuditRow.user_name) == user]
    with site.database.reading() as session:
        total = session.exec(select(func.count(col(AuditRow.id))).where(*only)).one()
        found = session.exec(
            select(AuditRow).where(*only).order_by(col(AuditRow.id).desc()).offset(offset).limit(limit)
        )
        rows = [(row.happened_at, row.user_name, row.address, row.action, row.outcome, row.detail) for row in found]
    texts = dict.fromkeys(("user", "address", "action", "outcome", "detail"), pl.String())
    return in_local_time(site, pl.DataFrame(rows, {"at": pl.Datetime("us", "UTC"), **texts}, orient="row")), total
