"""The API's reference, from its OpenAPI document."""

from typing import Any

from fastapi import Response

from gridsettle.web.routes import SIGNED_IN, Menu, Routes
from gridsettle.web.visit import Visiting

routes = Routes()


@routes.get("/api", SIGNED_IN, menu=Menu("Work", "API", 95))
def reference(visit: Visiting) -> Response:
    """Only the operations that the user may call."""
    document, groups = visit.request.app.openapi(), dict[str, list[dict[str, Any]]]()
    for path, methods in document["paths"].items():
        for method, operation in methods.items():
            if visit.has(*operation["x-roles"]):
                groups.setdefault(operation["tags"][0], []).append(
                    {"method": method.upper(), "path": path, **operation}
                )
    schemas = document["components"]["schemas"]
    return visit.page("reference.html", groups=dict(sorted(groups.items())), fields=lambda body: _fields(body, schemas))


def _fields(body: dict[str, Any], schemas: dict[str, Any]) -> list[str]:
    """The names in a request's or an answer's body. For a page of a list, those of its items."""
    schema = next((each.get("schema", {}) for each in body.get("content", {}).values()), dict[str, Any]())
    own = schemas.get(schema.get("$ref", "").rpartition("/")[2], schema).get("properties", {})
    if set(own) == {"items", "total", "next"}:
        return _fields({"content": {"": {"schema": own["items"]["items"]}}}, schemas)
    return list(own)
