"""The tariff's manual: of the rules in force, and of the draft."""

from datetime import date
from functools import lru_cache
from hashlib import sha256
from pathlib import Path

from fastapi import Response
from fastapi.responses import HTMLResponse

from engine.formula.types import Visible
from engine.tariff.model import Tariff
from gridsettle.manual.page import SCRIPT, STYLE, Served, manual_page
from gridsettle.operations.arguments import to_day
from gridsettle.operations.rule_sources import checked_tariff
from gridsettle.web.links import link
from gridsettle.web.routes import ADMIN, ANALYST, ARBITRATOR, CUSTOMER, PUBLIC, SETTLEMENT, TARIFF, Menu, Routes
from gridsettle.web.visit import Visit, Visiting

routes = Routes()
_READERS = CUSTOMER | ARBITRATOR | SETTLEMENT | TARIFF | ANALYST | ADMIN
_KEPT = {"Cache-Control": "max-age=86400"}


@routes.get("/manual", _READERS, menu=Menu("Tariff", "Manual", 10))
def manual(visit: Visiting, day: str = "") -> Response:
    return _page(visit, visit.tariff, day, "/", "")


@routes.get("/manual/draft", TARIFF | ANALYST)
def draft_manual(visit: Visiting, day: str = "") -> Response:
    caution = "This is the draft. No settlement uses it until it is approved and published."
    back = "/draft" if visit.has("tariff") else "/scenarios"
    return _page(visit, visit.site.draft(), day, back, caution if visit.site.settings.rules.approval else "")


@routes.get("/manual/style.css", PUBLIC)
def manual_style() -> Response:
    return Response(STYLE.read_bytes(), 200, _KEPT, "text/css")


@routes.get("/manual/script.js", PUBLIC)
def manual_script() -> Response:
    return Response(SCRIPT.read_bytes(), 200, _KEPT, "text/javascript")


def _page(visit: Visit, tariff: Tariff, day: str, back: str, caution: str) -> Response:
    style, script = _address("/manual/style.css", STYLE), _address("/manual/script.js", SCRIPT)
    as_of = to_day(day) if day else tariff.timekeeper.day_of(visit.site.clock())
    has_private = any(each.type.visible is not Visible.PUBLIC for each in tariff.parameters.values())
    served = Served(style, script, back, visit.scope() if has_private else None, caution)
    return HTMLResponse(_remembered(tariff.name, tuple(tariff.files.items()), as_of, served))


@lru_cache(maxsize=16)
def _remembered(name: str, files: tuple[tuple[str, str], ...], day: date, served: Served) -> str:
    """A manual takes about a second to make."""
    return manual_page(checked_tariff(name, dict(files)), day, served)


def _address(path: str, file: Path) -> str:
    return link(path, v=sha256(file.read_bytes()).hexdigest()[:10])
