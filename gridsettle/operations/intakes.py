"""Reading and checking the files of one import: all at once, or in turn if they are too much to hold."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from engine.intake.batch import Batch
from engine.intake.pieces import Piece, Shelf
from gridsettle.operations.reading import IsRepeat, Reader, Source
from gridsettle.results import Progress, no_progress
from gridsettle.store.spool import Spool


@dataclass(frozen=True)
class Received:
    """What is stored of a file."""

    name: str
    read_as: str
    message: tuple[str, str]
    fingerprint: str
    digest: str
    is_header_only: bool
    content: Callable[[], bytes]
    parts: Sequence[list[Piece]]  # for each table or feed in it

    @property
    def pieces(self) -> list[Piece]:
        return [piece for part in self.parts for piece in part]


@dataclass(frozen=True)
class Intakes:
    reader: Reader
    progress: Progress
    is_repeat: IsRepeat
    shelf: Shelf
    order: int

    def at_once(self, files: Mapping[str, Path | bytes]) -> tuple[list[Received], list[Source], Batch]:
        new = list(self.reader.new_sources(files, self.progress, self.is_repeat))
        sources = [source for source, _ in new]
        batch = self.reader.take_in(sources, self.shelf, self.order)
        parts = iter(batch.pieces)
        received = [
            self._received(source, content, content.__bytes__, list(islice(parts, len(source.contents))))
            for source, content in new
        ]
        return received, sources, batch

    def in_turn(self, files: Mapping[str, Path], spool: Spool) -> list[Received]:
        """Only files that may hold a list are read first and kept, since readings are checked against the lists."""
        first = {name: path for name, path in files.items() if self.reader.may_hold_list(name, path)}
        kept = {each[0].name: each for each in self.reader.new_sources(first, no_progress, self.is_repeat)}
        intake = self.reader.intake([source for source, _ in kept.values()], self.shelf, self.order, spool.keep_piece)

        def take(name: str) -> list[Received]:
            if name in first:
                found = [kept.pop(name)] if name in kept else []
            else:
                found = list(self.reader.new_sources({name: files[name]}, no_progress, self.is_repeat))
            return [
                self._received(source, content, spool.keep(content), [intake.add(each) for each in source.contents])
                for source, content in found
            ]

        received = []
        for done, name in enumerate(files):
            self.progress(f"Reading {name}", done, len(files))
            received += take(name)
        self.progress("Checking the input", len(files), len(files))
        self.reader.unchanged.sort()
        self.reader.accept(intake.finish)
        return received

    def _received(
        self, source: Source, content: bytes, kept: Callable[[], bytes], parts: Sequence[list[Piece]]
    ) -> Received:
        digest = self.reader.digest(source.name, content)
        return Received(
            source.name, source.read_as, source.message, source.fingerprint, digest, source.is_header_only, kept, parts
        )
