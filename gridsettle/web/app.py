"""Putting the application together."""

from functools import cache
from importlib import import_module
from importlib.metadata import version
from pkgutil import walk_packages
from typing import Any

from fastapi import FastAPI, Request, Response
from starlette.exceptions import HTTPException

from gridsettle.web import api, identity, pages
from gridsettle.web.api.description import DESCRIPTION, documented
from gridsettle.web.errors import answer_error
from gridsettle.web.faults import NotFound
from gridsettle.web.guard import GuardedRoute
from gridsettle.web.headers import SafeHeaders
from gridsettle.web.portal import Portal
from gridsettle.web.routes import API, PUBLIC, Caller, Routes, Rule


def create_app(portal: Portal) -> FastAPI:
    # FastAPI's own pages of documentation would load scripts from elsewhere.
    off: dict[str, Any] = dict.fromkeys(("openapi_url", "docs_url", "redoc_url"))
    app = FastAPI(
        title="gridsettle", version=version("gridsettle"), description=DESCRIPTION, redirect_slashes=False, **off
    )
    app.router.routes.extend(guarded_routes())
    app.state.portal = portal
    app.state.menu = [route.rule for route in guarded_routes() if route.rule.menu]
    app.add_middleware(SafeHeaders)
    app.add_exception_handler(HTTPException, _no_route)
    return app


@cache
def guarded_routes() -> list[GuardedRoute]:
    """Those of every module of pages and of the API."""
    found = (each for package in (pages, api) for each in walk_packages(package.__path__, f"{package.__name__}."))
    declared = (getattr(import_module(each.name), "routes", Routes()).declared for each in found)
    return [
        GuardedRoute(rule, handler, **documented(rule, options)) for its in declared for rule, handler, options in its
    ]


def _no_route(request: Request, error: Exception) -> Response:
    """Without a login, the API does not even say which addresses it has."""
    caller = Caller.PROGRAM if request.url.path.startswith(API) else Caller.PERSON
    visit = None
    try:
        visit = identity.begin_visit(request, request.app.state.portal, caller)
        if caller is Caller.PROGRAM and not visit.user:
            error = HTTPException(401)
        elif isinstance(error, HTTPException) and error.status_code == 404:
            error = NotFound()
    except Exception as failure:
        error = failure
    return answer_error(error, request, visit, Rule(request.method, "", PUBLIC, caller))
