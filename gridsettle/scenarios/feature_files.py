"""Finding feature files, and the faults in them that pytest-bdd would pass over or not put plainly."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from gherkin.errors import CompositeParserException, ParserException
from gherkin.parser import Parser
from pytest_bdd.exceptions import GherkinParseError
from pytest_bdd.feature import get_feature
from pytest_bdd.gherkin_parser import Feature as WrittenFeature
from pytest_bdd.gherkin_parser import Scenario as WrittenScenario
from pytest_bdd.gherkin_parser import get_gherkin_document
from pytest_bdd.parser import Feature

from adapters.tables.decoding import UTF_8, decode
from engine.problems import Place, Problems, refuse
from gridsettle.operations.rule_sources import read_text


def encoding_of(path: Path) -> str:
    """pytest-bdd opens a file itself, so it must be told how the file was saved."""
    encoding = decode(path.name, path.read_bytes())[1]
    return "utf-8-sig" if encoding == UTF_8 else encoding


def find_features(paths: Sequence[Path]) -> list[Path]:
    problems, files = Problems(), []
    for path in paths:
        if path.is_dir():
            found = (each for each in path.rglob("*.feature") if each.is_file())
            files += sorted(each for each in found if "/." not in f"/{each.relative_to(path).as_posix()}")
        elif path.is_file():
            files.append(path)
        else:
            problems.add(f"there is no file or folder {path}")
    problems.raise_any()
    return list(dict.fromkeys(file.resolve() for file in files))


def shown_name(path: Path, root: Path) -> str:
    return (path.relative_to(root) if path.is_relative_to(root) else path).as_posix()


def read_feature(path: Path, name: str) -> Feature | None:
    """None if the file holds only comments. Raises a Refusal if it is not sound Gherkin."""
    try:
        text = read_text(path, name)
    except OSError as error:
        raise refuse(f"cannot be read: {error.strerror}", Place(name)) from None
    lines = text.splitlines()

    def at(line: int) -> Place:
        return Place(name, line, text=lines[line - 1] if 0 < line <= len(lines) else "")

    try:
        if "feature" not in Parser().parse(text):
            return None
        feature = get_feature(str(path.parent), path.name, encoding_of(path))
    except (CompositeParserException, ParserException) as error:
        first = error.errors[0] if isinstance(error, CompositeParserException) else error
        raise refuse("this is not Gherkin", at(first.location["line"]), _advice(str(first))) from None
    except GherkinParseError as error:
        raise refuse("the first step must start with Given, When or Then", at(error.line)) from None
    seen: dict[str, int] = {}
    written = get_gherkin_document(str(path), encoding_of(path)).feature
    for scenario in _scenarios(written):
        # pytest-bdd keeps scenarios by name, so it would run only the last of two.
        if (other := seen.setdefault(scenario.name, scenario.location.line)) != scenario.location.line:
            raise refuse(f"the scenario at line {other} has the same name", at(scenario.location.line))
    # Gherkin reads what follows a heading as prose up to the next keyword, so one typo can hide a whole scenario.
    rules = [child.rule.description for child in written.children if child.rule]
    if hidden := re.search(r"^\s*(Then .*[\"$:].*)", "\n".join([written.description, *rules]), re.MULTILINE):
        line = next(number for number, each in enumerate(lines, 1) if hidden[1] in each)
        raise refuse("this step is in no scenario", at(line), "Look above it for a misspelt `Scenario:`.")
    return feature


def _scenarios(feature: WrittenFeature) -> Iterator[WrittenScenario]:
    for child in feature.children:
        yield from (each.scenario for each in (child.rule.children if child.rule else [child]) if each.scenario)


def _advice(message: str) -> str:
    if "inconsistent cell count" in message:
        return "Every row of a table needs as many cells as its heading."
    if "unexpected end of file" in message:
        return 'The file ends too soon. Look for a """ that is not closed.'
    return "A file starts with `Feature:`, a scenario with `Scenario:`, and a step with Given, When, Then, And or But."
