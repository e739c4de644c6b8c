"""Putting an import's files and pieces in the store, before the records that name them."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, nullcontext

from engine.intake.pieces import Piece
from gridsettle.operations.intakes import Received
from gridsettle.operations.reading_ahead import WORTH_A_THREAD, ReadAhead
from gridsettle.results import Progress
from gridsettle.store.objects import Objects, piece_bytes
from gridsettle.store.spool import Spool


def writing_ahead(objects: Objects, ahead: ReadAhead | None) -> AbstractContextManager[None]:
    """The file that was read ahead goes to disk while the import is checked, and stays only if it is then stored."""
    if not ahead or ahead.content.exception():
        return nullcontext()
    return objects.expecting(content := ahead.content.result(), ahead.digest(content))


def put_held(objects: Objects, files: Sequence[Received], progress: Progress) -> dict[Piece, str]:
    """Gives each piece's digest. A large file goes to disk while its pieces are packed and the others are stored."""

    def put(pieces: Sequence[Piece]) -> dict[Piece, str]:
        return {piece: objects.put(piece_bytes(piece)) for piece in pieces}

    large = {file.name: file for file in files if len(file.content()) > WORTH_A_THREAD}
    digests: dict[Piece, str] = {}
    with ThreadPoolExecutor(2) as pool:
        jobs = {
            name: (pool.submit(objects.put, file.content(), file.digest), pool.submit(put, file.pieces))
            for name, file in large.items()
        }
        for done, file in enumerate(sorted(files, key=lambda file: file.name in large)):
            progress(f"Storing {file.name}", done, len(files))
            if file.name in large:
                whole, pieces = jobs[file.name]
                whole.result()
                digests |= pieces.result()
            else:
                objects.put(file.content(), file.digest)
                digests |= put(file.pieces)
    return digests


def put_spooled(objects: Objects, files: Sequence[Received], spool: Spool, progress: Progress) -> dict[Piece, str]:
    """The same, with one file or piece in memory at a time."""
    digests: dict[Piece, str] = {}
    for done, file in enumerate(files):
        progress(f"Storing {file.name}", done, len(files))
        objects.put(file.content(), file.digest)
        digests |= {piece: objects.put(spool.bytes_of(piece)) for piece in file.pieces}
    return digests
