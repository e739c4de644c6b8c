"""Finding the table in a sheet: its header, and the rows that are data."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from adapters.tables.headings import PARTS, Heading, Vocabulary, hour_label, plain
from adapters.tables.limits import MOST_TITLE_ROWS
from adapters.tables.profiles import Profile
from adapters.tables.shapes import END, START, VALUE, Holds, Shape
from adapters.tables.sheet import Body, Sheet, refuse_rows
from adapters.tables.stamps import parse_stamp, parse_time
from adapters.tables.totals import TOTAL
from adapters.tables.unit_names import unit_named
from engine.problems import Place, did_you_mean, refuse
from engine.wording import counted

ACROSS, FILTER = "#across ", "#only "  # the roles of a column of values, and of one by which a profile picks rows
_FOOTNOTE = re.compile(
    r"#|\*|```|notes$|(source|notes?|generated|exported|printed|page|end of)[: ]|\(?[0-9]+ (rows|records)"
)


@dataclass(frozen=True)
class Layout:
    body: Body
    headings: dict[str, Heading]  # by the body's names for its columns
    titles: list[str]
    footnotes: dict[int, str]  # and comments, by line
    short: dict[int, int]  # for a line of text that stops before the last of the times across, how many it has

    @property
    def edge(self) -> str:
        """Which end of its interval the titles say that a time is, if they say one."""
        said = set(re.findall(r"\b(?:hour|interval)s?[ -](ending|beginning|starting)\b", " ".join(self.titles).lower()))
        return "" if len(said) != 1 else END if "ending" in said else START


def vocabulary_of(shape: Shape, profile: Profile) -> Vocabulary:
    renamed = {
        **{written: f"{FILTER}{written}" for written in profile.only},
        **{written: f"{ACROSS}{written}" for written in profile.across},
        **{written: name if name in shape.columns else PARTS[name] for name, written in profile.columns.items()},
    }
    return Vocabulary(shape, renamed)


def find_table(sheet: Sheet, shape: Shape, profile: Profile) -> Layout:
    if not sheet.rows:
        raise refuse("the file is empty", Place(sheet.file))
    vocabulary = vocabulary_of(shape, profile)
    top = header_row(sheet.rows, vocabulary)
    header, first = sheet.rows[top], top + 1
    headings = _with_hours(vocabulary.read(header), shape)
    body = Body(sheet.file, sheet.lines[top], {}, [], [*sheet.notes], [*sheet.notices])
    _check_profile(body, header, profile)
    if first < len(sheet.rows) and (annotated := _with_units(headings, sheet.rows[first], vocabulary)):
        body.notes.append(f"line {sheet.lines[first]} gives units, and is no data")
        headings, first = annotated, first + 1
    stray = (sheet.lines[row] for row in range(top) if _is_data(sheet.rows[row], headings, shape))
    refuse_rows(sheet.file, ((line, "this looks like data, but is above the header") for line in stray))
    if top:
        body.notes.append(f"the header is on line {body.header_line}, below {counted(top, 'title row')}")
    if profile.until and (
        end := next((row for row in range(first, len(sheet.rows)) if profile.until in sheet.rows[row]), 0)
    ):
        body.notes.append(f"the table ends before line {sheet.lines[end]}")
        sheet = replace(sheet, rows=sheet.rows[:end], lines=sheet.lines[:end])
    rows, body.lines = _data_rows(sheet, first, header, body)
    read = set(body.lines)
    below = zip(sheet.lines[first:], sheet.rows[first:], strict=True)
    footnotes = {line: row[0] for line, row in below if line not in read and row != header}
    width = _checked_width(sheet, headings, rows, body, shape)
    headings += [Heading("")] * (width - len(headings))
    named: dict[str, Heading] = {}
    for place, heading in enumerate(headings):
        cells = [row[place] if place < len(row) else "" for row in rows]
        if heading.written or any(cells):
            name = heading.role or _spare_name(heading.written, place, shape)
            if name in named:
                raise refuse(f"the column {name.removeprefix('#')} is given twice", body.header)
            named[name], body.columns[name] = heading, cells
    across = [place for place, each in enumerate(headings) if each.role.startswith(ACROSS)]
    lengths = zip(body.lines, map(len, rows), strict=True) if across and sheet.separator else ()
    short = {line: sum(place < length for place in across) for line, length in lengths if length <= across[-1]}
    titles = [" ".join(filter(None, row)) for row in sheet.rows[:top]]
    titles += [each.written for each in headings if across and TOTAL.fullmatch(each.written)]  # as in Total kWh
    return Layout(body, named, [*titles, sheet.title.replace("_", " ")], footnotes, short)


def header_row(rows: Sequence[Sequence[str]], vocabulary: Vocabulary) -> int:
    """The first of the rows that name the most columns. If none names any, the first of the widest."""
    head = rows[: MOST_TITLE_ROWS + 1]
    # A line such as `Date,2024-06-03` names one column too, so width decides between equals.
    scores = [(vocabulary.score(row), sum(map(bool, row))) for row in head]
    return scores.index(max(scores))


def _with_hours(headings: list[Heading], shape: Shape) -> list[Heading]:
    """With no column of values, those headed by an hour or a time of day hold them."""
    if not (shape.series and START in shape.columns) or any(
        each.role == VALUE or each.role.startswith(ACROSS) for each in headings
    ):
        return headings
    hours = [
        place
        for place, each in enumerate(headings)
        if not each.role and (hour_label(each.written) or (":" in each.written and parse_time(each.written)))
    ]
    return [
        replace(each, role=f"{ACROSS}{place}") if place in hours and len(hours) > 1 else each
        for place, each in enumerate(headings)
    ]


def _check_profile(body: Body, header: Sequence[str], profile: Profile) -> None:
    given = set(map(plain, header))
    for written in (*profile.columns.values(), *profile.across, *profile.only):
        if plain(written) not in given:
            cause = f"there is no column {written}, which {profile.title} names"
            raise refuse(cause, body.header, did_you_mean(written, filter(None, header)))


def _with_units(headings: list[Heading], row: Sequence[str], vocabulary: Vocabulary) -> list[Heading] | None:
    """The headings with what a row of units and zones below them adds, if the row is one."""
    cells = [*row, *[""] * len(headings)][: len(headings)]
    found = [vocabulary.annotated(each, cell) if cell else None for each, cell in zip(headings, cells, strict=True)]
    if any(re.search("[0-9]", cell) for cell, its in zip(cells, found, strict=True) if not its):
        return None
    is_rule = all(re.fullmatch("-*", cell) for cell in row)  # dashes for no unit, or a line under the header
    if not is_rule and not any(its and (its.unit or its.zone) for its in found):
        return None
    rest = [cell for each, cell, its in zip(headings, cells, found, strict=True) if cell and each.role and not its]
    if not all(re.fullmatch(r"[(\[].*[)\]]|-+|units?|text|id", cell.lower()) or unit_named(cell) for cell in rest):
        return None
    return [its or each for its, each in zip(found, headings, strict=True)]


def _is_data(row: Sequence[str], headings: Sequence[Heading], shape: Shape) -> bool:
    """Sorting a sheet can leave its header among its rows."""
    cells = {each.role: cell for each, cell in zip(headings, row, strict=False) if each.role}
    if len(row) < len(headings) or not all(cells.get(name, "-") for name in shape.needed):
        return False
    signs = []
    for role, cell in cells.items():
        column = shape.columns.get(role)
        if cell and (role == PARTS["date"] or (column and column.holds in (Holds.TIME, Holds.DATE))):
            signs.append(parse_stamp(cell) is not None)
        elif cell and column and column.holds is Holds.NUMBER:
            signs.append(bool(re.fullmatch(r"[-+($]*[0-9][0-9., )]*", cell)))
        elif cell and column and column.choices:
            signs.append(cell in column.choices)
    return bool(signs) and all(signs) and sum(map(bool, row)) * 2 > len(headings)


def _data_rows(sheet: Sheet, first: int, header: list[str], body: Body) -> tuple[list[list[str]], list[int]]:
    """Without the header where it is repeated, comments, and the notes at the foot."""
    end, wide = len(sheet.rows), sum(map(bool, header)) > 1

    def is_prose(row: int) -> bool:
        return wide and not any(sheet.rows[row][1:]) and not TOTAL.fullmatch(sheet.rows[row][0])

    foot = end
    while foot > first and is_prose(foot - 1):
        foot -= 1
        text, set_apart = sheet.rows[foot][0], sheet.lines[foot] > sheet.lines[foot - 1] + 1
        if _FOOTNOTE.match(text.lower()) or (set_apart and " " in text and not parse_stamp(text)):
            end = foot
    if end < len(sheet.rows):
        body.notice(f"{counted(len(sheet.rows) - end, 'line')} of notes below the table passed over", sheet.lines[end])
    kept = [
        row
        for row in range(first, end)
        if sheet.rows[row] != header and not (sheet.rows[row][0].startswith("# ") and is_prose(row))
    ]
    if len(kept) < end - first:
        body.notes.append(f"{counted(end - first - len(kept), 'line')} of comments or repeated headers passed over")
    return [sheet.rows[row] for row in kept], [sheet.lines[row] for row in kept]


def _checked_width(sheet: Sheet, headings: Sequence[Heading], rows: list[list[str]], body: Body, shape: Shape) -> int:
    """In text, a row of another length has lost a separator or gained one, as an unquoted 1,234 does.

    Where rows stand alone, such a row keeps only its id, and so is rejected later.
    """
    widths, width = Counter(map(len, rows)), len(headings)
    if not sheet.separator:
        return max([width, *widths])
    named = max(place for place, each in enumerate(headings, 1) if each.written)
    # A day may be an hour or two short of the columns across.
    least = named - 2 if headings[named - 1].role.startswith(ACROSS) and named > 24 else named
    padded = len(widths) == 1 and not any(any(row[width:]) for row in rows)
    faults = {
        place: f"the row has {len(row)} cells, not {width}"
        for place, row in enumerate(rows)
        if len(row) != width
        and not (least <= len(row) <= named or (padded and len(row) > named))
        and not (len(row) < width and TOTAL.fullmatch(row[0]))
    }
    if not shape.stands_alone or len(faults) == len(rows):
        refuse_rows(sheet.file, ((body.lines[place], cause) for place, cause in faults.items()))
    is_id = [each.role == next(iter(shape.columns)) for each in headings]
    for place, cause in faults.items():
        rows[place] = [cell if kept else "" for cell, kept in zip(rows[place], is_id, strict=False)]
        body.notice(f"{cause}, so none of it is read", body.lines[place])
    return width


def _spare_name(written: str, place: int, shape: Shape) -> str:
    if not written or written[0] in "#^*":
        return f"(column {place + 1})"
    name = " ".join(written.split())
    if shape.declared:
        return f"{name} (column {place + 1})" if name in shape.columns else name
    return re.sub(r"[ -]", "_", name.lower())
