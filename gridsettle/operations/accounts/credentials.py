"""API tokens and browser cookies. Each is 256 random bits, so a plain hash of it is safe to keep."""

import secrets
from datetime import UTC, datetime, timedelta
from hashlib import sha256

import polars as pl
from sqlmodel import Session, col, select

from engine.problems import refuse
from gridsettle.operations.accounts.audit import Actor, record
from gridsettle.operations.accounts.roles import User
from gridsettle.operations.accounts.users import TOKEN, required_user, user_of
from gridsettle.operations.site import Site
from gridsettle.operations.wall_clock import in_local_time
from gridsettle.store.portal_tables import CredentialRow, UserRow

MOST_DAYS = 3650
_LONGEST_LABEL = 100
_LARGEST_ID = 2**31 - 1


def digest(text: str) -> str:
    return sha256(text.encode(errors="surrogatepass")).hexdigest()


def issue(session: Session, name: str, kind: str, label: str, lasts: timedelta | None) -> tuple[int, str]:
    """Its number, and its secret."""
    secret, now = f"gs_{secrets.token_urlsafe(32)}", datetime.now(UTC)
    ends = now + lasts if lasts else None
    row = CredentialRow(digest=digest(secret), user_name=name, kind=kind, label=label, created_at=now, expires_at=ends)
    session.add(row)
    session.flush()
    return row.id, secret


def holder(site: Site, secret: str, kind: str) -> User | None:
    query = select(CredentialRow, UserRow).join(UserRow).where(CredentialRow.digest == digest(secret))
    with site.database.reading() as session:
        found = session.exec(query).first()
    if found and found[0].kind == kind and _status(found[0]) == "active" and not found[1].disabled:
        return user_of(found[1])
    return None


def create_token(site: Site, actor: Actor, name: str, label: str, days: int | None) -> tuple[int, str]:
    """With no `days`, it lasts until it is revoked."""
    if len(label) > _LONGEST_LABEL or not label.isprintable():
        raise refuse(f"a label must be one line of at most {_LONGEST_LABEL} characters")
    if days is not None and not 1 <= days <= MOST_DAYS:
        raise refuse(f"a token can last from 1 to {MOST_DAYS:,} days")
    with site.database.writing() as session:
        if (user := required_user(session, name)).disabled:
            raise refuse(f"{user.name} is disabled")
        number, secret = issue(session, user.name, TOKEN, label, timedelta(days=days) if days else None)
        record(session, actor, "create token", f"{number} for {user.name}")
    return number, secret


def revoke_token(site: Site, actor: Actor, number: int, *, of: str | None = None) -> None:
    """With `of`, only a token of that user's."""
    with site.database.writing() as session:
        row = session.get(CredentialRow, number) if 0 < number <= _LARGEST_ID else None
        if not row or row.kind != TOKEN or of not in (None, row.user_name):
            raise refuse(f"there is no token {number}")
        if not row.revoked_at:
            row.revoked_at = datetime.now(UTC)
            record(session, actor, "revoke token", f"{number} of {row.user_name}")


def list_tokens(site: Site, name: str | None = None) -> pl.DataFrame:
    query = select(CredentialRow).where(CredentialRow.kind == TOKEN).order_by(col(CredentialRow.id))
    with site.database.reading() as session:
        only = [] if name is None else [CredentialRow.user_name == required_user(session, name).name]
        found = session.exec(query.where(*only))
        rows = [(row.id, row.user_name, row.label, row.created_at, row.expires_at, _status(row)) for row in found]
    times = dict.fromkeys(("created_at", "expires_at"), pl.Datetime("us", "UTC"))
    schema = {"token": pl.Int64(), "user": pl.String(), "label": pl.String(), **times, "status": pl.String()}
    return in_local_time(site, pl.DataFrame(rows, schema, orient="row"))


def _status(row: CredentialRow) -> str:
    if row.revoked_at:
        return "revoked"
    return "expired" if row.expires_at and row.expires_at <= datetime.now(UTC) else "active"
