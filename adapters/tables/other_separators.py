"""The quick way through a long series that is in the plain form but for its separator and its decimal mark."""

from dataclasses import replace

from adapters.tables.csv_reader import read_quickly
from adapters.tables.delimited import SEPARATORS
from adapters.tables.numbers import COMMA, POINT, parse_written
from adapters.tables.plain_form import if_plain
from adapters.tables.shapes import VALUE, Shape
from engine.intake.pieces import Table

_SAMPLE = 1000  # values, among which one must show what the decimal mark is


def read_separated(file: str, content: bytes, shape: Shape) -> Table | None:
    """What `understand` would give, or None wherever it might doubt, remark on or refuse something."""
    header = content[: 1 << 16].partition(b"\n")[0]
    separator = next((each for each in SEPARATORS if each != "," and each.encode() in header), None)
    table = read_quickly(file, shape.name, content, separator) if separator and shape.series else None
    if not separator or not table or set(table.rows.columns) != set(shape.needed):
        return None
    values = table.rows[VALUE]
    mark = COMMA if separator == ";" and values.str.contains(COMMA, literal=True).any() else POINT
    if not values.str.contains(f"^-?[0-9]+(?:[{mark}][0-9]+)?$").all():
        return None
    # Between semicolons, 1.234 alone could as well be over a thousand.
    other, marked = (POINT if mark == COMMA else COMMA), values.filter(values.str.contains(mark, literal=True))
    if separator == ";" and len(marked) and all(parse_written(text, other) for text in marked.head(_SAMPLE)):
        return None
    notes = [f"UTF-8 text, separated by {SEPARATORS[separator]}"]
    if mark == COMMA:
        values = values.str.replace(COMMA, POINT, literal=True)
        notes.append("numbers have a decimal comma")
    return if_plain(replace(table, rows=table.rows.with_columns(values), notes=tuple(notes)), shape)
