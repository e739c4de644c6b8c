"""Bytes to text, in whichever encoding a desktop saved them."""

import codecs
import re

from engine.problems import Place, refuse

UTF_8, WINDOWS = "utf-8", "cp1252"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, UTF_8),
)
_SAVE = "Save the file in UTF-8."


def decode(file: str, content: bytes, unmarked: str = "") -> tuple[str, str]:
    """The text and its encoding. `unmarked` is the code page of a file that is not Unicode, if that is known."""
    marked = next((codec for mark, codec in _MARKS if content.startswith(mark)), None) or _wide(content)
    encoding = marked or UTF_8
    if not marked and not content.isascii():
        # Code pages almost never spell valid UTF-8 by chance, so a file with some of each is a damaged or pasted one.
        lenient = content.decode(UTF_8, errors="replace")
        if "\ufffd" in lenient and (unmarked or not re.search("[^\0-\x7f\ufffd]", lenient)):
            encoding = UTF_8 if lenient.encode() == content else unmarked or WINDOWS
    try:
        text = content.decode(encoding)
    except UnicodeError as error:
        before = content[: getattr(error, "start", 0)].decode(encoding, errors="replace")
        name = encoding.upper() if encoding.startswith("utf") else f"UTF-8 or {encoding}"
        raise refuse(f"this is not {name} text", Place(file, before.count("\n") + 1), _SAVE) from None
    if "\0" in text:
        raise refuse("this is not text", Place(file, text.count("\n", 0, text.index("\0")) + 1), _SAVE)
    return text.removeprefix("\ufeff").removesuffix("\x1a"), encoding


def _wide(content: bytes) -> str | None:
    """UTF-16 with no mark, told by the zero beside each plain letter."""
    even, odd = content[0:200:2], content[1:200:2]
    for zeros, letters, codec in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) * 2 > len(zeros) > letters.count(0) * 10:
            return codec
    return None
