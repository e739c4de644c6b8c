"""Adding users, and changing what they may do."""

import json
import re
from collections.abc import Iterable
from datetime import UTC, datetime

import polars as pl
from sqlmodel import Session, col, select, update

from engine.problems import did_you_mean, refuse
from gridsettle.operations.accounts import passwords
from gridsettle.operations.accounts.audit import Actor, record
from gridsettle.operations.accounts.roles import OUTSIDERS, Role, User
from gridsettle.operations.customers import check_customer
from gridsettle.operations.notices import OPERATOR
from gridsettle.operations.site import Site
from gridsettle.store.portal_tables import CredentialRow, UserRow

BROWSER, TOKEN = "browser", "token"  # the kinds of credential
_NAME = re.compile(r"[a-z0-9][a-z0-9._@+-]{0,63}")


def add_user(
    site: Site, actor: Actor, name: str, roles: Iterable[str], customers: Iterable[str], password: str | None = None
) -> str:
    """Gives the password, which is a random one by default."""
    if not _NAME.fullmatch(name := plain_name(name)):
        raise refuse(f"{name!r} cannot be a user's name", hint="Use up to 64 letters, digits and . _ @ + -")
    grant = _granted(site, roles, customers)
    password = passwords.random_password() if password is None else password
    kept = passwords.hashed(password)
    with site.database.writing() as session:
        if session.get(UserRow, name):
            raise refuse(f"there is a user {name} already")
        session.add(
            row := UserRow(name=name, password_hash=kept, disabled=False, created_at=datetime.now(UTC), **grant)
        )
        record(session, actor, "add user", _described(row))
    return password


def grant(site: Site, actor: Actor, name: str, roles: Iterable[str], customers: Iterable[str]) -> None:
    """These replace the user's roles and customers, at once."""
    given = _granted(site, roles, customers)
    with site.database.writing() as session:
        row = required_user(session, name).sqlmodel_update(given)
        record(session, actor, "change roles", _described(row))


def set_disabled(site: Site, actor: Actor, name: str, *, disabled: bool) -> None:
    """Disabling revokes every credential, so enabling brings none back."""
    with site.database.writing() as session:
        row = required_user(session, name)
        row.disabled = disabled
        if disabled:
            _revoke(session, row.name, BROWSER, TOKEN)
        record(session, actor, "disable user" if disabled else "enable user", row.name)


def set_password(site: Site, actor: Actor, name: str, password: str | None = None) -> str:
    """Signs the user out everywhere. Gives the password, which is a random one by default."""
    password = passwords.random_password() if password is None else password
    kept = passwords.hashed(password)
    with site.database.writing() as session:
        row = required_user(session, name)
        row.password_hash = kept
        _revoke(session, row.name, BROWSER)
        record(session, actor, "set password", row.name)
    return password


def all_users(site: Site) -> list[User]:
    with site.database.reading() as session:
        return [user_of(row) for row in session.exec(select(UserRow).order_by(col(UserRow.name)))]


def list_users(site: Site) -> pl.DataFrame:
    rows = [
        (user.name, ", ".join(sorted(user.roles)), ", ".join(user.customers), "disabled" if user.disabled else "active")
        for user in all_users(site)
    ]
    return pl.DataFrame(rows, dict.fromkeys(("user", "roles", "customers", "status"), pl.String()), orient="row")


def plain_name(name: str) -> str:
    return name.strip().lower()


def find_user(session: Session, name: str) -> UserRow | None:
    return session.get(UserRow, name) if _NAME.fullmatch(name := plain_name(name)) else None


def required_user(session: Session, name: str) -> UserRow:
    if row := find_user(session, name):
        return row
    raise refuse(f"there is no user {name}", hint=did_you_mean(name, session.exec(select(UserRow.name))))


def user_of(row: UserRow) -> User:
    return User(row.name, frozenset(map(Role, json.loads(row.roles))), tuple(json.loads(row.customers)), row.disabled)


def _granted(site: Site, roles: Iterable[str], customers: Iterable[str]) -> dict[str, str]:
    chosen, ids = sorted(set(roles)), sorted(set(customers))
    for role in chosen or [""]:
        if role not in list(Role):
            raise refuse(f"there is no role {role}" if role else "a user needs a role", hint=did_you_mean(role, Role))
    if len(chosen) > 1 and (outside := OUTSIDERS.intersection(chosen)):
        raise refuse(f"a user with the role {min(outside)} can have no other")
    if Role.CUSTOMER in chosen and not ids:
        raise refuse("a user with the role customer must act for at least one customer")
    if ids and Role.CUSTOMER not in chosen:
        raise refuse("only a user with the role customer acts for customers")
    for customer in ids:
        if customer in (OPERATOR, Role.ARBITRATOR):
            raise refuse(f"the customer {customer} can have no users, since they would get the {customer}'s notices")
        check_customer(site, site.tariff(), customer)
    return {"roles": json.dumps(chosen), "customers": json.dumps(ids)}


def _described(row: UserRow) -> str:
    user = user_of(row)
    return f"{user.name}: {', '.join(sorted(user.roles))}{' for ' if user.customers else ''}{', '.join(user.customers)}"


def _revoke(session: Session, name: str, *kinds: str) -> None:
    live = (
        col(CredentialRow.user_name) == name,
        col(CredentialRow.kind).in_(kinds),
        col(CredentialRow.revoked_at).is_(None),
    )
    session.exec(update(CredentialRow).where(*live).values(revoked_at=datetime.now(UTC)))
