"""Rule files to a checked tariff, or to every problem in them."""

from collections.abc import Mapping
from datetime import date, datetime
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from engine.billing.terms import read_billing
from engine.local_time import EARLIEST, LATEST, LocalTime
from engine.markets.dispatch.rules import read_stage
from engine.markets.reconfiguration.rules import read_rights_market
from engine.markets.rules import read_market
from engine.metering.rules import read_meter, read_meter_check
from engine.problems import Problem, Problems, Refusal, did_you_mean, refuse
from engine.protocol.rules import read_eligibility, read_protocol
from engine.protocol.watch_rules import read_watch
from engine.reports.rules import read_posting, read_report
from engine.tariff.charges import read_adjustment, read_assertion, read_charge_type, read_method
from engine.tariff.declarations import read_calendar, read_dimensions, read_list, read_parameter
from engine.tariff.model import CUSTOMER, Tariff
from engine.tariff.rule_files import RuleFiles, tariff_path
from engine.tariff.rulebook import Builder, Rulebook
from engine.tariff.sections import SECTIONS
from engine.tariff.series import read_determinant, read_input
from engine.tariff.timeline import read_milestone, read_run_kind

_AFTER_CHARGES = (
    "eligibility",
    "protocols",
    "billing",
    "markets",
    "stages",
    "rights_markets",
    "reports",
    "postings",
    "watches",
)


def load_tariff(
    name: str, texts: Mapping[str, str], parameters: Mapping[str, str] | None = None, *, charges_only: bool = False
) -> Tariff:
    """`texts` holds rule files by path, as in rules/NAME/inputs.yaml. `parameters` overrides values on all days.

    `charges_only` saves time by leaving out the rules that no charge can depend on.
    """
    if tariff_path(name) not in texts:
        raise refuse(f"there is no {tariff_path(name)}")
    problems, overrides = Problems(), parameters or {}
    files = RuleFiles(name, texts, SECTIONS, problems)
    head = files.head.fields
    for unknown in sorted(overrides.keys() - files.sections["parameters"].keys()):
        problems.add(f"{name} has no parameter {unknown}", hint=did_you_mean(unknown, files.sections["parameters"]))
    local_time = LocalTime(ZoneInfo("UTC"))
    with problems.gathering():
        local_time = files.head.parsed("time_zone", _local_time)
    dimensions = read_dimensions(files, problems)
    builders: dict[str, Builder] = {
        "lists": lambda entry, _: read_list(entry, dimensions),
        "calendars": lambda entry, _: read_calendar(entry),
        "timeline": read_milestone,
        "runs": read_run_kind,
        "parameters": lambda entry, _: read_parameter(entry, dimensions, overrides.get(entry.name)),
        "inputs": read_input,
        "determinants": read_determinant,
        "meter_checks": read_meter_check,
        "meters": read_meter,
        "methods": read_method,
        "charge_types": read_charge_type,
        "adjustments": read_adjustment,
        "assertions": read_assertion,
        "eligibility": read_eligibility,
        "protocols": read_protocol,
        "billing": read_billing,
        "markets": read_market,
        "stages": read_stage,
        "rights_markets": read_rights_market,
        "reports": read_report,
        "postings": read_posting,
        "watches": read_watch,
    }
    incomplete = files.unreadable or None in (*files.sections["lists"].values(), *files.sections["dimensions"].values())
    if CUSTOMER not in dimensions or not dimensions[CUSTOMER].list_name:
        if not incomplete:
            problems.add(f"the tariff needs a list with `id: {CUSTOMER}`", files.head.place())
        problems.raise_any()
    later = Problems()
    book = Rulebook(files, local_time, dimensions, builders, later)
    sections = {
        section: {} if charges_only and section in _AFTER_CHARGES else book.section(section) for section in builders
    }
    # A name may well be defined in what could not be read.
    found = problems.found + [problem for problem in later.found if not (incomplete and _is_unknown_name(problem))]
    if found:
        raise Refusal(*sorted(found, key=lambda each: (each.place.file, each.place.line) if each.place else ("", 0)))
    first, last = max(head.first or date.min, EARLIEST), min(head.last or date.max, LATEST)
    return Tariff(name, head.title, first, last, local_time, dimensions, files=files.texts, uses=book.named, **sections)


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
