"""The draft's files: listing, making, editing and removing them."""

import polars as pl
from fastapi import Response

from engine.problems import Refusal, refuse
from engine.tariff.rule_files import parsed_file
from gridsettle.operations.editing.differences import difference, kind_of
from gridsettle.operations.editing.draft import Draft
from gridsettle.operations.editing.files import rule_files
from gridsettle.web.faults import NotFound, fault_of
from gridsettle.web.links import link
from gridsettle.web.routes import TARIFF, Routes
from gridsettle.web.tables import Table
from gridsettle.web.tariff_desk import editor
from gridsettle.web.visit import Visiting

routes = Routes()
_MOST_SHOWN = 90  # characters of what a file holds; a search sees them all


@routes.get("/draft/files", TARIFF)
def draft_files(visit: Visiting) -> Response:
    draft = Draft(visit.site)
    faulty = {each.place.file for each in draft.problems if each.place}

    def state(name: str) -> str:
        kind = "unused" if name in draft.unused else kind_of(draft.base.get(name), draft.texts.get(name))
        return "faulty" if name in faulty else "" if kind == "same" else kind

    def place(name: str) -> tuple[object, ...]:
        folders = draft.files.folders
        return state(name) in ("", "unused"), [not name.startswith(f"{each}/") for each in folders], name

    names = sorted({*draft.files.names(), *draft.base}, key=place)
    rows = [(name, state(name), _holdings(name, draft.texts.get(name, ""))) for name in names]
    table = Table(
        visit,
        pl.DataFrame(rows, dict.fromkeys(("file", "state", "holds"), pl.String()), orient="row"),
        "Rule files",
        "The tariff has no files.",
        links={"file": lambda row: link("/draft/file", file=row["file"])},
        shown={"holds": lambda text: text if len(text) <= _MOST_SHOWN else f"{text[:_MOST_SHOWN]}…"},
        badges=["state"],
    )
    return visit.page("rules/files.html", table=table, files=draft.files)


@routes.get("/draft/new", TARIFF)
def new_rule_file(visit: Visiting, folder: str = "", name: str = "") -> Response:
    with visit.trying():
        return visit.done(link("/draft/file", file=editor.new_name(rule_files(visit.site), folder, name)))
    return draft_files(visit)


@routes.get("/draft/file", TARIFF)
def rule_file(visit: Visiting, file: str = "") -> Response:
    draft = Draft(visit.site)
    opened, base = editor.opened(visit, draft.files, file), draft.base.get(file)
    if opened.stored is None and base is None and not opened.writable and not visit.problems:
        raise NotFound("file")
    is_unused = file in draft.unused
    return visit.page(
        "rules/file.html",
        editor=opened,
        faults=[] if visit.problems else [fault_of(each, visit.site.root) for each in draft.problems],
        edit=None if is_unused or base == opened.stored else difference(file, base, opened.stored),
        is_unused=is_unused,
    )


@routes.post("/draft/file", TARIFF)
def save_rule_file(visit: Visiting, file: str = "") -> Response:
    with visit.trying():
        editor.save(visit, files := rule_files(visit.site), editor.admitted(files, file))
        return visit.done(link("/draft/file", file=file), f"Saved {file} in the draft.")
    return rule_file(visit, file)


@routes.post("/draft/discard", TARIFF)
def discard_edit(visit: Visiting, file: str = "") -> Response:
    draft = Draft(visit.site)
    with visit.trying():
        if editor.admitted(draft.files, file) in draft.unused:
            raise refuse(f"the tariff does not include {file}, so no earlier version of it is on record")
        draft.files.write(file, draft.base.get(file), visit.posted("seen"))
        return visit.done("/draft", f"Discarded the edit to {file}.")
    return rule_file(visit, file)


@routes.post("/draft/remove", TARIFF)
def remove_rule_file(visit: Visiting, file: str = "") -> Response:
    files = rule_files(visit.site)
    with visit.trying():
        files.write(editor.admitted(files, file), None, visit.posted("seen"))
        return visit.done("/draft", f"Removed {file} from the draft.")
    return rule_file(visit, file)


def _holdings(name: str, text: str) -> str:
    """Its title, or the names of its rules."""
    try:
        data = parsed_file(name, text).data
    except Refusal:
        return ""
    if not isinstance(data, dict):
        return ""
    return str(data.get("title") or ", ".join(rule for its in data.values() if isinstance(its, dict) for rule in its))
