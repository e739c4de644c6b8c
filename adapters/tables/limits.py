"""How large a file or a table may be. docs/tables.md states each figure."""

from pathlib import Path

from engine.problems import Place, refuse

MOST_FILE_BYTES = 2_000_000_000
MOST_COLUMNS = 5_000
MOST_CELLS = 200_000_000  # of a Parquet file, which can pack them into almost nothing
MOST_WORKBOOK_CELLS = 20_000_000
MOST_TITLE_ROWS = 100


def read_file(path: Path, name: str) -> bytes:
    """Raises OSError. A file past the limit is refused by its size, without being read."""
    check_size(name, path.stat().st_size, MOST_FILE_BYTES, "bytes")
    return path.read_bytes()


def check_size(file: str, count: int, most: int, what: str) -> None:
    if count > most:
        raise refuse(f"the file has over {most:,} {what}, which is the limit", Place(file), "Split it into parts.")
