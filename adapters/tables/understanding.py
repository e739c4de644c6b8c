"""A sheet to the table that a file in the plain form would have given."""

import re
from collections import Counter
from dataclasses import replace

import polars as pl

from adapters.tables.cells import tidy_numbers, tidy_values, tidy_words
from adapters.tables.dating import Dating
from adapters.tables.headings import DATE, END_DATE, HOUR, PARTS, plain
from adapters.tables.intervals import Intervals
from adapters.tables.layout import ACROSS, FILTER, Layout, find_table
from adapters.tables.numbers import COMMA, PLAIN, POINT, decimal_mark, negated
from adapters.tables.profiles import Profile, misfits
from adapters.tables.shapes import END, START, VALUE, Holds, Shape
from adapters.tables.sheet import Body, Sheet, converted, refuse_rows
from adapters.tables.spare_units import with_no_spare_units
from adapters.tables.totals import drop_total_rows
from adapters.tables.unit_names import unit_named
from adapters.tables.value_column import gather_values, state_units, titled_unit
from engine.intake.faults import Faults
from engine.intake.pieces import Table
from engine.problems import Place, refuse
from engine.wording import counted


def check_fit(file: str, shape: Shape, profile: Profile) -> None:
    """A profile that names no table can be checked only once a file's name has given one."""
    for _, cause, hint in misfits(profile, shape):
        raise refuse(f"{profile.title} does not fit this file: {cause}", Place(file), hint)


def understand(sheet: Sheet, shape: Shape, profile: Profile) -> Table:
    layout = find_table(sheet, shape, profile)
    body = layout.body
    _note_names(layout, profile)
    across = [name for name in body.columns if name.startswith(ACROSS)]
    numbers = [*across, *(name for name in shape.holding(Holds.NUMBER) if name in body.columns)]
    _pick_rows(layout, profile, numbers)
    mark = _stated_mark(sheet, body, numbers, profile) or decimal_mark(body, numbers, sheet.separator)
    body.notes += ["numbers have a decimal comma"] * (mark == COMMA)
    keys = [name for name in shape.holding(Holds.ID) if name in body.columns]
    times = [name for name in (*shape.holding(Holds.TIME, Holds.DATE), *PARTS.values(), HOUR) if name in body.columns]
    drop_total_rows(body, numbers, keys, times, mark)
    for name, text in {**profile.fixed, **_from_titles(layout, profile)}.items():
        if (role := name if name in shape.columns else PARTS[name]) in body.columns:
            raise refuse(f"the file has a column {name}, which {profile.title} also fixes", body.header)
        body.columns[role] = [text] * len(body.lines)
    if shape.series:
        gather_values(layout, shape, profile, across, mark)
        state_units(layout, shape, profile, across)
    elif (heading := layout.headings.get(VALUE)) and not heading.unit and VALUE in numbers:
        layout.headings[VALUE] = replace(heading, unit=unit_named(profile.unit or titled_unit(layout, shape)))
    tidy_words(body, shape, profile.ids)
    if not shape.series:
        tidy_numbers(body, shape, layout.headings, mark)
    elif VALUE in body.columns:
        tidy_values(body, shape.series.type.unit, mark)
    if profile.sign == "reversed" and VALUE in body.columns:
        body.columns[VALUE] = converted(body.columns[VALUE], negated)
        body.notes.append("signs are reversed")
    _tidy_times(
        body, shape, profile, Dating(layout, shape, profile, continental=sheet.separator == ";" or mark == COMMA)
    )
    if shape.series and VALUE in body.columns:
        _check_short_rows(layout, profile)
        _drop_blanks(body, shape)
    if shape.once_each:
        _drop_repeats(body)
    return with_no_spare_units(_table(layout, shape), shape)


def _stated_mark(sheet: Sheet, body: Body, numbers: list[str], profile: Profile) -> str:
    """A workbook's or Parquet file's own numbers come with a point, which must not be taken to separate thousands."""
    if profile.decimal == "comma" and not sheet.separator:
        texts = {text for name in numbers for text in body.columns[name]}
        if pointed := [text for text in texts if POINT in text and re.fullmatch(f"{PLAIN}(?:%| .?W.?)?", text)]:
            body.notice(f"{min(pointed)} is read with a decimal point, though {profile.title} says comma")
            return ""
    return {"point": POINT, "comma": COMMA}.get(profile.decimal or "", "")


def _from_titles(layout: Layout, profile: Profile) -> dict[str, str]:
    found = {}
    for name, label in profile.titled.items():
        if not (word := re.search(rf"{re.escape(label)}\s*(\S+)", "\n".join(layout.titles))):
            raise refuse(f"no title above the header has {label}, as {profile.title} says", layout.body.header)
        found[name] = word[1]
        layout.body.notes.append(f"{name} is {word[1]}, from the title")
    return found


def _note_names(layout: Layout, profile: Profile) -> None:
    notes = layout.body.notes
    notes += [f"described by {profile.title}"] * bool(profile.title)
    notes += [
        f"the column {each.written} is {name.removeprefix('#')}"
        for name, each in layout.headings.items()
        if each.role and plain(each.written) != plain(name) and not name.startswith((ACROSS, FILTER))
    ]


def _pick_rows(layout: Layout, profile: Profile, numbers: list[str]) -> None:
    body = layout.body
    for written, wanted in profile.only.items():
        name = next(name for name, each in layout.headings.items() if plain(each.written) == plain(written))
        kept = [text in wanted for text in body.columns[name]]
        if kept and not any(kept):
            raise refuse(f"no row has {' or '.join(wanted)} under {written}, as {profile.title} asks", body.header)
        body.notes.append(f"{counted(kept.count(False), 'row')} with another {written} passed over")
        body.keep(kept)
    # A profile that picks its columns of values has been written with the others in view.
    unread = [name for name in body.columns if not layout.headings[name].role] if profile.across else []
    body.notes += [f"{counted(len(unread), 'other column')} passed over"] * bool(unread)
    for name in [*unread, *(name for name in body.columns if name.startswith(FILTER))]:
        del body.columns[name]
    for name in numbers if profile.missing else ():
        body.columns[name] = ["" if text in profile.missing else text for text in body.columns[name]]


def _tidy_times(body: Body, shape: Shape, profile: Profile, dating: Dating) -> None:
    for name in body.columns.keys() & shape.holding(Holds.DATE):
        dating.tidy_dates(name)
    if START in shape.holding(Holds.TIME):
        Intervals(body, shape, profile, dating).tidy()
    if not shape.series:
        timed = body.columns.keys() & shape.holding(Holds.TIME)
        for name in sorted(timed):
            dating.tidy_times(name)
        if timed & {START, END}:
            body.columns.pop(DATE, None)
            body.columns.pop(END_DATE, None)


def _check_short_rows(layout: Layout, profile: Profile) -> None:
    """A row may lack only the hours that its day lacks. Any other cell could have been lost from its middle."""
    if layout.short and not profile.across:
        wanted = Counter(layout.body.lines)
        faults = (
            (line, f"the row has {count} values, but its day needs {wanted[line]}")
            for line, count in layout.short.items()
            if count < wanted[line]
        )
        refuse_rows(layout.body.file, faults, "Leave a blank cell for each one that is missing.")


def _drop_blanks(body: Body, shape: Shape) -> None:
    """A blank is missing. Where the rules would take what is missing for zero, it stays, and is refused."""
    given = [bool(text) for text in body.columns[VALUE]]
    if all(given) or not any(given) or not shape.series or shape.series.missing_is_zero:
        return
    blanks = given.count(False)
    more = f", as {'is 1' if blanks == 2 else f'are {blanks - 1:,}'} more" * (blanks > 1)
    body.notice(f"the value is blank, so it is missing{more}", body.lines[given.index(False)])
    body.keep(given)


def _drop_repeats(body: Body) -> None:
    rows = body.keys(body.columns)
    firsts = dict(zip(reversed(rows), reversed(body.lines), strict=True))
    kept = [firsts[row] == line for row, line in zip(rows, body.lines, strict=True)]
    if not all(kept):
        more = f", as do {kept.count(False) - 1:,} more" * (kept.count(False) > 1)
        body.notice(f"this repeats an earlier row and counts once{more}", body.lines[kept.index(False)])
        body.keep(kept)


def _table(layout: Layout, shape: Shape) -> Table:
    body = layout.body
    columns = {}
    for name, cells in body.columns.items():
        is_unused_part = name.startswith("#")
        written = layout.headings[name].written if name in layout.headings else name
        columns[written.lstrip("#^*") if is_unused_part and written not in body.columns else name.lstrip("#")] = cells
    lines = pl.Series(body.lines, dtype=pl.UInt32)
    if body.header_line != 1 and body.lines:  # a list's consumer no longer knows where its header was
        Faults(body.file, lines, body.header_line).need_columns([*columns], shape.needed, shape.name)
    notes, notices = (tuple(dict.fromkeys(each)) for each in (body.notes, body.notices))
    rows = pl.DataFrame(columns, schema=dict.fromkeys(columns, pl.String))
    return Table(body.file, shape.name, rows, lines, None, body.header_line, notes, notices)
