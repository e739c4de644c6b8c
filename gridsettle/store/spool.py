"""Where a large import keeps what it has read until all of it has been accepted."""

import os
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import IO

from engine.intake.pieces import Piece
from gridsettle.store.objects import piece_bytes, readings_from


class Spool:
    def __init__(self, file: IO[bytes], folder: Path) -> None:
        self._file, self._folder = file, folder
        self._pieces: dict[Piece, Callable[[], bytes]] = {}

    def keep(self, content: bytes) -> Callable[[], bytes]:
        start = self._file.seek(0, os.SEEK_END)
        try:
            written = 0
            while written < len(content):
                written += self._file.write(memoryview(content)[written:])
        except OSError as error:  # the file has no name, so the message would not say which disk is full
            raise OSError(error.errno, error.strerror, str(self._folder)) from None
        return partial(self._read, start, len(content))

    def keep_piece(self, piece: Piece) -> Piece:
        """The same piece of an input, holding no rows."""
        stored = self.keep(piece_bytes(piece))
        light = replace(piece, read=lambda: readings_from(stored()))
        self._pieces[light] = stored
        return light

    def bytes_of(self, piece: Piece) -> bytes:
        """As `piece_bytes`."""
        return self._pieces[piece]() if piece in self._pieces else piece_bytes(piece)

    def _read(self, start: int, length: int) -> bytes:
        with open(self._file.fileno(), "rb", closefd=False) as file:  # a buffered read is never short
            file.seek(start)
            return file.read(length)


@contextmanager
def spool_in(folder: Path) -> Iterator[Spool]:
    """Its file has no name, so not even a crash leaves it behind.

    A workspace whose store is elsewhere may lack the folder, or be read-only. The system's own is used then.
    """
    if not os.access(folder, os.W_OK):
        folder = Path(tempfile.gettempdir())
    with tempfile.TemporaryFile(dir=folder, buffering=0) as file:  # so that no write is left to fail on closing
        yield Spool(file, folder)
