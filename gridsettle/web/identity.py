"""Who sent a request, and whether another site had their browser send it."""

import hmac
from base64 import b64decode
from urllib.parse import urlsplit

from fastapi import Request, Response
from starlette.exceptions import HTTPException

from gridsettle.operations.accounts.credentials import digest, holder
from gridsettle.operations.accounts.roles import User
from gridsettle.operations.accounts.users import BROWSER, TOKEN, plain_name
from gridsettle.operations.site import Site
from gridsettle.web.portal import Portal
from gridsettle.web.routes import Caller
from gridsettle.web.visit import Visit

COOKIE = "gridsettle"  # before signing in it holds a random value, to which the sign-in form is tied
FORM_TOKEN = "csrf"


def begin_visit(request: Request, portal: Portal, caller: Caller) -> Visit:
    """Pages take only a cookie, so a token cannot make more tokens. With a cookie, the API can only be read."""
    site, cookie = portal.site(), request.cookies.get(COOKIE, "")
    if caller is Caller.PROGRAM and ("authorization" in request.headers or request.method != "GET"):
        return Visit(request, portal, site, _by_token(site, request.headers.get("authorization", "")))
    return Visit(request, portal, site, holder(site, cookie, BROWSER) if cookie else None, form_token(cookie))


def form_token(cookie: str) -> str:
    return digest(f"form {cookie}") if cookie else ""


def set_cookie(visit: Visit, response: Response, secret: str) -> None:
    response.set_cookie(COOKIE, secret, httponly=True, samesite="lax", secure=visit.request.url.scheme == "https")


def check_origin(request: Request) -> None:
    """Browsers say where a request comes from, and programs say nothing."""
    site, origin = request.headers.get("sec-fetch-site"), request.headers.get("origin")
    try:
        ours = site in ("same-origin", "none") if site else not origin or urlsplit(origin).netloc == request.url.netloc
    except ValueError:
        ours = False
    if not ours:
        raise HTTPException(403, "the request came from another site")


def check_form_token(visit: Visit) -> None:
    sent = visit.posted(FORM_TOKEN).encode(errors="replace")
    if not visit.form_token or not hmac.compare_digest(sent, visit.form_token.encode()):
        raise HTTPException(403, "the form is out of date: go back, load the page again, and send it once more")


def _by_token(site: Site, header: str) -> User | None:
    """As a bearer token, or as the password of basic authentication, which is all that some SOAP clients have."""
    scheme, _, secret = header.partition(" ")
    if scheme.lower() == "bearer":
        return holder(site, secret.strip(), TOKEN)
    if scheme.lower() != "basic":
        return None
    try:
        name, _, secret = b64decode(secret.strip(), validate=True).decode().partition(":")
    except ValueError:
        return None
    user = holder(site, secret, TOKEN)
    return user if user and user.name == plain_name(name) else None
