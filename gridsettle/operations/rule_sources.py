"""Where rule files come from: those that ship with gridsettle, or a workspace's own copy."""

from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from weakref import WeakValueDictionary

from adapters.tables.decoding import decode
from adapters.tables.limits import read_file
from engine.problems import Place, Problems, did_you_mean, refuse
from engine.tariff.loader import load_tariff
from engine.tariff.model import Tariff
from engine.tariff.reopening import reopen_tariff
from engine.tariff.rule_files import RULE_FOLDERS, SUFFIXES, tariff_path
from gridsettle.operations.folders import files_under
from gridsettle.store.passed_rules import PassedRules

DATA_FOLDERS = (*RULE_FOLDERS, "features")
SHARED = "common"  # the folder, beside each tariff's own, of what tariffs include

_Pairs = tuple[tuple[str, str], ...]
_whole = WeakValueDictionary[tuple[str, _Pairs], Tariff]()  # what this process has checked, and still holds


def shipped_folder() -> Path:
    """The wheel carries the data folders inside the package. In a checkout they lie beside it."""
    package = Path(__file__).resolve().parent.parent
    return package / "tariffs" if (package / "tariffs/rules").is_dir() else package.parent


def tariff_names(root: Path) -> list[str]:
    return sorted(path.parent.name for path in root.glob(tariff_path("*")))


def check_tariff_name(root: Path, name: str) -> None:
    if name not in (names := tariff_names(root)):
        raise refuse(f"there is no tariff {name}", hint=did_you_mean(name, names))


def read_text(path: Path, name: str) -> str:
    try:
        return decode(name, read_file(path, name))[0].replace("\r\n", "\n").replace("\r", "\n")
    except OSError as error:
        raise refuse(f"the file cannot be read: {error.strerror}", Place(name)) from None


def read_yaml_files(root: Path, *folders: str) -> dict[str, str]:
    """Every YAML file in these folders, by its path from the root."""
    problems, texts = Problems(), {}
    for path in sorted(path for folder in folders if (root / folder).is_dir() for path in files_under(root / folder)):
        name = path.relative_to(root).as_posix()
        if path.suffix.lower() in SUFFIXES:
            with problems.gathering():
                texts[name] = read_text(path, name)
    problems.raise_any()
    return texts


def read_tariff(
    root: Path, name: str, parameters: Mapping[str, str] | None = None, *, passed: PassedRules | None = None
) -> Tariff:
    check_tariff_name(root, name)
    return checked_tariff(name, read_yaml_files(root, *RULE_FOLDERS), parameters, passed=passed)


def checked_tariff(
    name: str,
    texts: Mapping[str, str],
    parameters: Mapping[str, str] | None = None,
    *,
    passed: PassedRules | None = None,
) -> Tariff:
    """Rules that are among those `passed` are built only as they are needed. Others are checked whole, and join them.

    The days of a range, and the runs that are replayed, mostly share their rules, so the last few are remembered.
    """
    pairs = tuple(texts.items())
    if parameters:
        return _remembered(name, pairs, tuple(parameters.items()))
    if passed and passed.has(name, texts):
        return _whole.get((name, pairs)) or _reopened(name, pairs)
    tariff = _whole[name, pairs] = _remembered(name, pairs, ())
    if passed:
        passed.add(name, texts)
        passed.add(name, tariff.files)  # as a run keeps them, without the shared files that are not included
    return tariff


@lru_cache(maxsize=4)
def _remembered(name: str, texts: _Pairs, parameters: _Pairs, charges_only: bool = False) -> Tariff:
    return load_tariff(name, dict(texts), dict(parameters), charges_only=charges_only)


@lru_cache(maxsize=4)
def _reopened(name: str, texts: _Pairs) -> Tariff:
    return reopen_tariff(name, dict(texts))


def read_charges(root: Path, name: str, parameters: Mapping[str, str]) -> Tariff:
    """The rules that a calculation needs, without protocols or billing."""
    check_tariff_name(root, name)
    return _remembered(name, tuple(read_yaml_files(root, *RULE_FOLDERS).items()), tuple(parameters.items()), True)


def charges_of(name: str, texts: Mapping[str, str], *, passed: PassedRules | None = None) -> Tariff:
    """The same, from texts that are at hand. If they are among those `passed`, it has the other rules on demand."""
    if passed and passed.has(name, texts):
        return _reopened(name, tuple(texts.items()))
    return _remembered(name, tuple(texts.items()), (), True)
