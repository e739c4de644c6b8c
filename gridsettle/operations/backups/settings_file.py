"""Changing where a settings file says that the store is, and nothing else in it."""

import re
import tomllib
from contextlib import suppress

from adapters.tables.decoding import decode
from engine.problems import Place, refuse
from gridsettle.operations.settings import SETTINGS_FILE, setting_line

_STORE_KEYS = ("database", "objects")


def with_store(content: bytes, database: str = "", objects: str = "") -> bytes:
    """By default, for a store that is all in the workspace's own folder. Comments are kept."""
    text = re.sub(r"\r\n?", "\n", decode(SETTINGS_FILE, content)[0])
    with suppress(tomllib.TOMLDecodeError):
        wanted = tomllib.loads(text)
        for key in wanted.keys() & _STORE_KEYS:
            del wanted[key]
            text = re.sub(rf"""(?m)^[ \t]*["']?{key}["']?[ \t]*=.*\n?""", "", text, count=1)
        if tomllib.loads(text) == wanted:
            return (setting_line("database", database) + setting_line("objects", objects) + text).encode()
    raise refuse(f"it must be valid TOML, with {' and '.join(_STORE_KEYS)} each on one line", Place(SETTINGS_FILE))
