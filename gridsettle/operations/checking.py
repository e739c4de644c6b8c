"""Checking a workspace's rules, and pointing out what is not a fault but deserves a look."""

from collections.abc import Iterator
from typing import Any

from engine.problems import all_of
from engine.protocol.rules import placeholders
from engine.tariff.model import Dated, Tariff
from engine.tariff.rule_files import RULE_FOLDERS
from gridsettle.operations.auctions.posting import check_postings
from gridsettle.operations.recognising import eide_profiles, import_profiles
from gridsettle.operations.rule_sources import SHARED, tariff_names
from gridsettle.operations.site import Site
from gridsettle.results import Checked


def check(site: Site) -> Checked:
    tariff: Tariff = all_of(site.tariff, lambda: eide_profiles(site.root))[0]
    all_of(lambda: check_postings(tariff), lambda: import_profiles(site.root, tariff))
    notices = (*_placeholders(tariff), *placeholders(tariff), *_unread_files(site, tariff))
    return Checked(tariff=tariff.name, files=len(tariff.files), charge_types=len(tariff.charge_types), notices=notices)


def _placeholders(tariff: Tariff) -> Iterator[str]:
    sections = (tariff.parameters, tariff.timeline, tariff.billing, tariff.markets, tariff.rights_markets)
    rules: list[Dated[Any]] = [rule for section in sections for rule in section.values()]
    for rule in rules:
        for version in rule.versions:
            if version.rule.placeholder:
                yield f"{version.place.file_and_line}: {rule.name} is a placeholder"
    for name, kind in tariff.runs.items():
        if kind.placeholder:
            yield f"{kind.place.file_and_line}: {name} is a placeholder"


def _unread_files(site: Site, tariff: Tariff) -> Iterator[str]:
    """A rule saved in the wrong folder, or as .yaml.txt, would otherwise just not apply."""
    elsewhere = {SHARED, *tariff_names(site.root)} - {tariff.name}
    for path in sorted(path for folder in RULE_FOLDERS for path in (site.root / folder).rglob("*")):
        name = path.relative_to(site.root).as_posix()
        if path.is_file() and name not in tariff.files and name.split("/")[1] not in elsewhere and "/." not in name:
            yield f"{name} is not read: rules are .yaml files in a folder named {tariff.name}"
