"""Whether an id is a member of its dimension."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from engine.problems import did_you_mean

if TYPE_CHECKING:
    from engine.intake.holdings import Holdings

MOST_HINTS = 50  # finding the nearest name is slow in a long list


def member_check(name: str, holdings: Holdings) -> Callable[[str], str]:
    dimension = holdings.tariff.dimensions[name]
    known = set(
        holdings.whole_list(dimension.list_name).rows["id"].to_list() if dimension.list_name else dimension.members
    )
    hints = iter(range(MOST_HINTS))

    def check(member: str) -> str:
        if member and (member in known or not (dimension.list_name or dimension.members)):
            return member
        near = did_you_mean(member, known, list_up_to=0) if next(hints, None) is not None else ""
        if dimension.of_charge_types:
            raise ValueError(f"unknown {name} {member}: no charge type passes it on. {near}".strip(". "))
        if dimension.list_name and not known:
            raise ValueError(
                f"unknown {name} {member}. Import the list {dimension.list_name} before or with this file."
            )
        advice = f"Add it to {dimension.list_name}." if dimension.list_name else did_you_mean(member, known)
        raise ValueError(f"unknown {name} {member}. {near or advice}".removesuffix(". "))

    return check
