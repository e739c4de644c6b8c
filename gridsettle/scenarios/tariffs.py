"""The tariff that a scenario runs under: a workspace's own or a blank one, as the scenario changes it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from engine.formula.checker import check_formula
from engine.formula.nodes import Node
from engine.formula.parser import Formula
from engine.problems import Place, Problems, did_you_mean, refuse
from engine.tariff.entry import Entry
from engine.tariff.loader import load_tariff
from engine.tariff.model import Input, Tariff
from engine.tariff.rule_files import RULE_FOLDERS, RuleFiles, parsed_file, tariff_path
from engine.tariff.rulebook import Builder, Rulebook
from engine.tariff.schema import TariffFile
from engine.tariff.sections import SECTIONS
from engine.tariff.values import parse_value
from engine.units import MONEY
from gridsettle.operations.rule_sources import read_yaml_files
from gridsettle.scenarios.literals import parse_key, plain

BLANK = "blank"
BLANK_FOLDER = Path(__file__).parent / BLANK
INLINE_FILE = r"rules/[^/\s]+/inline-[0-9]+\.yaml"  # reports put the feature file's name in its place


@dataclass(frozen=True)
class Rules:
    tariff: Tariff

    @cached_property
    def fiscal_year_starts(self) -> int | None:
        path = tariff_path(self.tariff.name)
        return parsed_file(path, self.tariff.files[path]).load(TariffFile).fiscal_year_starts

    def formula(self, text: str, place: Place) -> Node:
        return check_formula(Formula(text, lambda start, end: place), self._book)

    @cached_property
    def _book(self) -> Rulebook:
        """A scope for more formulas, which hands out the rules that are built already."""
        tariff = self.tariff

        def built(section: str) -> Builder:
            def find(entry: Entry[Any], _: Rulebook) -> Any:
                return getattr(tariff, section)[entry.name]

            return find

        files = RuleFiles(tariff.name, tariff.files, SECTIONS, Problems())
        builders = {section: built(section) for section in files.sections}
        return Rulebook(files, tariff.local_time, tariff.dimensions, builders, Problems())


@cache
def load_rules(root: Path, name: str | None, includes: tuple[str, ...], inline: tuple[str, ...]) -> Rules:
    """With no name, the blank tariff."""
    texts = read_yaml_files(root, *RULE_FOLDERS)
    if name is None:
        name = BLANK
        texts = {path: text for path, text in texts.items() if path.split("/")[1] != BLANK}
        texts |= {f"rules/{BLANK}/{path.name}": path.read_text("utf-8") for path in BLANK_FOLDER.glob("*.yaml")}
    for path in includes:
        if path not in texts:
            raise refuse(f"there is no {path}", hint=did_you_mean(path, texts))
        # A tariff reads every file in its own folders, so a copy there is as good as an include.
        if path not in parsed_file(tariff_path(name), texts[tariff_path(name)]).load(TariffFile).include:
            texts[f"rules/{name}/{path}"] = texts[path]
    texts |= {f"rules/{name}/inline-{number}.yaml": text for number, text in enumerate(inline, 1)}
    return Rules(load_tariff(name, texts))


def with_parameter(tariff: Tariff, name: str, key: str, text: str) -> Tariff:
    """The value holds in every version of the parameter. Raises ValueError."""
    if not (parameter := tariff.parameters.get(name)):
        raise ValueError(f"there is no parameter {name}. {did_you_mean(name, tariff.parameters)}".strip())
    ids: Sequence[str] = list(parse_key(key, parameter.type.dimensions, name).values())
    value = {tuple(ids): parse_value(plain(text), parameter.type)}
    versions = tuple(
        replace(version, rule=replace(version.rule, by_key={**version.rule.by_key, **value}))
        for version in parameter.versions
    )
    return replace(tariff, parameters={**tariff.parameters, name: replace(parameter, versions=versions)})


def for_scenario(tariff: Tariff, *, lenient: bool) -> Tariff:
    def adapted(series: Input) -> Input:
        # A step is not a file: it replaces only the intervals that it names, and may name longer ones than the input's.
        series = replace(series, replaces=None, spreads_coarser=series.type.flows)
        if not lenient:
            return series
        assumed = not _is_price(series) and series.fallback is None
        return replace(series, must_arrive=None, missing_is_zero=series.missing_is_zero or assumed)

    return replace(tariff, inputs={name: adapted(series) for name, series in tariff.inputs.items()})


def _is_price(series: Input) -> bool:
    """Money for each unit of something."""
    return set(MONEY.powers) < set(series.type.unit.powers)
