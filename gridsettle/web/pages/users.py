"""Administration: users, and the audit log."""

from fastapi import Response

from engine.problems import refuse
from gridsettle.operations.accounts import audit, credentials, users
from gridsettle.operations.accounts.roles import Role, User
from gridsettle.web.faults import NotFound
from gridsettle.web.links import link
from gridsettle.web.pages.accounts import posted_number
from gridsettle.web.routes import ADMIN, Menu, Routes
from gridsettle.web.tables import ROWS, Table, page_asked
from gridsettle.web.visit import Visit, Visiting

routes = Routes()
ROLES = {
    Role.CUSTOMER: "The data of the customers named below. An agent has several.",
    Role.SETTLEMENT: "Data, runs, billing, markets and cases.",
    Role.ARBITRATOR: "Only the cases that staff assign.",
    Role.TARIFF: "Edits, proposes and approves rules.",
    Role.ANALYST: "Edits and runs scenarios.",
    Role.ADMIN: "Users and the audit log.",
    Role.MONITOR: "Only the server's metrics.",
}


@routes.get("/users", ADMIN, menu=Menu("Administration", "Users", 10))
def user_list(visit: Visiting) -> Response:
    links = {"user": lambda row: link("/users", row["user"])}
    table = Table(visit, users.list_users(visit.site), "Users", "There are no users.", links=links, badges=["status"])
    return visit.page("users.html", table=table, roles=ROLES)


@routes.post("/users", ADMIN, own_audit=True)
def add_user(visit: Visiting) -> Response:
    with visit.trying():
        name = users.plain_name(visit.posted("name"))
        password = users.add_user(visit.site, visit.actor, name, *_granted(visit))
        return visit.done(link("/users", name), f"Added {name}. This password is shown only now:", secret=password)
    return user_list(visit)


@routes.get("/users/{name}", ADMIN)
def user(visit: Visiting, name: str) -> Response:
    found = _named(visit, name)
    return visit.page(
        "user.html", user=found, roles=ROLES, tokens=credentials.list_tokens(visit.site, name).reverse().to_dicts()
    )


@routes.post("/users/{name}", ADMIN, own_audit=True)
def change_user(visit: Visiting, name: str) -> Response:
    _named(visit, name)
    site, actor, action, here = visit.site, visit.actor, visit.posted("action"), link("/users", name)
    with visit.trying():
        if name == visit.name and (action == "disable" or (action == "grant" and Role.ADMIN not in _granted(visit)[0])):
            raise refuse("you cannot shut yourself out", hint="Another administrator can.")
        if action == "grant":
            users.grant(site, actor, name, *_granted(visit))
            return visit.done(here, "The roles are changed.")
        if action in ("disable", "enable"):
            users.set_disabled(site, actor, name, disabled=action == "disable")
            return visit.done(here, f"{name} is {action}d.")
        if action == "revoke":
            credentials.revoke_token(site, actor, posted_number(visit, "token"), of=name)
            return visit.done(here, "The token is revoked.")
        if action != "password" or name == visit.name:
            raise refuse(
                "change your own password on your account's page" if action == "password" else "choose what to do"
            )
        return visit.done(here, "This password is shown only now:", secret=users.set_password(site, actor, name))
    return user(visit, name)


@routes.get("/audit", ADMIN, menu=Menu("Administration", "Audit log", 20))
def audit_log(visit: Visiting, user: str = "") -> Response:
    found, total = audit.entries(visit.site, user or None, (page_asked(visit) - 1) * ROWS, ROWS)
    table = Table(visit, found, "Audit log", "Nothing has been logged for this user.", badges=["outcome"], total=total)
    return visit.page(
        "audit.html", table=table, user=user, names={each.name: each.name for each in users.all_users(visit.site)}
    )


def _named(visit: Visit, name: str) -> User:
    for found in users.all_users(visit.site):
        if found.name == name:
            return found
    raise NotFound("user")


def _granted(visit: Visit) -> tuple[list[str], list[str]]:
    return visit.all_posted("role"), [each.strip() for each in visit.posted("customers").splitlines() if each.strip()]
