"""A user's own password and tokens."""

from fastapi import Response

from engine.problems import refuse
from gridsettle.operations.accounts import credentials, passwords, signing_in, users
from gridsettle.web.identity import form_token, set_cookie
from gridsettle.web.routes import SIGNED_IN, Routes
from gridsettle.web.visit import Visit, Visiting

routes = Routes()
LIFETIMES = {"90": "90 days", "30": "30 days", "365": "A year", "": "Until it is revoked"}


@routes.get("/account", SIGNED_IN)
def account(visit: Visiting) -> Response:
    tokens = credentials.list_tokens(visit.site, visit.name).reverse().to_dicts()
    return visit.page("account.html", tokens=tokens, lifetimes=LIFETIMES, shortest=passwords.SHORTEST)


@routes.post("/account/password", SIGNED_IN, own_audit=True)
def change_password(visit: Visiting) -> Response:
    with visit.trying():
        if (new := visit.posted("new")) != visit.posted("again"):
            raise refuse("the new password was not typed the same twice")
        signing_in.check_password(visit.site, visit.name, visit.posted("password"), visit.actor.address)
        users.set_password(visit.site, visit.actor, visit.name, new)
        secret = signing_in.sign_in(visit.site, visit.name, new, visit.actor.address)
        visit.form_token = form_token(secret)
        response = visit.done("/account", "Your password is changed, and you are signed out everywhere else.")
        set_cookie(visit, response, secret)
        return response
    return account(visit)


@routes.post("/account/tokens", SIGNED_IN, own_audit=True)
def create_token(visit: Visiting) -> Response:
    with visit.trying():
        days = posted_number(visit, "days") if visit.posted("days") else None
        _, secret = credentials.create_token(visit.site, visit.actor, visit.name, visit.posted("label").strip(), days)
        return visit.done("/account", "Copy the token now. It cannot be shown again:", secret=secret)
    return account(visit)


@routes.post("/account/tokens/revoke", SIGNED_IN, own_audit=True)
def revoke_token(visit: Visiting) -> Response:
    with visit.trying():
        credentials.revoke_token(visit.site, visit.actor, posted_number(visit, "token"), of=visit.name)
        return visit.done("/account", "The token is revoked.")
    return account(visit)


def posted_number(visit: Visit, name: str) -> int:
    if not (text := visit.posted(name)).isdecimal() or len(text) > 9:
        raise refuse(f"{name} must be a whole number")
    return int(text)
