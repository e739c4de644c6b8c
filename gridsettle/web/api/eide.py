"""The EIDE web service."""

from typing import Annotated

from fastapi import Depends, Response

from adapters.documents.wording import printable
from adapters.eide import service
from adapters.eide.writer import SOAP
from gridsettle.operations.submitting.exchange import answer
from gridsettle.web.faults import Fault
from gridsettle.web.routes import CUSTOMER, SETTLEMENT, Caller, Routes
from gridsettle.web.uploading import sender_of
from gridsettle.web.visit import Visiting

routes = Routes(caller=Caller.PROGRAM)


def _fault(status: int, reason: str, envelope: str = SOAP) -> tuple[int, str, bytes]:
    """SOAP sets a fault's status. Those that turn a request away unread keep theirs, which clients act on."""
    ours = status >= 500
    usual = 500 if ours or envelope == SOAP else 400
    body = service.fault(printable(reason), ours=ours, envelope=envelope)
    return status if status in (401, 403, 413) else usual, service.MEDIA_TYPES[envelope], body


def _said(fault: Fault) -> str:
    return f"{f'line {fault.line}: ' if fault.line else ''}{fault.cause}. {fault.hint or ''}".strip()


async def _body(visit: Visiting) -> bytes:
    return await visit.request.body()


@routes.post("/eide", CUSTOMER | SETTLEMENT, uploads=True, fault=_fault)
def eide(visit: Visiting, content: Annotated[bytes, Depends(_body)]) -> Response:
    envelope = service.envelope_of(content)
    with visit.trying():
        reply, visit.detail = answer(visit.site, sender_of(visit, None), content)
        return Response(reply, media_type=service.MEDIA_TYPES[envelope])
    status, media_type, body = _fault(visit.status, "\n".join(map(_said, visit.problems)), envelope)
    return Response(body, status, media_type=media_type)
