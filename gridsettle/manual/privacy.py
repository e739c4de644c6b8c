"""A parameter as a customer may see it: by the same `visible` as in an explanation."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from engine.formula.types import Visible
from engine.tariff.model import CUSTOMER

WITHHELD = "Withheld"


def shown_to(
    customers: Collection[str], keys: Mapping[str, Any], visible: Visible, by: Sequence[str]
) -> Mapping[str, Any]:
    """The rules do not say who owns a resource or the like, so values by one are withheld even from its owner."""
    if visible is Visible.PUBLIC:
        return keys
    has_own = visible is Visible.OWNER and CUSTOMER in by
    return {
        key: ((has_own and _own(value, by, customers)) or WITHHELD) if key in ("value", "values") else value
        for key, value in keys.items()
    }


def _own(values: Mapping[str, Any], by: Sequence[str], customers: Collection[str]) -> dict[str, Any]:
    if by[0] == CUSTOMER:
        return {key: value for key, value in values.items() if key in customers}
    return {key: own for key, value in values.items() if (own := _own(value, by[1:], customers))}
