"""Addresses within the portal."""

import re
from urllib.parse import quote, urlencode


def link(path: str, *segments: object, **query: object) -> str:
    """`path` is ours; the rest may be anyone's text. Blank parameters are left out."""
    given = {name: value for name, value in query.items() if value is not None and value != ""}
    return (
        path + "".join(f"/{quote(str(each), safe='')}" for each in segments) + (f"?{urlencode(given)}" if given else "")
    )


def to_bill(reference: str) -> str | None:
    """The page of a statement or an invoice, if this is the id of one."""
    if statement := re.fullmatch(r"([0-9]{4}-[0-9]{2}-[0-9]{2})/([^/]+)/(.+)", reference):
        return link("/statements", *statement.groups())
    return link("/invoices", reference) if re.fullmatch(r"INV-[0-9]+", reference) else None


def within_portal(address: str) -> str:
    """The address if it can only lead to a page of ours, and otherwise the home page."""
    ours = address.startswith("/") and not address.startswith("//") and "\\" not in address and address.isprintable()
    return address if ours else "/"
