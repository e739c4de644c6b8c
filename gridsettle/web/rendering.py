"""Templates into pages, with the menu that suits the user."""

import secrets
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import Any, get_args

from fastapi.responses import HTMLResponse, Response
from jinja2 import Environment, PackageLoader, StrictUndefined

from engine.problems import Refusal
from engine.tariff.model import Tariff
from gridsettle.operations.wall_clock import zone_of
from gridsettle.web import figures
from gridsettle.web.downloads import csv_download
from gridsettle.web.links import link
from gridsettle.web.routes import Rule, Section
from gridsettle.web.tables import Table, tone_of
from gridsettle.web.visit import Visit

STATIC = Path(__file__).with_name("static")


@dataclass(frozen=True)
class MenuEntry:
    label: str
    path: str
    current: bool


def render(visit: Visit, template: str, context: Mapping[str, Any]) -> Response:
    if wanted := visit.request.query_params.get("csv"):
        for table in context.values():
            if isinstance(table, Table) and table.name == wanted and table.is_whole:
                return csv_download(table.download(), table.caption.lower())
    flash = visit.portal.flashes.pop(visit.form_token, None) if visit.status == 200 else None
    frame = {"visit": visit, "menu": menu_for(visit), "flash": flash, "zone": zone_of(visit.site)}
    return HTMLResponse(_TEMPLATES.get_template(template).render({**frame, **context}), visit.status)


def menu_for(visit: Visit) -> dict[str, list[MenuEntry]]:
    tariff: Tariff | None
    try:
        tariff = visit.tariff
    except (Refusal, OSError):
        tariff = None
    rules: list[Rule] = visit.request.app.state.menu
    offered = sorted(
        (get_args(Section).index(menu.section), menu.rank, menu.label, menu.section, rule.path)
        for rule in rules
        if (menu := rule.menu) and (menu.only_for or rule.allow).admits(visit.user)
        if not menu.when or (tariff and menu.when(tariff))
    )
    here = f"{visit.request.url.path}/"
    current = max((path for *_, path in offered if here.startswith(f"{path}/")), key=len, default="")
    sections: dict[str, list[MenuEntry]] = {}
    for *_, label, section, path in offered:
        sections.setdefault(section, []).append(MenuEntry(label, path, path == current))
    return sections


@cache
def static(name: str) -> str:
    """The address changes with the content, so browsers may keep the file."""
    return link("/static", name, v=sha256((STATIC / name).read_bytes()).hexdigest()[:10])


_TEMPLATES = Environment(
    loader=PackageLoader("gridsettle.web"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.globals.update(link=link, static=static, nonce=lambda: secrets.token_hex(12), tone_of=tone_of)
_TEMPLATES.filters.update(
    {each.__name__: each for each in (figures.counted, figures.deadline, figures.dollars, figures.heading)}
    | {each.__name__: each for each in (figures.moment, figures.number, figures.sentence)}
)
