"""A tariff altered for a trial: with other parameters, or with later versions in force early."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from typing import Any

from engine.comparison.rule_changes import Key
from engine.problems import Problems, did_you_mean, refuse
from engine.tariff.model import Dated, Parameter, Tariff
from engine.tariff.values import parse_value

_NEEDED = ("parameters", "determinants", "methods")  # a run stops if one of these has no version
DATED_SECTIONS = (*_NEEDED, "meter_checks", "charge_types", "assertions")


def with_settings(tariff: Tariff, settings: Mapping[str, str]) -> Tariff:
    """Each value holds in every version. `NAME.KEY` names one value of a parameter that has several."""
    problems, parameters = Problems(), dict(tariff.parameters)
    for target, text in settings.items():
        name, _, key = target.partition(".")
        with problems.gathering():
            if name not in parameters:
                raise refuse(f"{tariff.name} has no parameter {name}", hint=did_you_mean(name, parameters))
            parameters[name] = _set(parameters[name], key, text)
    problems.raise_any()
    return replace(tariff, parameters=parameters)


def brought_forward(tariff: Tariff, dates: Mapping[Key, date], day: date) -> Tariff:
    """On all days, each of these rules is as on its date. So is anything they may need that `day` has no version of."""
    if not dates:
        return tariff
    latest = max(dates.values())

    def moved(section: str, rule: Dated[Any]) -> Dated[Any]:
        lacking = section in _NEEDED and not rule.version_on(day)
        if not (when := dates.get((section, rule.name), latest if lacking else None)):
            return rule
        if version := rule.version_on(when):
            return replace(rule, versions=(replace(version, first=date.min, last=date.max),))
        return rule if section in _NEEDED else replace(rule, versions=())

    sections: dict[str, Any] = {
        section: {name: moved(section, rule) for name, rule in getattr(tariff, section).items()}
        for section in DATED_SECTIONS
    }
    return replace(tariff, **sections)


def _set(parameter: Parameter, key: str, text: str) -> Parameter:
    name, dimensions = parameter.name, parameter.type.dimensions
    known = {",".join(ids): ids for version in parameter.versions for ids in version.rule.by_key}
    if key not in known:
        if not dimensions:
            raise refuse(f"{name} has one value, so it takes no key", hint=f"Write {name}=VALUE.")
        cause = f"{name} has no value for {key}" if key else f"{name} has a value for each {', '.join(dimensions)}"
        example = f"Write one as {name}.{min(known, default='KEY')}=VALUE."
        raise refuse(cause, hint=f"{example} {did_you_mean(key, known)}".strip())
    try:
        value = {known[key]: parse_value(text.strip(), parameter.type)}
    except ValueError as error:
        raise refuse(f"cannot set {name}: {error}") from None
    versions = (
        replace(version, rule=replace(version.rule, by_key={**version.rule.by_key, **value}))
        for version in parameter.versions
    )
    return replace(parameter, versions=tuple(versions))
