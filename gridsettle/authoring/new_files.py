"""Writing files that must not exist yet."""

import os
from collections.abc import Mapping
from pathlib import Path

from engine.problems import Problem, Refusal, at_most

_MOST_SHOWN = 5


def write_new(folder: Path, files: Mapping[str, bytes]) -> list[Path]:
    """All of them, or none."""
    if taken := [folder / name for name in files if os.path.lexists(folder / name)]:
        shown = [Problem(f"{path} is there already, so nothing is written") for path in taken[:_MOST_SHOWN]]
        raise Refusal(*at_most(shown, len(taken), "the same in"))
    written: list[Path] = []
    try:
        for name, content in files.items():
            (path := folder / name).parent.mkdir(parents=True, exist_ok=True)
            with path.open("xb") as file:
                written.append(path)
                file.write(content)
    except BaseException:
        for path in written:
            path.unlink()
        raise
    return written
