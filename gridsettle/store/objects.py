"""Immutable files named by the SHA-256 of their content."""

import io
import os
import tempfile
from functools import lru_cache
from hashlib import sha256
from pathlib import Path

import polars as pl

from engine.problems import Place, refuse

_INTEGERS = ("numerator", "denominator")
_SMALL = 2**14  # bytes


def digest_of(content: bytes) -> str:
    return sha256(content).hexdigest()


class Objects:
    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def put(self, content: bytes) -> str:
        """Returns once the content is on disk, so that the database never names a file that is not."""
        digest = digest_of(content)
        path = self._path(digest)
        if path.is_file() and digest_of(path.read_bytes()) == digest:
            return digest
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=path.parent, prefix=".") as scratch:
            draft = Path(scratch, digest)
            with draft.open("wb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
        for folder in (path.parent, self.folder):
            _sync(folder)
        return digest

    def get(self, digest: str) -> bytes:
        path = self._path(digest)
        if not path.is_file():
            raise refuse("this stored file is missing", Place(str(path)), "Restore it from a backup.")
        if digest_of(content := path.read_bytes()) != digest:
            raise refuse("this stored file has been altered", Place(str(path)), "Restore it from a backup.")
        return content

    def digests(self) -> list[str]:
        """Of every stored file, in order. One that is still being written is not among them."""
        return sorted(path.name for path in self.folder.glob("??/" + "[0-9a-f]" * 64) if path == self._path(path.name))

    def put_table(self, table: pl.DataFrame) -> str:
        """As Parquet, in types that any Parquet reader knows."""
        buffer = io.BytesIO()
        pl.DataFrame([_to_plain(column) for column in table]).write_parquet(buffer)
        return self.put(buffer.getvalue())

    def get_table(self, digest: str) -> pl.DataFrame:
        content = self.get(digest)
        return _small_table(content).clone() if len(content) < _SMALL else pl.read_parquet(io.BytesIO(content))

    def scan_table(self, digest: str) -> pl.LazyFrame:
        """For part of a large table."""
        return pl.scan_parquet(io.BytesIO(self.get(digest)))

    def get_readings(self, digest: str) -> pl.DataFrame:
        """A piece of an input, in the engine's types."""
        return pl.DataFrame([_from_plain(column) for column in self.get_table(digest)])

    def _path(self, digest: str) -> Path:
        return self.folder / digest[:2] / digest


@lru_cache(maxsize=256)
def _small_table(content: bytes) -> pl.DataFrame:
    """Every run reads the lists again. The key is the bytes just read and checked, so damage is still found."""
    return pl.read_parquet(io.BytesIO(content))


def _to_plain(column: pl.Series) -> pl.Series:
    if column.dtype == pl.Int128:
        decimal = column.cast(pl.Decimal(38, 0), strict=False)
        return column.cast(pl.String) if decimal.has_nulls() else decimal
    return column.cast(pl.String) if column.dtype == pl.Categorical else column


def _from_plain(column: pl.Series) -> pl.Series:
    if column.name in _INTEGERS:
        return column.to_physical() if column.dtype.is_decimal() else column
    return column.cast(pl.Categorical) if column.dtype == pl.String else column


def _sync(folder: Path) -> None:
    if os.name == "posix":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
