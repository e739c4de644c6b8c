"""The editor of one file, whether of rules or of scenarios."""

from collections.abc import Sequence
from dataclasses import dataclass

from engine.problems import refuse
from gridsettle.operations.editing.differences import Difference, difference
from gridsettle.operations.editing.files import Files, version_of
from gridsettle.web.faults import Fault, NotFound
from gridsettle.web.visit import Visit

_SPARE_LINES = 12  # without a script the box cannot grow


@dataclass(frozen=True)
class Editor:
    """Show it with the macros of rules/parts.html."""

    name: str
    stored: str | None
    text: str  # in the box
    seen: str  # the version from which that text was made
    writable: bool

    @property
    def version(self) -> str:
        return version_of(self.stored)

    @property
    def clash(self) -> Difference | None:
        """What saving would do to someone else's work."""
        return None if self.seen == self.version else difference(self.name, self.stored, self.text)

    @property
    def rows(self) -> int:
        return self.text.count("\n") + _SPARE_LINES

    @property
    def columns(self) -> int:
        return max(map(len, self.text.split("\n"))) + 2

    def marks(self, faults: Sequence[Fault]) -> dict[int, str]:
        """By line."""
        return {each.line: each.cause for each in reversed(faults) if each.file == self.name and each.line}


def opened(visit: Visit, files: Files, name: str, starter: str = "") -> Editor:
    """After a refused save, it holds what was typed."""
    stored = files.read(admitted(files, name))
    if "text" in visit.form:
        return Editor(name, stored, visit.posted("text"), visit.posted("seen"), files.writable)
    return Editor(name, stored, starter if stored is None else stored, version_of(stored), files.writable)


def save(visit: Visit, files: Files, name: str) -> None:
    """`over` is a version that the user has been shown, and has chosen to replace."""
    if "text" not in visit.form:
        raise refuse("the form has no text")
    files.write(name, visit.posted("text").replace("\r", "\n"), visit.posted("over") or visit.posted("seen"))


def admitted(files: Files, name: str) -> str:
    if not files.admits(name):
        raise NotFound("file")
    return name


def new_name(files: Files, folder: str, name: str) -> str:
    if not (name := name.strip()):
        raise refuse("the file needs a name")
    whole = f"{folder}/{name}{'' if name.lower().endswith(files.suffixes) else files.suffixes[0]}"
    if files.path(whole).exists():
        raise refuse(f"{whole} exists already", hint="Open it from the list, or choose another name.")
    return whole
