"""Signing in and out."""

import secrets

from fastapi import Response

from gridsettle.operations.accounts import signing_in
from gridsettle.web.identity import COOKIE, form_token, set_cookie
from gridsettle.web.links import within_portal
from gridsettle.web.routes import PUBLIC, SIGNED_IN, Routes
from gridsettle.web.visit import Visiting

routes = Routes()


@routes.get("/sign-in", PUBLIC)
def sign_in_form(visit: Visiting, next: str = "/") -> Response:
    if visit.user and not visit.problems:
        return visit.done(within_portal(next))
    cookie = visit.request.cookies.get(COOKIE) or secrets.token_urlsafe(32)
    visit.form_token = form_token(cookie)
    response = visit.page("sign_in.html", next=within_portal(next))
    set_cookie(visit, response, cookie)
    return response


@routes.post("/sign-in", PUBLIC, own_audit=True)
def sign_in(visit: Visiting) -> Response:
    with visit.trying():
        secret = signing_in.sign_in(visit.site, visit.posted("name"), visit.posted("password"), visit.actor.address)
        set_cookie(visit, response := visit.done(within_portal(visit.posted("next"))), secret)
        return response
    return sign_in_form(visit, visit.posted("next"))


@routes.post("/sign-out", SIGNED_IN, own_audit=True)
def sign_out(visit: Visiting) -> Response:
    signing_in.sign_out(visit.site, visit.actor, visit.request.cookies[COOKIE])
    (response := visit.done("/sign-in")).delete_cookie(COOKIE)
    return response
