"""What sections and keys mean, for an editor's hints and the manual's headings. One that is not listed still works."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from engine.yaml_source import YamlSource


@dataclass(frozen=True)
class SectionHelp:
    title: str
    about: str = ""


@cache
def _glossary() -> Any:
    path = Path(__file__).with_name("glossary.yaml")
    return YamlSource(path.name, path.read_text("utf-8")).data


def sections_in_reading_order(names: list[str]) -> list[str]:
    return [name for name in dict.fromkeys([*_glossary()["sections"], *names]) if name in names]


def section_help(name: str) -> SectionHelp:
    return SectionHelp(**_glossary()["sections"].get(name, {"title": name.replace("_", " ").capitalize()}))


def key_help(model: type, key: str) -> str:
    """A key means what it does in the nearest class that explains it."""
    keys = _glossary()["keys"]
    return next((str(keys[each.__name__][key]) for each in model.__mro__ if key in keys.get(each.__name__, ())), "")
