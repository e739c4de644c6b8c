"""The manual's tables that look across rules."""

from collections.abc import Iterator, Sequence
from datetime import date

from markupsafe import Markup

from engine.local_time import ONE_DAY
from gridsettle.authoring.glossary import section_help
from gridsettle.manual.articles import links, value_of
from gridsettle.manual.catalogue import Catalogue, Rule
from gridsettle.manual.markup import joined, table, tag
from gridsettle.manual.wording import Wording, is_yes


def at_a_glance(section: str, catalogue: Catalogue) -> Markup:
    rules = catalogue.sections[section]
    if section == "charge_types":
        return table(["Code", "Title", "Method", "Every"], (_charge(rule, catalogue) for rule in rules))
    if section == "parameters":
        rows = (row for rule in rules for row in _values(rule, catalogue))
        return table(["Parameter", "Value", "Days"], rows)
    return Markup()


def changes(catalogue: Catalogue) -> Markup:
    """The days after the tariff's first on which a version starts, or a rule stops applying."""
    found: dict[date, dict[str, list[Rule]]] = {}
    for rule in catalogue.rules.values():
        starts = {period.first for period in rule.periods}
        ends = {period.last + ONE_DAY for period in rule.periods if period.last < date.max}
        for day in starts | ends:
            if catalogue.tariff.first_day < day <= catalogue.tariff.last_day:
                what = "Changes" if day in starts & ends else "Starts" if day in starts else "Lapses"
                found.setdefault(day, {}).setdefault(what, []).append(rule)
    kinds = ("Starts", "Changes", "Lapses")
    rows = ([tag("time", day), *(links(found[day].get(kind, ())) for kind in kinds)] for day in sorted(found))
    return table(["From", *kinds], rows)


def placeholders(catalogue: Catalogue) -> Markup:
    marked = [rule for rule in catalogue.rules.values() if _is_marked(rule.keys)]
    return table(["Rule", "Title", "Among"], ([its.link, its.title, section_help(its.section).title] for its in marked))


def _is_marked(value: object) -> bool:
    if isinstance(value, dict):
        return is_yes(value.get("placeholder")) or any(map(_is_marked, value.values()))
    return isinstance(value, list) and any(map(_is_marked, value))


def _charge(rule: Rule, catalogue: Catalogue) -> Sequence[object]:
    version = rule.built.version_on(catalogue.day) or rule.built.versions[-1]
    methods = dict.fromkeys(catalogue.rules["methods", part.method] for part in version.rule)
    return [rule.link, rule.title, links(methods), ", ".join(dict.fromkeys(part.grain.name for part in version.rule))]


def _values(rule: Rule, catalogue: Catalogue) -> Iterator[Sequence[object]]:
    wording = Wording(catalogue, rule)
    for period in rule.periods:
        unit = tag("small", "in ", period.keys["unit"]) if "unit" in period.keys else ""
        yield [rule.link + tag("small", rule.title), joined([value_of(period, wording), unit]), wording.when(period)]
