"""What a change acts on that settling a day again does not repeat."""

from collections.abc import Collection, Iterator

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


def _with_all_they_use(tariff: Tariff, rules: Collection[Key]) -> set[Key]:
    found, waiting = set(rules), list(rules)
    while waiting:
        new = set(tariff.uses.get(waiting.pop(), ())) - found
        found |= new
        waiting += new
    return found
