"""Reading the largest table on another thread.

Checking rules and small files is Python's work, and parsing a large table is Polars', so the two can share the time.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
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
from gridsettle.store.objects import digest_of

WORTH_A_THREAD = 10**7  # bytes
MOST_AT_ONCE = 3  # times the largest file


class ReadAhead:
    """Only a head start: whatever fails here is read again in the ordinary way, which reports the fault."""

    def __init__(self, pool: ThreadPoolExecutor, path: Path, hashed: bool) -> None:
        self.path, self._pool = path, pool
        self.content = pool.submit(read_file, path, path.name)
        self._table = pool.submit(self._parse)
        self._digest = pool.submit(lambda: digest_of(self.content.result())) if hashed else None

    def table(self, file: str, name: str, content: bytes) -> Table | None:
        """None unless the content is what was read here."""
        table = self._table.result() if self._is_ours(content) else None
        return table and replace(table, file=file, name=name)

    def digest(self, content: bytes) -> str:
        """Blank unless the content is what was read here."""
        return self._digest.result() if self._digest and self._is_ours(content) else ""

    def let_go(self) -> None:
        """Free the file's text, so that the calculation can reuse its memory."""
        self._table.exception()  # waits for the thread
        del self.content, self._table

    def _is_ours(self, content: bytes) -> bool:
        return not self.content.exception() and self.content.result() is content

    def _parse(self) -> Table | None:
        with suppress(Refusal, OSError):
            table = read_quickly(self.path.name, "", self.content.result())
            if table and "value" in table.rows:
                return replace(table, numbers=self._pool.submit(parse_numbers, table.rows["value"]).result)
        return None


def is_too_much(sizes: Collection[int]) -> bool:
    """Whether files of these sizes are better read one at a time than held together."""
    return sum(sizes) > max(WORTH_A_THREAD, MOST_AT_ONCE * max(sizes, default=0))


def sizes_of(paths: Iterable[Path]) -> dict[Path, int]:
    """Of the files in these files and folders. Nothing, if any cannot be reached."""
    with suppress(Refusal, OSError):
        files = (file for path in paths for file in (files_under(path) if path.is_dir() else [path]))
        return {file: file.stat().st_size for file in files}
    return {}


@contextmanager
def reading_ahead(paths: Sequence[Path], *, to_store: bool = True) -> Iterator[ReadAhead | None]:
    sizes = sizes_of(paths)
    tables = {file: size for file, size in sizes.items() if file.suffix.lower() == ".csv"}
    if max(tables.values(), default=0) < WORTH_A_THREAD or (to_store and is_too_much(sizes.values())):
        yield None
        return
    with ThreadPoolExecutor(1) as pool:
        yield ReadAhead(pool, max(tables, key=tables.__getitem__), to_store)
