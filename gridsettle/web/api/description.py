"""What OpenAPI says of every route of the API."""

from typing import Any

from gridsettle.web.errors import Refused
from gridsettle.web.repeats import HEADER, KEPT, LONGEST_KEY
from gridsettle.web.routes import Rule

DESCRIPTION = (
    "Send a token in the header `Authorization: Bearer TOKEN`. Money and quantities are decimal strings, and positive "
    "money is owed by the customer. Lists take `limit` and `offset`. "
    "An unknown parameter or field is refused. Later releases may add routes, fields and values, and rename schemas."
)
SECURITY_SCHEMES = {"token": {"type": "http", "scheme": "bearer"}}
_KEY = {
    "name": HEADER,
    "in": "header",
    "description": f"A request that is sent again with the same key within {KEPT.days} days gets the first answer.",
    "schema": {"type": "string", "maxLength": LONGEST_KEY},
}


def documented(rule: Rule, options: dict[str, Any]) -> dict[str, Any]:
    if not options["include_in_schema"]:
        return options
    extra: dict[str, Any] = {"security": [{"token": []}], "x-roles": sorted(rule.allow.roles)}
    if rule.method == "POST":
        extra["parameters"] = [_KEY]
    refusals = {"4XX": {"model": Refused, "description": "Refused, with every reason."}}
    return {
        "generate_unique_id_function": lambda route: route.name,
        **options,
        "responses": refusals | options.get("responses", {}),
        "openapi_extra": extra | options.get("openapi_extra", {}),
    }
