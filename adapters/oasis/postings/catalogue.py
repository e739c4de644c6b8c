"""The templates and zone codes, as `templates.yaml` gives them."""

from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from typing import Literal

from pydantic import Field

from engine.yaml_source import Strict, YamlSource

Kind = Literal["text", "number", "time"]


class Template(Strict):
    title: str
    confirmed: bool  # whether its columns have been seen in a real file or a working client
    columns: Mapping[str, Kind]  # in the order in which they are written
    codes: Mapping[str, Mapping[str, str]] = Field(default_factory=dict)  # column -> code -> meaning


class Zone(Strict):
    name: str
    hours: int


class Catalogue(Strict):
    version: str
    universal_time: str
    zones: Mapping[str, Zone]
    templates: Mapping[str, Template]


@cache
def catalogue() -> Catalogue:
    text = files("adapters.oasis.postings").joinpath("templates.yaml").read_text(encoding="utf-8")
    return YamlSource("templates.yaml", text).load(Catalogue)


def templates() -> Mapping[str, Template]:
    return catalogue().templates
