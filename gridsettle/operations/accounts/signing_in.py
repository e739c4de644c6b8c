"""Signing in and out, with a limit on wrong passwords."""

from datetime import UTC, datetime, timedelta

from sqlmodel import col, delete, func, select

from engine.problems import Problem, Refusal, refuse
from gridsettle.operations.accounts import passwords
from gridsettle.operations.accounts.audit import DENIED, Actor, record
from gridsettle.operations.accounts.credentials import digest, issue
from gridsettle.operations.accounts.users import BROWSER, find_user, plain_name
from gridsettle.operations.site import Site
from gridsettle.store.portal_tables import CredentialRow, GuessRow

_NAMES_PER_ADDRESS = 10  # an office shares one address, so it gets this many users' worth of guesses
_WRONG = "the name or the password is wrong"


class TooManyGuesses(Refusal):
    """No password is being looked at for this name, or from this address."""


def sign_in(site: Site, name: str, password: str, address: str) -> str:
    """Gives the secret for the browser's cookie."""
    known = check_password(site, name, password, address)
    with site.database.writing() as session:
        user = find_user(session, name)
        if not user or user.disabled or user.password_hash != known:  # changed while it was being checked
            raise refuse(_WRONG)
        ended = col(CredentialRow.kind) == BROWSER, col(CredentialRow.expires_at) < datetime.now(UTC)
        session.exec(delete(CredentialRow).where(*ended))
        record(session, Actor(user.name, address), "sign in")
        return issue(session, user.name, BROWSER, "", timedelta(hours=site.settings.portal.signed_in_hours))[1]


def sign_out(site: Site, actor: Actor, secret: str) -> None:
    with site.database.writing() as session:
        session.exec(delete(CredentialRow).where(col(CredentialRow.digest) == digest(secret)))
        record(session, actor, "sign out")


def check_password(site: Site, name: str, password: str, address: str) -> str:
    """Gives the hash that it matches. A guess counts from before it is checked, so many at once gain nothing."""
    limits, now, guessed = site.settings.portal, datetime.now(UTC), digest(plain_name(name))
    for_name, from_address = col(GuessRow.name_digest) == guessed, col(GuessRow.address) == address
    with site.database.writing() as session:
        session.exec(delete(GuessRow).where(col(GuessRow.made_at) <= now - timedelta(minutes=limits.lockout_minutes)))
        for these, most in ((for_name, 1), (from_address, _NAMES_PER_ADDRESS)):
            if session.exec(select(func.count(col(GuessRow.id))).where(these)).one() >= most * limits.login_attempts:
                hint = f"Wait {limits.lockout_minutes} minutes, and try again."
                raise TooManyGuesses(Problem("there have been too many wrong passwords", hint=hint))
        session.add(GuessRow(made_at=now, name_digest=guessed, address=address))
        user = find_user(session, name)
    known = user.password_hash if user and not user.disabled else None
    right = passwords.matches(password, known)
    with site.database.writing() as session:
        if right and known:
            session.exec(delete(GuessRow).where(for_name))
            return known
        record(session, Actor(user.name if user else "(unknown)", address), "sign in", outcome=DENIED)
    raise refuse(_WRONG)
