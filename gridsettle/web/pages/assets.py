"""Style sheets, scripts and the icon."""

from fastapi import Response

from gridsettle.web.faults import NotFound
from gridsettle.web.rendering import STATIC
from gridsettle.web.routes import PUBLIC, Routes

routes = Routes()
_MEDIA_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_FILES = {path.name: path for path in STATIC.iterdir() if path.suffix in _MEDIA_TYPES}


@routes.get("/static/{name}", PUBLIC)
def asset(name: str) -> Response:
    if not (path := _FILES.get(name)):
        raise NotFound("file")
    return Response(path.read_bytes(), 200, {"Cache-Control": "max-age=86400"}, _MEDIA_TYPES[path.suffix])
