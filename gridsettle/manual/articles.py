"""The manual's entry for one rule."""

from collections.abc import Iterable, Iterator, Sequence

from markupsafe import Markup

from engine.formula.types import Type
from engine.grains import TIMELESS, Grain
from engine.protocol.model import Protocol
from engine.tariff.model import PAYER, DirectPart, Part
from gridsettle.authoring.glossary import section_help
from gridsettle.manual.catalogue import Catalogue, Period, Rule
from gridsettle.manual.markup import facts, folded, joined, table, tag
from gridsettle.manual.protocols import protocol_parts
from gridsettle.manual.wording import Wording, days, prose

_SHOWN_APART = ("title", "description", "source", "from", "through", "placeholder")
_VALUES = ("value", "values")
_MOST_LINKS = 12  # more are folded away


def article(rule: Rule, catalogue: Catalogue) -> Markup:
    wording, periods = Wording(catalogue, rule), rule.periods
    if isinstance(rule.built, Protocol):
        body = joined(protocol_parts(rule, catalogue))
    elif all(_value_key(period) in period.keys for period in periods):
        body = _dated_values(periods, wording)
    else:
        body = joined(_version(rule, period, wording, catalogue) for period in periods)
    cited = joined(dict.fromkeys(period.keys.get("source") for period in periods), "; ")
    return tag(
        "article",
        tag("h3", tag("a", tag("code", rule.name), href=f"#{rule.anchor}"), " ", tag("span", rule.title)),
        tag("p", prose(rule.keys["description"])) if "description" in rule.keys else "",
        _shape(rule.built.type) if rule.section == "determinants" else "",
        body,
        _workings(rule, catalogue) if rule.section == "charge_types" else "",
        facts(_relations(rule, catalogue), "relations"),
        tag("footer", tag("span", cited and "Source: " + cited), tag("code", rule.entry.place().file_and_line)),
        id=rule.anchor,
    )


def links(rules: Iterable[Rule]) -> Markup:
    return joined((rule.link for rule in rules), ", ")


def value_of(period: Period, wording: Wording) -> Markup:
    return wording.value(period.keys.get(_value_key(period)))


def _value_key(period: Period) -> str:
    return "values" if "values" in period.keys else "value"


def _dated_values(periods: Sequence[Period], wording: Wording) -> Markup:
    cited = len({period.keys.get("source") for period in periods}) > 1
    rows = ([wording.when(each), value_of(each, wording), each.keys.get("source") if cited else ""] for each in periods)
    return table(["Days", "Value", "Source"], rows) + wording.keys(periods[0].keys, (*_SHOWN_APART, *_VALUES))


def _version(rule: Rule, period: Period, wording: Wording, catalogue: Catalogue) -> Markup:
    alone = len(rule.periods) == 1
    apart = [key for key in _SHOWN_APART if alone or key != "source"]
    apart += ["unit", "by", "every"] if rule.section == "determinants" else []
    lines = rule.built.version_on(period.first).rule if rule.section == "charge_types" else ()
    heading = tag("h4", wording.when(period)) if not alone or any(wording.badges(period)) else ""
    parts = period.keys.get("parts") or {}
    return joined(
        [
            heading,
            *(_in_words(part, catalogue) for part in lines),
            wording.keys(period.keys, ("parts", *apart)),
            *(tag("h5", "Part ", tag("code", name)) + wording.keys(part) for name, part in parts.items()),
        ]
    )


def _in_words(part: Part, catalogue: Catalogue) -> Markup:
    each = _and([*(name for name in part.dimensions if name != PAYER), _interval(part.grain)])
    if isinstance(part, DirectPart):
        what = joined([f"a line for each {each}: ", "quantity times price" if part.price else "the amount"])
        what += ", rounded to the cent."
    else:
        method = catalogue.rules["methods", part.method]
        link = tag("a", tag("q", method.title), href=f"#{method.anchor}")
        what = joined([f"a pool for each {each}, and shares it by the method ", link, "."])
    return tag("p", f"The part {part.name} makes " if part.name else "It makes ", what, class_="quiet")


def _interval(grain: Grain) -> str:
    return f"{grain.name} interval" if grain.name[0].isdigit() else grain.name.replace("_", " ")


def _shape(its: Type) -> Markup:
    each = [*its.dimensions, *([_interval(its.grain)] if its.grain != TIMELESS else [])]
    what = str(its) if its.unit.symbol or its.kind.name != "NUMBER" else its.kind.value
    return tag("p", f"Gives {what}", f" for each {_and(each)}" if each else "", ".", class_="quiet")


def _and(words: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def _workings(rule: Rule, catalogue: Catalogue) -> Markup:
    """Every formula behind a charge in one place, so that it can be read without following links."""
    rows = []
    for each in catalogue.rests_on(rule):
        wording = Wording(catalogue, each)
        for period in each.periods if each.section in ("methods", "determinants", "parameters") else ():
            if meaning := next((period.keys[key] for key in ("formula", "weight", *_VALUES) if key in period.keys), ""):
                dates = tag("small", days(period.first, period.last)) if len(each.periods) > 1 else ""
                rows.append([each.link + tag("small", each.title), wording.value(meaning) + dates])
    summary = f"How it is worked out: {len(rows)} formula{'s or values' if len(rows) > 1 else ' or value'}"
    return folded(summary, table(["Name", "Is"], rows)) if rows else Markup()


def _relations(rule: Rule, catalogue: Catalogue) -> Iterator[tuple[str, Markup]]:
    users = catalogue.used_by(rule)
    if rule.section == "charge_types":
        below = catalogue.rests_on(rule)
        for section in ("inputs", "parameters", "charge_types"):
            noun = section_help(section).title.lower()
            yield f"Needs {noun}", _some([each for each in below if each.section == section])
    else:
        yield "Uses", _some(catalogue.uses(rule))
    yield "Used by", _some(users)
    charges = [each for each in catalogue.affects(rule) if each.section == "charge_types"]
    if any(each not in users for each in charges):
        yield "Affects charge types", _some(charges)


def _some(rules: Sequence[Rule]) -> Markup:
    return folded(f"{len(rules)} rules", links(rules)) if len(rules) > _MOST_LINKS else links(rules)
