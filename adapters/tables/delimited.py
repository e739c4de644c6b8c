"""Text with separators to a sheet."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from adapters.tables.decoding import WINDOWS, decode
from adapters.tables.headings import Vocabulary
from adapters.tables.limits import MOST_COLUMNS, MOST_TITLE_ROWS, check_size
from adapters.tables.sheet import Sheet
from engine.problems import Place, refuse

SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}
_HEAD = 1 << 17  # characters in which the header is looked for
_PADDING = " \t\r\n\xa0\u202f\u3000\u200b\ufeff"


def read_delimited(file: str, content: bytes, vocabulary: Vocabulary, encoding: str = "") -> Sheet:
    text, used = decode(file, content, encoding)
    stated = re.match(r'"?sep=([^\w\r\n"])"?[,;\t ]*(?=[\r\n]|$)', text, re.IGNORECASE)
    text = text[stated.end() :] if stated else text
    heads = {each: list(_head(text[:_HEAD], each)) for each in ([stated[1]] if stated else SEPARATORS)}
    fits = {
        each: max(((vocabulary.score(cells), -line) for line, cells in head), default=(0, -1))
        for each, head in heads.items()
    }
    separator = max(heads, key=lambda each: fits[each][0] or max((len(c) for _, c in heads[each]), default=0) / _HEAD)
    # Titles are free text, so only the header and what follows it must be sound CSV.
    start = -fits[separator][1]
    titles = [(line, cells) for line, cells in heads[separator] if line < start]
    rows, lines = [cells for _, cells in titles], [line for line, _ in titles]
    source = (re.sub(r'" +(?=[\r\n]*$)', '"', line) if '" ' in line else line for line in _lines(text, start))
    reader = csv.reader(source, delimiter=separator, skipinitialspace=True, strict=True)
    line = start
    try:
        for cells in reader:
            if any(trimmed := [cell.strip(_PADDING) for cell in cells]):
                rows.append(trimmed)
                lines.append(line)
            line = reader.line_num + start
    except csv.Error as error:
        raise refuse(f"not valid CSV: {error}", Place(file, line), "Look for a quote that is not closed.") from None
    check_size(file, max(map(len, rows), default=0), MOST_COLUMNS, "columns")
    note = f"{used.upper()} text, separated by {SEPARATORS.get(separator, repr(separator))}"
    guessed = used == WINDOWS and not encoding
    notices = [f"{file}: it is not Unicode, and is read as Windows-1252 (Western) text"] * guessed
    return Sheet(file, rows, lines, separator, (note,), tuple(notices))


def _lines(text: str, start: int) -> Iterator[str]:
    return islice(io.StringIO(text, newline=""), start - 1, None)


def _head(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    reader, line = csv.reader(_lines(text, 1), delimiter=separator, skipinitialspace=True), 1
    with suppress(csv.Error):
        for cells in islice(reader, MOST_TITLE_ROWS + 1):
            if any(trimmed := [cell.strip(_PADDING) for cell in cells[: MOST_COLUMNS + 1]]):
                yield line, trimmed
            line = reader.line_num + 1
