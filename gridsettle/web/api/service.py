"""What a monitor and a client generator ask of the server itself."""

from fastapi import Response
from fastapi.responses import JSONResponse
from prometheus_client import CONTENT_TYPE_LATEST
from sqlmodel import literal, select

from gridsettle.web.api.description import SECURITY_SCHEMES
from gridsettle.web.routes import ADMIN, MONITOR, PUBLIC, Caller, Routes
from gridsettle.web.visit import Visiting

routes = Routes(caller=Caller.PROGRAM)


@routes.get("/healthz", PUBLIC)
def health(visit: Visiting) -> Response:
    visit.site.database.rows(select(literal(1)))
    return JSONResponse({"status": "ok"})


@routes.get("/metrics", ADMIN | MONITOR)
def metrics(visit: Visiting) -> Response:
    return Response(visit.portal.metrics.text(), media_type=CONTENT_TYPE_LATEST)


@routes.get("/openapi.json", PUBLIC)
def openapi(visit: Visiting) -> Response:
    """It describes gridsettle, and holds nothing of the workspace."""
    document = visit.request.app.openapi()
    return JSONResponse({**document, "components": {**document["components"], "securitySchemes": SECURITY_SCHEMES}})
