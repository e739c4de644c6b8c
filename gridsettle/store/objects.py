"""Immutable files named by the SHA-256 of their content."""

import io
import re
from collections.abc import Container
from contextlib import AbstractContextManager, nullcontext
from functools import lru_cache
from hashlib import sha256
from pathlib import Path

import polars as pl

from engine.intake.pieces import Cut, Piece
from engine.problems import refuse
from gridsettle.store.bucket import Bucket
from gridsettle.store.folder import Folder

_INTEGERS = ("numerator", "denominator")
_SMALL, _LARGE = 2**14, 2**21  # bytes
_NAME = re.compile(r"([0-9a-f]{2})/(?P<digest>\1[0-9a-f]{62})")


def digest_of(content: bytes) -> str:
    return sha256(content).hexdigest()


class Objects:
    def __init__(self, home: Path | Folder | Bucket) -> None:
        self._home = Folder(home) if isinstance(home, Path) else home

    def put(self, content: bytes, digest: str = "") -> str:
        """Returns once the content is on disk, so that the database never names a file that is not.

        `digest` is the content's `digest_of`, if that is at hand.
        """
        digest = digest or digest_of(content)
        if self._home.read(_name(digest)) != content:
            self._home.write(_name(digest), content)
        return digest

    def expecting(self, content: bytes, digest: str) -> AbstractContextManager[None]:
        """A head start on a `put` of this very content within the block."""
        if isinstance(self._home, Folder) and not self.has(digest):
            return self._home.expecting(content)
        return nullcontext()

    def get(self, digest: str) -> bytes:
        content = self._home.read(_name(digest))
        if content is None or digest_of(content) != digest:
            cause = "this stored file is missing" if content is None else "this stored file has been altered"
            raise refuse(cause, self._home.place(_name(digest)), "Restore it from a backup.")
        return content

    def has(self, digest: str) -> bool:
        """Without reading it."""
        return self._home.has(_name(digest))

    def is_large(self, digest: str) -> bool:
        """As far as can be told for nothing, which it cannot of a bucket's."""
        return isinstance(self._home, Folder) and self._home.size(_name(digest)) > _LARGE

    def digests(self) -> list[str]:
        """Of every stored file, in order. One that is still being written is not among them."""
        return sorted(found["digest"] for name in self._home.names() if (found := _NAME.fullmatch(name)))

    def check(self) -> None:
        """Refuses if the files cannot be reached from this machine."""
        self._home.check()

    def put_table(self, table: pl.DataFrame | pl.LazyFrame) -> str:
        """A lazy one is streamed, and keeps its types."""
        return self.put(_table_bytes(table) if isinstance(table, pl.DataFrame) else _parquet(table))

    def get_table(self, digest: str) -> pl.DataFrame:
        return _table_from(self.get(digest))

    def scan_table(self, digest: str) -> pl.LazyFrame:
        """For part of a large table."""
        return pl.scan_parquet(io.BytesIO(self.get(digest)))

    def get_readings(self, digest: str) -> pl.DataFrame:
        return readings_from(self.get(digest))

    def cut_readings(self, digest: str, members: pl.Series) -> Cut:
        """Some members' rows of such a piece."""
        table = self.get_table(digest)
        named = table[members.name].rle().struct  # a member's rows mostly stand together
        everyone = _from_plain(named.field("value").alias(members.name))
        lengths, own = named.field("len"), everyone.is_in(members.implode())
        ends = lengths.cum_sum().filter(own)
        places = pl.select(pl.int_ranges(ends - lengths.filter(own), ends)).to_series().explode().drop_nulls()
        return Cut(pl.DataFrame([_from_plain(column) for column in table[places]]), everyone.unique(), len(table))


def piece_bytes(piece: Piece) -> bytes:
    rows = piece.read()
    return _table_bytes(rows, [each.name for each in rows if piece.layout and each.dtype == pl.Categorical])


def readings_from(content: bytes) -> pl.DataFrame:
    """The rows of an input's piece, in the engine's types."""
    return pl.DataFrame([_from_plain(column) for column in _table_from(content)])


def _table_bytes(table: pl.DataFrame, coded: Container[str] = ()) -> bytes:
    """As Parquet, in types that any Parquet reader knows.

    Ids come back as text, but for the `coded` columns. Those are quicker to write and read, and slower to filter.
    """
    return _parquet(pl.DataFrame([each if each.name in coded else _to_plain(each) for each in table]).lazy())


def _parquet(table: pl.LazyFrame) -> bytes:
    buffer = io.BytesIO()
    table.sink_parquet(buffer, compression_level=1, engine="streaming")
    return buffer.getvalue()


def _table_from(content: bytes) -> pl.DataFrame:
    return _small_table(content).clone() if len(content) < _SMALL else pl.read_parquet(io.BytesIO(content))


def _name(digest: str) -> str:
    return f"{digest[:2]}/{digest}"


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
