"""What every request goes through. Who is asking is settled before a byte of the body is read."""

from collections.abc import Awaitable, Callable, Coroutine
from time import perf_counter
from typing import Any

from fastapi import Request, Response
from fastapi.routing import APIRoute
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.types import Message

from engine.problems import refuse
from gridsettle.operations.accounts import audit
from gridsettle.web import identity
from gridsettle.web.api.unknown_names import query_names, refuse_unknown
from gridsettle.web.errors import answer_error
from gridsettle.web.faults import LOG
from gridsettle.web.portal import Portal
from gridsettle.web.repeats import Once
from gridsettle.web.routes import API, Caller, Rule
from gridsettle.web.visit import Visit

MEGABYTE = 2**20
_MOST_FILES, _MOST_FIELDS = 100, 5000
_FORMS = ("application/x-www-form-urlencoded", "multipart/form-data")

Handle = Callable[[Request], Awaitable[Response]]


class GuardedRoute(APIRoute):
    def __init__(self, rule: Rule, endpoint: Callable[..., Any], **options: Any) -> None:
        self.rule = rule
        super().__init__(rule.path, endpoint, methods=[rule.method], **options)

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        answer, rule, known = super().get_route_handler(), self.rule, query_names(self)
        bodiless = rule.method == "POST" and not (self.body_field or rule.uploads)

        async def strictly(request: Request) -> Response:
            refuse_unknown(request.query_params, known, "parameter")
            if bodiless and (request.state.visit.form or (await request.body()).strip() not in (b"", b"{}")):
                raise refuse("this address takes no body")
            return await answer(request)

        handle = strictly if rule.path.startswith(API) else answer

        async def guarded(request: Request) -> Response:
            portal: Portal = request.app.state.portal
            started = perf_counter()
            response = await _Passage(request, portal, rule).through(handle)
            portal.metrics.answered(rule.method, self.path_format, response.status_code, perf_counter() - started)
            return response

        return guarded


class _Passage:
    def __init__(self, request: Request, portal: Portal, rule: Rule) -> None:
        self._request, self._portal, self._rule = request, portal, rule
        self._visit: Visit | None = None
        self._once: Once | None = None

    async def through(self, handle: Handle) -> Response:
        try:
            response = await self._answer(handle)
        except BaseException as error:
            if not isinstance(error, Exception) and type(error).__name__ != "PanicException":  # which Polars raises
                raise
            response = await run_in_threadpool(answer_error, error, self._request, self._visit, self._rule)
        if visit := self._visit:
            await visit.form.close()
            if visit.user and (self._rule.method == "POST" or response.status_code == 403):
                await run_in_threadpool(self._put_on_record, visit, response)
        return response

    async def _answer(self, handle: Handle) -> Response:
        request, rule = self._request, self._rule
        visit = self._visit = await run_in_threadpool(identity.begin_visit, request, self._portal, rule.caller)
        request.state.visit = visit
        if not rule.allow.admits(visit.user):
            raise (
                HTTPException(403, "your role does not allow this")
                if visit.user
                else HTTPException(401, "sign in first")
            )
        _check_text(request.scope["path"], *request.query_params.values())
        if rule.method == "GET":
            return await handle(request)
        identity.check_origin(request)
        request = _limited(request, visit.site.settings.portal.upload_megabytes if rule.uploads else 1)
        body = b""
        if request.headers.get("content-type", "").lower().startswith(_FORMS) and not rule.fault:
            visit.form = await request.form(max_files=_MOST_FILES, max_fields=_MOST_FIELDS)
            _check_text(*(value for _, value in visit.form.multi_items() if isinstance(value, str)))
        else:
            body = await request.body()
        visit.request = request
        if rule.caller is Caller.PERSON:
            identity.check_form_token(visit)
        # A form with a password gets no key, since its fingerprint would be a quick hash of that password.
        once = None if "password" in visit.form else await run_in_threadpool(Once.of, visit, body, rule.caller)
        if once and (earlier := await run_in_threadpool(once.claim)):
            visit.detail = "a repeat, which was not carried out again"
            return earlier
        self._once = once
        return await handle(request)

    def _put_on_record(self, visit: Visit, response: Response) -> None:
        status = visit.status if visit.problems else response.status_code
        outcome = audit.DENIED if status == 403 else {4: audit.REFUSED, 5: audit.FAILED}.get(status // 100, audit.DONE)
        detail = visit.problems[0].cause if visit.problems else visit.detail
        try:
            with visit.site.database.writing() as session:
                if self._once:
                    self._once.settle(session, response)
                if outcome != audit.DONE or not self._rule.own_audit:
                    audit.record(session, visit.actor, f"{self._rule.method} {visit.request.url.path}", detail, outcome)
        except Exception as error:  # the work is done, so its answer must still go out
            LOG.error(
                "The audit log lacks %s %r by %s: %s", self._rule.method, visit.request.url.path, visit.name, error
            )


def _check_text(*texts: str) -> None:
    if any("\0" in text for text in texts):
        raise HTTPException(400, "text cannot hold a null character")


def _limited(request: Request, megabytes: int) -> Request:
    """Counted as it arrives, since a body need not declare its length."""
    too_large = HTTPException(413, f"the request is larger than the limit of {megabytes} MB")
    declared, left = request.headers.get("content-length", ""), megabytes * MEGABYTE
    if declared.isdecimal() and int(declared) > left:
        raise too_large

    async def receive() -> Message:
        nonlocal left
        message = await request.receive()
        if (left := left - len(message.get("body", b""))) < 0:
            raise too_large
        return message

    return Request(request.scope, receive)
