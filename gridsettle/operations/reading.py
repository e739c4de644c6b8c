"""From paths to the tables and feeds that they hold."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from hashlib import sha256
from pathlib import Path
from typing import NoReturn

from adapters.tables.limits import read_file
from engine.intake.batch import Batch, Content, Intake, take_in
from engine.intake.feed import Feed
from engine.intake.pieces import Origin, Piece, Shelf, Table, shelve
from engine.problems import Place, Problems, Refusal, refuse
from engine.tariff.model import Tariff
from gridsettle.operations.folders import files_under
from gridsettle.operations.reading_ahead import ReadAhead
from gridsettle.operations.recognising import HEAD, Formats
from gridsettle.results import Progress
from gridsettle.store.objects import digest_of


@dataclass(frozen=True)
class Source:
    """One file, parsed."""

    name: str
    contents: Sequence[Content]

    @property
    def read_as(self) -> str:
        return ", ".join(dict.fromkeys(each.name if isinstance(each, Table) else each.kind for each in self.contents))

    @property
    def message(self) -> tuple[str, str]:
        """Its sender and the sender's id for it, if it has them."""
        feeds = [each for each in self.contents if isinstance(each, Feed)]
        return (feeds[0].sender, feeds[0].message_id) if feeds else ("", "")

    @property
    def is_header_only(self) -> bool:
        """Such a file speaks of the days that it comes with, so the same bytes can be news on another day."""
        return all(isinstance(each, Table) and each.rows.is_empty() and "value" in each.rows for each in self.contents)

    @cached_property
    def fingerprint(self) -> str:
        """Equal for two messages with the same readings, however they are wrapped or ordered."""
        if not self.message[1]:
            return ""
        feeds = [(each.kind, each.rows.drop("line")) for each in self.contents if isinstance(each, Feed)]
        return sha256("".join(kind + rows.sort(rows.columns).write_csv() for kind, rows in feeds).encode()).hexdigest()


IsRepeat = Callable[[Source, bytes], bool]


class Reader:
    """Reads the files of one call, and keeps their problems until all can be reported together."""

    skips_known_bytes = True

    def __init__(
        self, tariff: Tariff, workspace: Path | None, read_as: str | None = None, ahead: ReadAhead | None = None
    ) -> None:
        self._ahead = ahead
        self.tariff, self._formats = tariff, Formats(tariff, workspace, read_as, ahead)
        self.problems = Problems()
        self.notices = self._formats.notices
        self.unchanged: list[str] = []
        self.messages: dict[tuple[str, str], tuple[str, str]] = {}  # the file and fingerprint of each so far
        self._lost_lists: list[Piece] = []
        self._digests: dict[str, str] = {}

    def find(self, paths: Sequence[Path]) -> dict[str, Path]:
        """The files, by the name that messages will use: the file's own, unless two share it."""
        found: list[Path] = []
        for path in paths:
            if path.is_dir():
                found.extend(self._in_folder(path))
            elif path.exists():
                found.append(path)
            else:
                self.problems.add("there is no such file or folder", Place(str(path)))
        found = list({path.resolve(): path for path in found}.values())
        if not found and not self.problems.found:
            self.problems.add(f"there are no input files in {', '.join(map(str, paths)) or 'the call'}")
        self.problems.raise_any()
        counts = Counter(path.name for path in found)
        names = (path.name if counts[path.name] == 1 else path.as_posix() for path in found)
        return dict(sorted(zip((name.encode(errors="replace").decode() for name in names), found, strict=True)))

    def content(self, name: str, path: Path | bytes) -> bytes | None:
        if isinstance(path, bytes):
            return path
        try:
            return self._ahead.content.result() if self._ahead and self._ahead.path == path else read_file(path, name)
        except Refusal as refusal:
            self._lose(name, refusal)
        except OSError as error:
            self._lose(name, refuse(f"the file cannot be read: {error.strerror}", Place(name)))
        return None

    def digest(self, name: str, content: bytes) -> str:
        if name not in self._digests:
            self._digests[name] = (self._ahead and self._ahead.digest(content)) or digest_of(content)
        return self._digests[name]

    def may_hold_list(self, name: str, path: Path) -> bool:
        with suppress(OSError):  # which is reported when it is read
            if path.is_file():  # a pipe can be read only once
                with path.open("rb") as file:
                    return self._formats.may_hold_list(name, file.read(HEAD))
        return True

    def parse(self, name: str, content: bytes) -> Source | None:
        try:
            return Source(name, self._formats.contents(name, content))
        except Refusal as refusal:
            self._lose(name, refusal)
            return None

    def new_sources(
        self,
        files: Mapping[str, Path | bytes],
        progress: Progress,
        is_repeat: IsRepeat | None = None,
    ) -> Iterator[tuple[Source, bytes]]:
        """Each readable file with its bytes. One that repeats a file or a message is noted in `unchanged` instead."""
        for done, (name, path) in enumerate(files.items()):
            progress(f"Reading {name}", done, len(files))
            if (content := self.content(name, path)) is None or not (source := self.parse(name, content)):
                continue
            if (is_repeat and is_repeat(source, content)) or self._is_retry(source):
                self.unchanged.append(name)
            else:
                self.messages[source.message] = name, source.fingerprint
                yield source, content
        progress("Checking the input", len(files), len(files))

    def _is_retry(self, source: Source) -> bool:
        if not source.message[1] or source.message not in self.messages:
            return False
        name, fingerprint = self.messages[source.message]
        if fingerprint != source.fingerprint:
            cause = f"message {source.message[1]} from {source.message[0]} came before, in {name}, with other readings"
            self.problems.add(cause, Place(source.name), "A correction needs an id of its own.")
        return True

    def within_sight(self, shelf: Shelf) -> Shelf:
        """The standing input that the files are checked against, and that a preview may speak of."""
        return shelf

    def take_in(self, sources: Sequence[Source], shelf: Shelf, order: int) -> Batch:
        contents = [each for source in sources for each in source.contents]
        return self.accept(lambda: take_in(self.tariff, shelve(self._lost_lists, shelf), contents, order))

    def intake(self, early: Sequence[Source], shelf: Shelf, order: int, put_away: Callable[[Piece], Piece]) -> Intake:
        contents = [each for source in early for each in source.contents]
        return Intake(self.tariff, shelve(self._lost_lists, shelf), contents, order, put_away)

    def accept(self, check: Callable[[], Batch]) -> Batch:
        """Refuses with the problems of this last check, and all those met in reading."""
        with self.problems.gathering():
            batch = check()
            self.notices.extend(batch.notices)
        self.problems.raise_any()
        return batch

    def _lose(self, name: str, refusal: Refusal) -> None:
        """An unreadable list stays on the shelf as its refusal, or else every id in other files would be unknown."""

        def read() -> NoReturn:
            raise Refusal(*refusal.problems)

        self.problems.found.extend(refusal.problems)
        if (table := self._formats.table_of(name)) and table in self.tariff.lists:
            self._lost_lists.append(Piece(table, None, "", Origin(name, 0), read))

    def _in_folder(self, folder: Path) -> list[Path]:
        files = []
        for path in files_under(folder):
            if self._formats.is_document(path.name):
                self.notices.append(f"{path} is not input, and was passed over")
            else:
                files.append(path)
        return files
