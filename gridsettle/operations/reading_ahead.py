"""Reading the largest table on another thread.

Checking rules and small files is Python's work, and parsing a large table is Polars', so the two can share the time.
"""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from adapters.tables.csv_reader import read_quickly
from adapters.tables.limits import read_file
from engine.intake.pieces import Table
from engine.numbers.decimals import parse_numbers
from engine.problems import Refusal
from gridsettle.operations.folders import files_under

WORTH_A_THREAD = 10**7  # bytes


class ReadAhead:
    """Only a head start: whatever fails here is read again in the ordinary way, which reports the fault."""

    def __init__(self, pool: ThreadPoolExecutor, path: Path) -> None:
        self.path, self._pool = path, pool
        self.content = pool.submit(read_file, path, path.name)
        self._table = pool.submit(self._parse)

    def table(self, file: str, name: str, content: bytes) -> Table | None:
        """None unless the content is what was read here."""
        is_ours = not self.content.exception() and self.content.result() is content
        table = self._table.result() if is_ours else None
        return table and replace(table, file=file, name=name)

    def let_go(self) -> None:
        """Free the file's text, so that the calculation can reuse its memory."""
        self._table.exception()  # waits for the thread
        del self.content, self._table

    def _parse(self) -> Table | None:
        with suppress(Refusal, OSError):
            table = read_quickly(self.path.name, "", self.content.result())
            if table and "value" in table.rows:
                return replace(table, numbers=self._pool.submit(parse_numbers, table.rows["value"]).result)
        return None


@contextmanager
def reading_ahead(paths: Sequence[Path]) -> Iterator[ReadAhead | None]:
    sizes = {}
    with suppress(Refusal, OSError):
        files = (file for path in paths for file in (files_under(path) if path.is_dir() else [path]))
        sizes = {file: file.stat().st_size for file in files if file.suffix.lower() == ".csv"}
    if max(sizes.values(), default=0) < WORTH_A_THREAD:
        yield None
        return
    with ThreadPoolExecutor(1) as pool:
        yield ReadAhead(pool, max(sizes, key=sizes.__getitem__))
