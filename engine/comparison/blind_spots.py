"""What a change acts on that settling a day again does not repeat."""

from collections.abc import Collection, Iterator, Mapping
from datetime import date

from engine.comparison.rule_changes import Key
from engine.tariff.model import Tariff

_NOT_REPEATED = (
    ("Auctions and dispatch are not cleared again", ("markets", "stages", "rights_markets")),
    ("Cases are not decided again", ("eligibility", "protocols", "watches")),
    ("Invoices are not issued again", ("billing",)),
)


def blind_spots(tariff: Tariff, changed: Collection[Key]) -> Iterator[str]:
    """A notice for each such job, so that an effect which was never worked out is not taken for zero."""
    for words, sections in _NOT_REPEATED:
        read = _with_all_they_use(
            tariff, [(section, name) for section in sections for name in getattr(tariff, section)]
        )
        if names := sorted({name for section, name in changed if section in sections or (section, name) in read}):
            yield f"{words}, so what the change to {', '.join(names)} does to them is not shown"


def not_yet_billed(tariff: Tariff, early: Mapping[Key, date], day: date) -> Iterator[str]:
    """`early` rules are tried on days up to `day`, when a charge type that will read them may not have begun."""
    for code, charge in tariff.charge_types.items():
        if ("charge_types", code) not in early and not charge.version_on(day):
            read = _with_all_they_use(tariff, [("charge_types", code)])
            last = max((version.last for version in charge.versions), default=date.min)
            if names := sorted(key[1] for key, start in early.items() if key in read and start <= last):
                changed = ", ".join(names)
                yield f"{code} is not in force on {day}, so what the change to {changed} does to it is not shown"


def _with_all_they_use(tariff: Tariff, rules: Collection[Key]) -> set[Key]:
    found, waiting = set(rules), list(rules)
    while waiting:
        new = set(tariff.uses.get(waiting.pop(), ())) - found
        found |= new
        waiting += new
    return found
