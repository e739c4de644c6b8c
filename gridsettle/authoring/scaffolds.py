"""First drafts of a tariff, a charge type and a protocol. Each is checked first, and replaces nothing."""

import json
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date, timedelta
from pathlib import Path
from string import Template

from adapters.tables import read_csv, table_name
from engine.grains import DAY, MONTH, Grain
from engine.local_time import ONE_DAY, period_of
from engine.problems import Refusal, did_you_mean, refuse
from engine.tariff.model import CUSTOMER, Method, Tariff
from gridsettle.authoring.new_files import write_new
from gridsettle.operations.rule_sources import SHARED, checked_tariff
from gridsettle.operations.site import Site

_PAST_THE_DEADLINE = timedelta(days=31)  # that of the starter protocol


class _Starter(Template):
    delimiter = "@"  # scenarios are full of dollars, and rules of braces


def tariff_files(name: str, title: str | None, day: date) -> dict[str, str]:
    """By their paths in a new workspace."""
    if _checked(name, "a tariff").lower() == SHARED:
        raise refuse(f"{SHARED} is the folder of what tariffs share, so it cannot name one")
    words = {"title": _quoted(title or name), "day": day}
    return {
        f"rules/{name}/tariff.yaml": _filled("tariff.yaml", words),
        f"rules/{name}/basics.yaml": _filled("basics.yaml", words),
        f"features/{name}/cast/customers.csv": _filled("customers.csv", words),
    }


def new_charge_type(site: Site, code: str, title: str | None, method: str | None, first: date | None) -> list[Path]:
    tariff = site.draft()
    _refuse_taken(_checked(code, "a charge type"), [*tariff.charge_types, *tariff.adjustments], tariff)
    chosen, day, customer = _method(tariff, method), _first_day(site, tariff, first), _customer(site, tariff)
    stem = re.sub(r"^(?=[0-9])", "charge_", re.sub(r"[.-]", "_", code.lower()))
    grain = _pool_grain(chosen)
    words = {
        "tariff": tariff.name,
        "code": code,
        "title": _quoted(title or code),
        "method": _quoted(chosen.name),
        "day": day,
        "stem": stem,
        "customer": customer,
        "every": grain.name,
        "period": grain.name.replace("_", " "),
        "booked": period_of(grain, day).last,
        "table": _table(["input", "for", "value"], [f"{stem}_quantity", customer, "25 MWh"])
        if chosen.direct
        else _table(["input", "value"], [f"{stem}_cost", "$100.00"]),
    }
    kind = "direct" if chosen.direct else "pool"
    files = {
        f"charge_types/{tariff.name}/{code}.yaml": _filled(f"{kind}.yaml", words),
        f"rules/{tariff.name}/{stem}.yaml": _filled(f"{kind}-rules.yaml", words),
        f"features/{tariff.name}/{stem}.feature": _filled(f"{kind}.feature", words),
    }
    return _add(site, tariff, files)


def new_protocol(site: Site, name: str, title: str | None, first: date | None) -> list[Path]:
    tariff = site.draft()
    _refuse_taken(_checked(name, "a protocol"), list(tariff.protocols), tariff)
    day = _first_day(site, tariff, first)
    words = {"tariff": tariff.name, "name": name, "title": _quoted(title or name), "day": day}
    words |= {"customer": _customer(site, tariff), "overdue": day + _PAST_THE_DEADLINE}
    files = {
        f"protocols/{tariff.name}/{name}.yaml": _filled("protocol.yaml", words),
        f"features/{tariff.name}/{name}.feature": _filled("protocol.feature", words),
    }
    return _add(site, tariff, files)


def next_month(today: date) -> date:
    """A draft starts then unless it is told otherwise, so that it changes no day that may be settled."""
    return period_of(MONTH, today).last + ONE_DAY


def _add(site: Site, tariff: Tariff, files: Mapping[str, str]) -> list[Path]:
    rules = {path: text for path, text in files.items() if path.endswith(".yaml")}
    if not rules.keys() & tariff.files.keys():  # or else writing is refused, which says more
        checked_tariff(tariff.name, {**tariff.files, **rules})
    return write_new(site.root, {path: text.encode() for path, text in files.items()})


def _checked(name: str, what: str) -> str:
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_.-]{0,99}", name):
        raise refuse(
            f"{name} cannot name {what}", hint="Use up to 100 letters, digits, hyphens, points and underscores."
        )
    return name


def _refuse_taken(name: str, names: Sequence[str], tariff: Tariff) -> None:
    if taken := [other for other in names if other.lower() == name.lower()]:
        raise refuse(f"{tariff.name} has {taken[0]} already", hint="To change it from a date, add a version to it.")


def _method(tariff: Tariff, name: str | None) -> Method:
    if name is None:
        if direct := [method for method in tariff.methods.values() if method.direct]:
            return direct[0]
        raise refuse(f"{tariff.name} has no direct method", hint="Name another method, or add one with `direct: yes`.")
    if name not in tariff.methods:
        raise refuse(f"{tariff.name} has no method {name}", hint=did_you_mean(name, tariff.methods, list_up_to=30))
    return tariff.methods[name]


def _pool_grain(method: Method) -> Grain:
    """A day, unless the weight is an amount for a longer time."""
    grains = [] if method.direct else [version.rule.weight.type.grain for version in method.versions]
    return max((grain for grain in grains if grain.months), key=lambda grain: grain.months, default=DAY)


def _first_day(site: Site, tariff: Tariff, first: date | None) -> date:
    day = first or max(tariff.first_day, next_month(tariff.timekeeper.day_of(site.clock())))
    if not tariff.first_day <= day <= tariff.last_day:
        raise refuse(f"{tariff.name} is not in force on {day}", hint="Name a first day on which it is.")
    return day


def _customer(site: Site, tariff: Tariff) -> str:
    """One from the scenarios' cast."""
    customers = tariff.dimensions[CUSTOMER].list_name
    for path in sorted((site.root / "features" / tariff.name / "cast").glob("*.csv")):
        with suppress(Refusal, StopIteration, KeyError):  # running the scenario says what is wrong with the cast
            if table_name(path.name, tariff.lists) == customers:
                return str(next(read_csv(path.name, customers, path.read_bytes()).rows.iter_rows(named=True))[CUSTOMER])
    return "C01"


def _quoted(text: str) -> str:
    """As YAML, in quotes only if it needs them."""
    if not text.strip() or not text.isprintable():
        raise refuse("a title is one line of text")
    return text if re.fullmatch(r"\w[\w ,.()/%'-]*", text) else json.dumps(text, ensure_ascii=False)


def _table(*rows: Sequence[str]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(f"      | {' | '.join(map(str.ljust, row, widths))} |" for row in rows)


def _filled(starter: str, words: Mapping[str, object]) -> str:
    return _Starter((Path(__file__).parent / "starters" / f"{starter}.txt").read_text("utf-8")).substitute(words)
