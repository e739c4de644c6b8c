"""Declaring routes. None can be declared without saying who may use it."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, Literal, TypeVar

from engine.tariff.model import Tariff
from gridsettle.operations.accounts.roles import Role, User

API = "/api/v1"
Handler = TypeVar("Handler", bound=Callable[..., Any])
Section = Literal["Work", "Billing", "Data", "Markets", "Tariff", "Administration"]


@dataclass(frozen=True)
class Allow:
    """Join them with `|`. Which customers' data a user gets is for `Visit` to say."""

    roles: frozenset[Role] = frozenset()
    public: bool = False

    def __or__(self, other: "Allow") -> "Allow":
        return Allow(self.roles | other.roles, self.public or other.public)

    def admits(self, user: User | None) -> bool:
        return self.public or bool(user and user.roles & self.roles)


PUBLIC, SIGNED_IN = Allow(public=True), Allow(frozenset(Role))
CUSTOMER, SETTLEMENT, ARBITRATOR, TARIFF, ANALYST, ADMIN, MONITOR = (
    Allow(frozenset({Role(name)}))
    for name in ("customer", "settlement", "arbitrator", "tariff", "analyst", "admin", "monitor")
)


class Caller(Enum):
    PERSON = auto()  # signs in with a cookie, and is answered with pages
    PROGRAM = auto()  # sends a token, and is answered with JSON


@dataclass(frozen=True)
class Menu:
    section: Section
    label: str
    rank: int = 50
    when: Callable[[Tariff], object] | None = None  # for what only some tariffs have
    only_for: Allow | None = None  # if not for all who may use the page


@dataclass(frozen=True)
class Rule:
    method: str
    path: str
    allow: Allow
    caller: Caller
    menu: Menu | None = None
    uploads: bool = False  # whether the body may be as large as an upload
    own_audit: bool = False  # whether its operation writes the audit log's entry for a success
    fault: Callable[[int, str], tuple[int, str, bytes]] | None = None  # a status and message, in another protocol


class Routes:
    """A module's routes. Those of the API have a `tag`, under which OpenAPI lists them."""

    def __init__(self, *, tag: str = "", caller: Caller | None = None) -> None:
        self._tag, self._caller = tag, caller or (Caller.PROGRAM if tag else Caller.PERSON)
        self.declared: list[tuple[Rule, Callable[..., Any], dict[str, Any]]] = []

    def get(self, path: str, allow: Allow, *, menu: Menu | None = None, **options: Any) -> Callable[[Handler], Handler]:
        """`options` are FastAPI's."""
        return self._add(Rule("GET", self._whole(path), allow, self._caller, menu), options)

    def post(
        self,
        path: str,
        allow: Allow,
        *,
        uploads: bool = False,
        own_audit: bool = False,
        fault: Callable[[int, str], tuple[int, str, bytes]] | None = None,
        **options: Any,
    ) -> Callable[[Handler], Handler]:
        return self._add(Rule("POST", self._whole(path), allow, self._caller, None, uploads, own_audit, fault), options)

    def _whole(self, path: str) -> str:
        return API + path if self._tag else path

    def _add(self, rule: Rule, options: dict[str, Any]) -> Callable[[Handler], Handler]:
        def declare(handler: Handler) -> Handler:
            self.declared.append(
                (rule, handler, {"tags": [self._tag], "include_in_schema": bool(self._tag), **options})
            )
            return handler

        return declare
