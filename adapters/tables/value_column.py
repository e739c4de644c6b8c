"""A series' one column of values, and their units."""

import re

from adapters.tables.headings import HOUR_BEGINNING, HOUR_ENDING, TIME, hour_label
from adapters.tables.layout import ACROSS, Layout
from adapters.tables.profiles import Profile
from adapters.tables.shapes import START, UNIT, VALUE, Holds, Shape
from adapters.tables.sheet import refuse_rows
from adapters.tables.stamps import parse_time
from adapters.tables.totals import drop_total_column
from adapters.tables.unit_names import units_in
from engine.problems import Place, refuse


def gather_values(layout: Layout, shape: Shape, profile: Profile, across: list[str], mark: str) -> None:
    """Values that run across the columns, by id or by time of day, become one column."""
    body, headings = layout.body, layout.headings
    if across and profile.across:
        lacking = [name for name in shape.holding(Holds.ID) if name not in body.columns]
        if len(lacking) != 1:
            cause = f"{profile.title} has ids across, so one dimension must lack a column, but {len(lacking)} do"
            raise refuse(cause, body.header, "Give the others under `columns` or `fixed`.")
        body.melt({name: profile.across[name.removeprefix(ACROSS)] for name in across}, lacking[0])
    elif across:
        drop_total_column(body, across, mark)
        labels = [hour_label(headings[name].written) for name in across]
        beginning = (0, False) in labels or headings[across[0]].written.lower().startswith("hb")
        is_bare = all(re.match("[0-9]", headings[name].written) for name in across)
        beginning = beginning or (is_bare and layout.edge == START)
        # 01:00 to 23:00 and then 00:00 are ends, which only their order tells.
        written = {name: headings[name].written for name in across}
        if (last := parse_time(written[across[-1]])) and not last[0]:
            beginning, written[across[-1]] = False, "24:00"
        # 07:00 to 22:00 may be starts or ends, as in a column of times.
        are_times = all(re.match("[0-9]+:", text) for text in written.values())
        is_unclear = are_times and not layout.edge and not any(each and each[0] in (0, 24, 25) for each in labels)
        body.melt(written, TIME if is_unclear or not all(labels) else HOUR_BEGINNING if beginning else HOUR_ENDING)
        body.notes.append(f"{len(across)} times of day run across the columns")


def state_units(layout: Layout, shape: Shape, profile: Profile, across: list[str]) -> None:
    """Put each value's unit beside it, if anything states one. `across` are the columns that the values came from."""
    body, headings = layout.body, layout.headings
    if VALUE not in body.columns:
        return
    headed = [str(headings[name].unit or "") if name in headings else "" for name in across or [VALUE]]
    if profile.unit and (others := set(headed) - {"", profile.unit}):
        raise refuse(f"the header says {min(others)}, but {profile.title} says {profile.unit}", body.header)
    is_stated = all(headed) or (UNIT in body.columns and all(body.columns[UNIT]))
    usual = profile.unit or ("" if is_stated else titled_unit(layout, shape))
    stated = [each or usual for each in headed] * (len(body.lines) // len(headed))
    if any(stated):
        body.notes.append(f"values are in {', '.join(sorted(set(stated) - {''}))}")
        given = body.columns.get(UNIT, stated)
        # A title speaks only for the rows that give no unit of their own.
        firm = [each or profile.unit for each in headed] * (len(body.lines) // len(headed))
        rows = zip(body.lines, given, firm, strict=True)
        clashes = (
            (at, f"the unit is {one}, but its column is in {two}")
            for at, one, two in rows
            if one and two and one.lower() != two.lower()
        )
        refuse_rows(body.file, clashes)
        body.columns[UNIT] = [one or two for one, two in zip(given, stated, strict=True)]


def titled_unit(layout: Layout, shape: Shape) -> str:
    wanted = shape.columns[VALUE].unit
    units = units_in(", ".join(layout.titles), wanted) if wanted else set()
    hint = "Say which in the header, as in value (kWh)."
    taken = units or {str(wanted)}
    for line, text in layout.footnotes.items():
        if wanted and (others := units_in(text, wanted) - taken):
            cause = f"this note mentions {min(others)}, but the values would be read in {min(taken)}"
            raise refuse(cause, Place(layout.body.file, line), hint)
    if len(units) > 1:
        raise refuse(f"the title mentions both {' and '.join(sorted(units))}", layout.body.header, hint)
    if units and units != {str(wanted)}:
        layout.body.notice(f"values are read in {min(units)}, as the title says")
    return min(units, default="")
