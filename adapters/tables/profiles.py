"""Import profiles: a layout that cannot be told from the file, described once in YAML."""

import codecs
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import partial
from typing import Literal

from pydantic import Field, field_validator

from adapters.tables.headings import PARTS
from adapters.tables.shapes import END, START, STATEMENT, VALUE, Holds, Shape
from adapters.tables.unit_names import stands_for, unit_named
from adapters.tables.zones import zone_named
from engine.grains import parse_grain
from engine.problems import Problems, all_of, did_you_mean, refuse
from engine.tariff.schema import Names
from engine.yaml_source import Strict, YamlSource

# These settle only what a file leaves open, so a file in the plain form means the same with them as without.
_TIE_BREAKERS = {"title", "files", "holds", "sheet", "encoding", "zone", "dates", "hour_25"}


class Profile(Strict):
    """docs/tables.md says what each key means."""

    title: str = ""
    files: Names = ()
    holds: str = ""
    sheet: str = ""
    encoding: str = ""
    columns: dict[str, str] = Field(default_factory=dict)
    across: dict[str, str] = Field(default_factory=dict)
    fixed: dict[str, str] = Field(default_factory=dict)
    titled: dict[str, str] = Field(default_factory=dict)
    until: str = ""
    only: dict[str, Names] = Field(default_factory=dict)
    ids: dict[str, str] = Field(default_factory=dict)
    missing: Names = ()
    decimal: Literal["point", "comma"] | None = None
    unit: str = ""
    sign: Literal["same", "reversed"] = "same"
    zone: str = ""
    length: str = ""
    dates: Literal["month_first", "day_first"] | None = None
    hour_25: Literal["last", "repeated"] | None = None

    @property
    def leaves_plain_files_alone(self) -> bool:
        return self.model_fields_set <= _TIE_BREAKERS

    @property
    def seconds(self) -> int:
        return parse_grain(self.length).seconds if self.length else 0

    @field_validator("encoding")
    @classmethod
    def _is_encoding(cls, text: str) -> str:
        try:
            if b"a,1".decode(text) == "a,1":
                return codecs.lookup(text).name
        except (LookupError, ValueError):
            pass
        raise ValueError(f"{text} is not a code page, as cp1250 is")

    @field_validator("unit")
    @classmethod
    def _is_unit(cls, text: str) -> str:
        if not (unit := unit_named(text)):
            raise ValueError(f"{text} is not a unit, as kWh and USD/MWh are")
        return unit.spelling

    @field_validator("zone")
    @classmethod
    def _is_zone(cls, text: str) -> str:
        if not zone_named(text):
            raise ValueError(f"{text} is not a time zone, as UTC, MST, -08:00 and America/Denver are")
        return text

    @field_validator("length")
    @classmethod
    def _is_length(cls, text: str) -> str:
        if not parse_grain(text).seconds:
            raise ValueError("a length is an hour or an even part of one, such as 5min")
        return text


NO_PROFILE = Profile.model_construct()


@dataclass(frozen=True)
class Profiles:
    by_file: Mapping[str, Profile]

    def of_statement(self, file: str) -> Profile | None:
        """How to read the file as someone else's statement, if a profile says."""
        paths = [path for path in self._matching(file) if self.by_file[path].holds in ("", STATEMENT)]
        return self._merged(paths) if any(self.by_file[path].holds for path in paths) else None

    def of(self, file: str) -> list[Profile]:
        """One for each table to import that profiles say the file holds, or else one that names no table.

        Where several match, the one with the longer pattern overrides the other's keys. Each has as its `title`
        the files that it was made from.
        """
        paths = self._matching(file)
        tables = sorted({self.by_file[path].holds for path in paths} - {"", STATEMENT}) or [""]
        return [self._merged([path for path in paths if self.by_file[path].holds in ("", each)]) for each in tables]

    def general(self, file: str) -> Profile:
        """What is said of the file by the profiles that name no table."""
        return self._merged([path for path in self._matching(file) if not self.by_file[path].holds])

    def _matching(self, file: str) -> list[str]:
        name = file.replace("\\", "/").rpartition("/")[2].lower()
        matches = sorted(
            (max(lengths), path)
            for path, profile in self.by_file.items()
            if (lengths := [len(each) for each in profile.files if fnmatchcase(name, each.lower())])
        )
        return [path for _, path in matches]

    def _merged(self, paths: list[str]) -> Profile:
        given = {key: getattr(self.by_file[path], key) for path in paths for key in self.by_file[path].model_fields_set}
        return Profile.model_construct(**{**given, "title": " and ".join(paths)})


def load_profiles(texts: Mapping[str, str], shapes: Mapping[str, Shape]) -> Profiles:
    """`shapes` are the tables that a profile may hold."""
    loaded = all_of(*(partial(_load, path, text, shapes) for path, text in texts.items()))
    return Profiles(dict(zip(texts, loaded, strict=True)))


def _load(path: str, text: str, shapes: Mapping[str, Shape]) -> Profile:
    source = YamlSource(path, text)
    profile = source.load(Profile)
    if not profile.files:
        raise refuse("files is missing here", source.place(), 'Say which files it is for, as in files: "meters-*.csv".')
    if not profile.holds:
        return profile
    if not (shape := shapes.get(profile.holds)):
        hint = did_you_mean(profile.holds, shapes)
        raise refuse(f"there is no list or input {profile.holds}", source.place(["holds"]), hint)
    problems = Problems()
    for key, cause, hint in misfits(profile, shape):
        problems.add(cause, source.place(key, key=True), hint)
    problems.raise_any()
    return profile


def misfits(profile: Profile, shape: Shape) -> list[tuple[tuple[str, ...], str, str]]:
    """The keys of the profile that cannot apply to this table, each with its cause and a hint."""
    roles: Collection[str] = [*shape.columns, *(PARTS if START in shape.columns else ())]
    found: list[tuple[tuple[str, ...], str, str]] = [
        ((key, name), f"{shape.name} has no column {name}", did_you_mean(name, roles, list_up_to=20))
        for key, names in (("columns", profile.columns), ("fixed", profile.fixed), ("titled", profile.titled))
        for name in names
        if name not in roles
    ]
    value = shape.columns.get(VALUE)
    if not (value and value.holds is Holds.NUMBER):
        stray = sorted(profile.model_fields_set & {"across", "unit", "sign"})
        found += [((key,), f"{key} is for values, which {shape.name} does not have", "") for key in stray]
    elif (unit := unit_named(profile.unit)) and value.unit is not None and not stands_for(unit, value.unit):
        found.append((("unit",), f"the unit is {unit}, but {shape.name} is in {value.unit}", ""))
    if profile.length and END not in shape.columns:
        found.append((("length",), f"the rows of {shape.name} have no length", ""))
    if profile.across and VALUE in profile.columns:
        found.append((("across",), "give a column for value, or across, but not both", ""))
    return found
