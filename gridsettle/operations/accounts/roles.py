"""A user, and the roles that one can have."""

from dataclasses import dataclass
from enum import StrEnum


class Role(StrEnum):
    CUSTOMER = "customer"
    SETTLEMENT = "settlement"
    ARBITRATOR = "arbitrator"
    TARIFF = "tariff"
    ANALYST = "analyst"
    ADMIN = "admin"
    MONITOR = "monitor"


OUTSIDERS = frozenset({Role.CUSTOMER, Role.ARBITRATOR})  # who do not work for the operator, and so have no other role


@dataclass(frozen=True)
class User:
    name: str
    roles: frozenset[Role]
    customers: tuple[str, ...] = ()  # an agent has several
    disabled: bool = False
