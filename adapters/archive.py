"""Zip files from outside, unpacked in memory within fixed limits."""

import struct
import zlib
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from adapters.allowance import allowed
from engine.problems import Place, refuse

MOST_MEMBERS = 1000
MOST_BYTES = 1_000_000_000
MOST_RATIO = 200  # price reports shrink 10 to 50 times
HARMLESS_BYTES = 10_000_000  # below this, any ratio is safe

_ENCRYPTED = 0x1
_DAMAGE = (BadZipFile, EOFError, NotImplementedError, OSError, OverflowError, ValueError, struct.error, zlib.error)
_UNPACK = "Unpack it yourself and import the files."


def is_zip(head: bytes) -> bool:
    """Whether a file starts as a zip does: with a member, with the end of an empty one, or as part of a split one."""
    return head.startswith((b"PK\x03\x04", b"PK\x05\x06", b"PK\x07\x08"))


def is_workbook(content: bytes) -> bool:
    """Whether a zip is an Office file, and not a folder of files."""
    try:
        return "[Content_Types].xml" in ZipFile(BytesIO(content)).namelist()
    except _DAMAGE:
        return False


class Archive:
    """A zip whose size has been checked. Members are unpacked one at a time, and never to disk."""

    def __init__(self, name: str, content: bytes) -> None:
        self.name = name
        place = Place(name)
        try:
            self._zip = ZipFile(BytesIO(content))
        except _DAMAGE:
            raise refuse("the zip is damaged or cut short", place, "Get the whole file again.") from None
        self.members = [member for member in self._zip.infolist() if not _is_clutter(member.filename)]
        if not self.members:
            raise refuse("the zip holds no files", place)
        if len(self.members) > MOST_MEMBERS:
            raise refuse(f"the zip holds {len(self.members):,} files; the limit is {MOST_MEMBERS:,}", place, _UNPACK)
        size = sum(member.file_size for member in self.members)
        if size > min(most := allowed(MOST_BYTES), max(HARMLESS_BYTES, MOST_RATIO * len(content))):
            cause = f"the zip would unpack from {len(content):,} to {size:,} bytes, so it is refused as a zip bomb"
            raise refuse(cause, place, f"The limits are {most:,} bytes and {MOST_RATIO} times the zip's size.")

    def name_of(self, member: ZipInfo) -> str:
        return f"{self.name}/{member.filename}"

    def unpack(self, member: ZipInfo) -> bytes:
        place = Place(self.name_of(member))
        if member.flag_bits & _ENCRYPTED:
            raise refuse("is encrypted", place, _UNPACK)
        # zipfile puts no bound on what the other methods produce, whatever size the member declares.
        if member.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
            raise refuse("is compressed by a method other than deflate", place, _UNPACK)
        try:
            with self._zip.open(member) as file:
                content = file.read(member.file_size + 1)  # one more, to reach the end and so the checksum
        except _DAMAGE as error:
            raise refuse(f"is damaged ({str(error) or 'cut short'})", place, "Get the whole file again.") from None
        if is_zip(content) and not is_workbook(content):
            raise refuse("is a zip inside a zip", place, "Unpack the outer one and import what it holds.")
        return content


def _is_clutter(path: str) -> bool:
    """Folders, and what a desktop adds when it zips one."""
    return path.startswith("__MACOSX/") or path.rpartition("/")[2] in ("", ".DS_Store", "Thumbs.db")
