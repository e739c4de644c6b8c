"""The first page: what needs the user's attention."""

from fastapi import Response

from gridsettle.web.routes import PUBLIC, Routes
from gridsettle.web.visit import Visiting

routes = Routes()


@routes.get("/", PUBLIC)
def home(visit: Visiting) -> Response:
    return visit.page("home.html")
