"""Which sheets of a workbook hold tables."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from adapters.tables.layout import header_row, vocabulary_of
from adapters.tables.profiles import NO_PROFILE, Profile
from adapters.tables.shapes import Shape
from adapters.tables.sheet import Sheet
from adapters.tables.understanding import check_fit, understand
from adapters.tables.workbook import Tab, read_workbook
from engine.intake.pieces import Table
from engine.problems import Place, all_of, did_you_mean, refuse


def workbook_tables(
    file: str, content: bytes, shape: Shape | None, profile: Profile | None, named: Callable[[str], Shape | None]
) -> list[Table]:
    """A sheet holds what its own name says, or else what the file's does, if it has a header for that."""
    profile = profile or NO_PROFILE
    tabs = [tab for tab in read_workbook(file, content) if tab.rows]
    if profile.sheet:
        titles = [tab.title for tab in tabs]
        if not (tabs := [replace(tab, hidden=False) for tab in tabs if tab.title.lower() == profile.sheet.lower()]):
            cause = f"there is no sheet {profile.sheet}, which {profile.title} names"
            raise refuse(cause, Place(file), did_you_mean(profile.sheet, titles))
    if not (shown := [tab for tab in tabs if not tab.hidden]):
        raise refuse("the workbook has no sheet with anything in it, or only hidden ones", Place(file))
    chosen: list[tuple[Tab, Shape]] = []
    for tab in shown:
        shapes = [each for each in (named(tab.title), shape) if each]
        for each in shapes:
            check_fit(file, each, profile)
        if fitting := next((each for each in shapes if _has_header(tab, each, profile)), None):
            chosen.append((tab, fitting))
    if not chosen and shape is None:
        hint = "Rename one of them, or use --as."
        raise refuse("neither the file's name nor a sheet's starts with a list or input", Place(file), hint)
    if not chosen and shape:  # its faults say what is lacking
        chosen = [(max(shown, key=lambda tab: (_score(tab, shape, profile), len(tab.rows))), shape)]
    steps = []
    for tab, its in chosen:
        name = f"{file}/{tab.title}" if len(chosen) > 1 else file
        sheet = Sheet(name, tab.rows, tab.lines, notes=(f"the sheet {tab.title} of a workbook",), title=tab.title)
        steps.append(partial(understand, sheet, its, profile))
    tables: list[Table] = all_of(*steps)
    passed = [
        f"{file}: the sheet {tab.title} {'is hidden' if tab.hidden else 'holds no input'}, and was passed over"
        for tab in tabs
        if not any(tab is each for each, _ in chosen)
    ]
    return [replace(tables[0], notices=(*tables[0].notices, *passed)), *tables[1:]]


def _score(tab: Tab, shape: Shape, profile: Profile) -> int:
    vocabulary = vocabulary_of(shape, profile)
    return vocabulary.score(tab.rows[header_row(tab.rows, vocabulary)])


def _has_header(tab: Tab, shape: Shape, profile: Profile) -> bool:
    """One column short will do, so that a sheet with a misspelt heading is refused rather than passed over."""
    needed = len(shape.needed) - len(profile.fixed)
    return _score(tab, shape, profile) >= max(needed - 1, min(needed, 2) if shape.declared else 2, 1)
