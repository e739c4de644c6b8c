"""Answering a request that went wrong: with a page, with JSON, or with another protocol's fault."""

from http import HTTPStatus

from fastapi import Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse, PlainTextResponse, RedirectResponse
from pydantic import BaseModel

from gridsettle.web.faults import Fault, faults_of
from gridsettle.web.links import link
from gridsettle.web.routes import Caller, Rule
from gridsettle.web.visit import Visit

_HEADINGS = {
    403: "Not allowed",
    404: "Not found",
    413: "Too large",
    422: "That cannot be done",
    500: "Something failed",
}


class Refused(BaseModel):
    """The body of every answer that is not a success."""

    problems: list[Fault]


def answer_error(error: BaseException, request: Request, visit: Visit | None, rule: Rule) -> Response:
    """There is no visit if the store could not say who is asking."""
    if isinstance(error, RequestValidationError):
        status, faults = 422, [_invalid(each["loc"], each["msg"]) for each in error.errors()]
    else:
        status, faults = faults_of(error, request.app.state.portal.root)
    if visit:
        visit.status, visit.problems = status, faults
    if rule.fault:
        code, media_type, body = rule.fault(status, "; ".join(fault.cause for fault in faults))
        return Response(body, code, {"WWW-Authenticate": 'Basic realm="gridsettle"'} if code == 401 else {}, media_type)
    if rule.caller is Caller.PROGRAM:
        if status == 401:
            faults = [Fault(cause="this needs a valid token", hint="Send the header Authorization: Bearer TOKEN.")]
        challenge = {"WWW-Authenticate": "Bearer"} if status == 401 else {}
        return JSONResponse(Refused(problems=faults).model_dump(), status, challenge)
    if not visit:
        return PlainTextResponse(f"{faults[0].cause}. {faults[0].hint or ''}", status)
    if status == 401:
        return RedirectResponse(link("/sign-in", next=visit.here() if rule.method == "GET" else None), 303)
    return visit.page("error.html", heading=_HEADINGS.get(status, HTTPStatus(status).phrase))


def _invalid(location: tuple[object, ...], message: str) -> Fault:
    where = ".".join(map(str, location[1:] or location)).encode(errors="replace").decode()
    return Fault(cause=f"{where}: {message.removeprefix('Value error, ')}")
