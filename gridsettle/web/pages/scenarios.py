"""Feature files: listing, editing and running them."""

import re
from contextlib import suppress
from typing import Any, cast

import polars as pl
from fastapi import Response

from engine.problems import Refusal
from gridsettle.operations.editing.files import FEATURES, Files, feature_files
from gridsettle.operations.rule_sources import SHARED
from gridsettle.operations.wall_clock import zone_of
from gridsettle.web.faults import Fault
from gridsettle.web.links import link
from gridsettle.web.routes import ANALYST, TARIFF, Menu, Routes
from gridsettle.web.tables import Table
from gridsettle.web.tariff_desk import editor, work
from gridsettle.web.visit import Visiting

routes = Routes()
_WRITERS = ANALYST | TARIFF
_STARTER = 'Feature: What these scenarios are about\n\n  Scenario: What must happen\n    Given the tariff "{}" on {}\n'


@routes.get("/scenarios", _WRITERS, menu=Menu("Tariff", "Scenarios", 40))
def scenarios(visit: Visiting) -> Response:
    files = feature_files(visit.site)
    folders = [f"{FEATURES}/{own}" for own in (visit.site.settings.tariff, SHARED)]
    names = sorted(files.names(), key=lambda name: not name.startswith(f"{folders[0]}/"))
    schema = {"file": pl.String(), "feature": pl.String(), "scenarios": pl.Int64()}
    table = Table(
        visit,
        pl.DataFrame([_row(files, name) for name in names], schema, orient="row"),
        "Feature files",
        "There are no scenarios yet. A change to the rules needs at least one, so start a file above.",
        links={"file": lambda row: link("/scenarios/file", file=row["file"])},
    )
    return visit.page("rules/scenarios.html", table=table, folders=folders, any_files=bool(names))


@routes.post("/scenarios/run", _WRITERS)
def run_all_scenarios(visit: Visiting) -> Response:
    with visit.trying():
        return visit.follow(*work.running_scenarios(visit.site))
    return scenarios(visit)


@routes.get("/scenarios/new", _WRITERS)
def new_feature(visit: Visiting, folder: str = "", name: str = "") -> Response:
    with visit.trying():
        return visit.done(link("/scenarios/file", file=editor.new_name(feature_files(visit.site), folder, name)))
    return scenarios(visit)


@routes.get("/scenarios/file", _WRITERS)
def feature(visit: Visiting, file: str = "", run: str = "") -> Response:
    from gridsettle.scenarios.steps.catalogue import every_example  # no other page needs the test tools

    site = visit.site
    starter = _STARTER.format(site.settings.tariff, site.clock().astimezone(zone_of(site)).date())
    opened, job = editor.opened(visit, feature_files(site), file, starter), run and visit.job(run)
    if job and not job.outcome:
        return visit.page("job.html", job=job)
    outcome = job.outcome if job else None
    data = cast(dict[str, Any], outcome.data if outcome and outcome.view == work.SCENARIOS_VIEW else {})
    failures = [each for each in data.get("failures", ()) if each["file"] == file]
    is_stale = any(each["file"] == file and each["version"] != opened.version for each in data.get("files", ()))
    faults = [] if is_stale else [Fault(cause=each["scenario"], file=file, line=each["line"]) for each in failures]
    ran = {"outcome": outcome, "failures": failures, "faults": faults, "is_stale": is_stale}
    return visit.page("rules/feature.html", editor=opened, steps=every_example(), **ran)


@routes.post("/scenarios/file", _WRITERS)
def save_feature(visit: Visiting, file: str = "") -> Response:
    with visit.trying():
        editor.save(visit, files := feature_files(visit.site), editor.admitted(files, file))
        run = visit.start(*work.running_scenarios(visit.site, [file])) if visit.posted("run") else None
        return visit.done(link("/scenarios/file", file=file, run=run), f"Saved {file}.")
    return feature(visit, file)


@routes.post("/scenarios/remove", _WRITERS)
def remove_feature(visit: Visiting, file: str = "") -> Response:
    files = feature_files(visit.site)
    with visit.trying():
        files.write(editor.admitted(files, file), None, visit.posted("seen"))
        return visit.done("/scenarios", f"Removed {file}.")
    return feature(visit, file)


def _row(files: Files, name: str) -> tuple[str, str, int | None]:
    with suppress(Refusal):
        text = files.read(name) or ""
        title = re.search(r"^[ \t]*Feature:(.*)", text, re.MULTILINE)
        count = len(re.findall(r"^[ \t]*(?:Scenario(?: Outline| Template)?|Example):", text, re.MULTILINE))
        return name, title[1].strip() if title else "", count
    return name, "It cannot be read as text.", None
