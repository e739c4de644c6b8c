"""The backup file: a ZIP archive with a manifest. Users keep these, so every later release must read this format."""

import json
import os
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from hashlib import sha256
from pathlib import Path, PureWindowsPath
from typing import IO, Annotated, Literal
from urllib.parse import quote, unquote_to_bytes
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from pydantic import Field, ValidationError

from engine.problems import Place, Refusal, refuse
from engine.yaml_source import Strict
from gridsettle.operations.site import STORE

FORMAT = 1
MANIFEST = "manifest.json"
TABLES, OBJECTS, FILES = "tables/", "objects/", "files/"
CHUNK = 2**20  # bytes
_PARQUET = b"PAR1"

Mode = Annotated[int, Field(ge=0, le=0o777)]


class KeptFile(Strict):
    mode: Mode
    modified_ns: Annotated[int, Field(ge=-(2**63), lt=2**63)]


class Manifest(Strict):
    format: Literal[1]
    made_by: str  # the version of gridsettle
    made_at: str
    revision: str  # the database's last migration
    folders: dict[str, Mode]  # these two are by `listed` path
    files: dict[str, KeptFile]
    members: dict[str, str]  # the SHA-256 of each, but for the manifest


def listed(path: Path) -> str:
    """A path from the workspace, escaped as in a URL, since a file's name need not be UTF-8."""
    return quote(os.fsencode(path.as_posix()), safe="/ ")


class Writer:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self.members: dict[str, str] = {}

    def add(self, name: str, chunks: Iterable[bytes], *, packed: bool = False) -> None:
        member, digest = ZipInfo(name), sha256()
        member.compress_type, member.external_attr = ZIP_STORED if packed else ZIP_DEFLATED, 0o600 << 16
        with self._archive.open(member, "w", force_zip64=True) as stream:
            for chunk in chunks:
                digest.update(chunk)
                stream.write(chunk)
        self.members[name] = digest.hexdigest()

    def add_object(self, digest: str, content: bytes) -> None:
        self.add(OBJECTS + digest, [content], packed=content.startswith(_PARQUET))

    def finish(self, manifest: Manifest) -> None:
        self.add(MANIFEST, [manifest.model_dump_json(indent=1).encode()])


class Reader:
    """It refuses an archive that is not whole, before anything is taken from it."""

    def __init__(self, archive: ZipFile, place: Place) -> None:
        self._archive, self.place = archive, place
        self.manifest = manifest = self._manifest()
        if sorted(archive.namelist()) != sorted([*manifest.members, MANIFEST]):
            raise self.damaged("it does not hold just what its manifest lists")
        if self.names(FILES) != manifest.files.keys():
            raise self.damaged("its manifest does not describe each of its files")
        if sum(len(self.names(part)) for part in (TABLES, OBJECTS, FILES)) != len(manifest.members):
            raise self.damaged("it holds something that is no part of a workspace")
        for name in (*manifest.folders, *manifest.files):
            self.path_of(name)
        for name, expected in manifest.members.items():
            digest = sha256()
            with self._reading(name) as stream:
                while chunk := stream.read(CHUNK):
                    digest.update(chunk)
            if digest.hexdigest() != expected or (name.startswith(OBJECTS) and name != OBJECTS + expected):
                raise self.damaged(f"{name} has been altered")

    def names(self, part: str) -> set[str]:
        return {name.removeprefix(part) for name in self.manifest.members if name.startswith(part)}

    def open(self, name: str) -> IO[bytes]:
        return self._archive.open(name)

    def path_of(self, name: str) -> Path:
        """From the workspace. It cannot lead out of that folder, or into the store."""
        text = os.fsdecode(unquote_to_bytes(name))
        parts = text.replace(os.sep, "/").split("/")
        drive = os.name == "nt" and any(PureWindowsPath(part).drive for part in parts)
        if {"", ".", ".."} & set(parts) or parts[0] == STORE or "\0" in text or drive:
            raise self.damaged(f"{name} is not a path for a file of a workspace")
        return Path(*parts)

    def damaged(self, cause: str) -> Refusal:
        return refuse(f"this backup is damaged: {cause}", self.place, "Use another copy, or an earlier backup.")

    def _manifest(self) -> Manifest:
        if MANIFEST not in self._archive.namelist():
            raise _not_a_backup(self.place)
        with self._reading(MANIFEST) as stream:
            found = json.load(stream)
        if isinstance(found, dict) and isinstance(found.get("format"), int) and found["format"] > FORMAT:
            raise too_new(self.place)
        try:
            return Manifest.model_validate(found)
        except ValidationError:
            raise self.damaged(f"{MANIFEST} is not a backup's manifest") from None

    @contextmanager
    def _reading(self, name: str) -> Iterator[IO[bytes]]:
        try:
            with self.open(name) as stream:
                yield stream
        except (BadZipFile, zlib.error, EOFError, ValueError, RuntimeError, OSError):
            raise self.damaged(f"{name} cannot be read") from None


@contextmanager
def opened(path: Path) -> Iterator[Reader]:
    place = Place(str(path))
    if not path.is_file():
        raise refuse("there is no such file", place)
    try:
        archive = ZipFile(path)
    except (BadZipFile, ValueError, NotImplementedError):
        raise _not_a_backup(place) from None
    with archive:
        yield Reader(archive, place)


def too_new(place: Place) -> Refusal:
    return refuse("a newer gridsettle made this backup", place, "Upgrade gridsettle.")


def _not_a_backup(place: Place) -> Refusal:
    return refuse("this is not a gridsettle backup, or not the whole of one", place)
