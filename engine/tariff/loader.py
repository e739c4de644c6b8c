"""Rule files to a checked tariff, or to every problem in them."""

from collections.abc import Mapping
from datetime import date, datetime
from typing import Any
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from engine.lazy import LazyMapping
from engine.local_time import EARLIEST, LATEST, LocalTime
from engine.problems import Problem, Problems, Refusal, did_you_mean
from engine.tariff.declarations import read_calendar, read_dimensions, read_list, read_parameter
from engine.tariff.model import CUSTOMER, Tariff
from engine.tariff.readers import AFTER_CHARGES, BUILT, SHAPES, builder_of
from engine.tariff.rule_files import RuleFiles
from engine.tariff.rulebook import Builder, Key, Rulebook


def load_tariff(
    name: str, texts: Mapping[str, str], parameters: Mapping[str, str] | None = None, *, charges_only: bool = False
) -> Tariff:
    """`texts` holds rule files by path, as in rules/NAME/inputs.yaml. `parameters` overrides values on all days.

    `charges_only` saves time by leaving out the rules that no charge can depend on.
    """
    problems, later, overrides = Problems(), Problems(), parameters or {}
    files = RuleFiles(name, texts, SHAPES, problems)
    for unknown in sorted(overrides.keys() - files.sections["parameters"].keys()):
        problems.add(f"{name} has no parameter {unknown}", hint=did_you_mean(unknown, files.sections["parameters"]))
    book = open_book(files, overrides, problems, later)
    sections = {
        section: {} if charges_only and section in AFTER_CHARGES else book.section(section) for section in BUILT
    }
    # A name may well be defined in what could not be read.
    found = problems.found + [each for each in later.found if not (_is_incomplete(files) and _is_unknown_name(each))]
    if found:
        raise Refusal(*sorted(found, key=lambda each: (each.place.file, each.place.line) if each.place else ("", 0)))
    return tariff_of(name, book, sections, book.named)


def open_book(files: RuleFiles, overrides: Mapping[str, str], problems: Problems, later: Problems) -> Rulebook:
    """With the time zone and dimensions, which every rule needs. `later` takes the faults of the rules themselves."""
    local_time = LocalTime(ZoneInfo("UTC"))
    with problems.gathering():
        local_time = files.head.parsed("time_zone", _local_time)
    dimensions = read_dimensions(files, problems)
    if CUSTOMER not in dimensions or not dimensions[CUSTOMER].list_name:
        if not _is_incomplete(files):
            problems.add(f"the tariff needs a list with `id: {CUSTOMER}`", files.head.place())
        problems.raise_any()
    own: dict[str, Builder] = {
        "lists": lambda entry, _: read_list(entry, dimensions),
        "calendars": lambda entry, _: read_calendar(entry),
        "parameters": lambda entry, _: read_parameter(entry, dimensions, overrides.get(entry.name)),
    }
    builders = LazyMapping(lambda: BUILT, lambda section: own.get(section) or builder_of(section))
    return Rulebook(files, local_time, dimensions, builders, later)


def tariff_of(
    name: str, book: Rulebook, sections: Mapping[str, Mapping[str, Any]], uses: Mapping[Key, set[Key]]
) -> Tariff:
    head = book.files.head.fields
    first, last = max(head.first or date.min, EARLIEST), min(head.last or date.max, LATEST)
    return Tariff(
        name, head.title, first, last, book.local_time, book.dimensions, files=book.files.texts, uses=uses, **sections
    )


def _is_incomplete(files: RuleFiles) -> bool:
    return files.unreadable or None in (*files.sections["lists"].values(), *files.sections["dimensions"].values())


def _is_unknown_name(problem: Problem) -> bool:
    return problem.cause.startswith("unknown ") and not problem.cause.startswith(("unknown unit", "unknown function"))


def _local_time(key: str) -> LocalTime:
    try:
        zone = ZoneInfo(key)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise ValueError(f"{key} is not a time zone; name one like America/Los_Angeles") from None
    if any(datetime(2020, month, 1, tzinfo=zone).timestamp() % 3600 for month in (1, 7)):
        raise ValueError(f"{key} is not a whole number of hours from UTC")
    return LocalTime(zone)
