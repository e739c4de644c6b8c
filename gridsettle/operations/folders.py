"""The files in a folder."""

from collections.abc import Iterator
from pathlib import Path


def files_under(folder: Path, _above: frozenset[Path] = frozenset()) -> Iterator[Path]:
    """In order, but for hidden files and editors' locks.

    `rglob` would pass over a linked or unreadable folder in silence, and with it a bill or a charge type.
    """
    if (real := folder.resolve()) in _above:
        return
    for path in sorted(folder.iterdir()):
        if not path.name.startswith((".", "~$")):
            yield from files_under(path, _above | {real}) if path.is_dir() else [path]


def write_whole(path: Path, content: bytes) -> None:
    """The file appears whole or not at all, so whatever collects it never sees half of one."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.part")
    draft.write_bytes(content)
    draft.replace(path)
