"""Passwords, kept as Argon2id hashes."""

import secrets
from functools import cache
from threading import BoundedSemaphore

from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError

from engine.problems import refuse

SHORTEST, LONGEST = 12, 1024
HASHER = PasswordHasher()
_AT_ONCE = BoundedSemaphore(2)  # each takes 64 MB
_ALPHABET = "abcdefghjkmnpqrstuvwxyz23456789"  # without those that are mistaken for each other


def random_password() -> str:
    return "-".join("".join(secrets.choice(_ALPHABET) for _ in range(5)) for _ in range(4))


def hashed(password: str) -> str:
    if not SHORTEST <= len(password) <= LONGEST:
        raise refuse(f"a password must have from {SHORTEST} to {LONGEST:,} characters")
    with _AT_ONCE:
        return HASHER.hash(_encoded(password))


def matches(password: str, known: str | None) -> bool:
    """With no hash it takes as long, so that the time does not tell whether a user exists."""
    against = known or _decoy()
    try:
        with _AT_ONCE:
            return HASHER.verify(against, _encoded(password)) and known is not None
    except (VerificationError, InvalidHashError):
        return False


def _encoded(password: str) -> bytes:
    return password.encode(errors="surrogatepass")


@cache
def _decoy() -> str:
    return hashed(random_password())
