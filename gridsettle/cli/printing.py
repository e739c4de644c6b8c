"""A command's result, on standard output or in the file that --out names. Polars is loaded only for a table."""

import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, TYPE_CHECKING

from engine.problems import refuse
from gridsettle.cli.options import Format
from gridsettle.cli.terminal import CONTROL_CHARACTERS, say

if TYPE_CHECKING:
    import polars as pl


def write_table(table: "pl.DataFrame", form: Format, out: Path | None = None, if_empty: str = "") -> None:
    """People are told `if_empty` in place of a table with no rows. Programs get the empty table."""
    from gridsettle.cli.formats import write_aligned, write_data

    if form is Format.TABLE and if_empty and table.is_empty():
        write_text(if_empty, out)
        return
    with output(out) as file:
        if form is Format.TABLE:
            write_aligned(table, file)
        else:
            write_data(table, form, file)


def write_text(text: object, out: Path | None) -> None:
    if out is None:
        say(text)
    else:
        out.write_bytes(f"{re.sub(CONTROL_CHARACTERS, '?', str(text))}\n".encode(errors="replace"))


def write_document(content: bytes, form: str, out: Path | None) -> None:
    if out is None and form in ("pdf", "xlsx") and sys.stdout.isatty():
        raise refuse(f"a terminal cannot show {form.upper()}", hint="Name a file with --out FILE.")
    with output(out) as file:
        file.write(content)


@contextmanager
def output(path: Path | None) -> Iterator[IO[bytes]]:
    if path:
        with path.open("wb") as file:
            yield file
    else:
        sys.stdout.flush()
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
