"""Addresses within the portal."""

from urllib.parse import quote, urlencode


def link(path: str, *segments: object, **query: object) -> str:
    """`path` is ours; the rest may be anyone's text. Blank parameters are left out."""
    given = {name: value for name, value in query.items() if value is not None and value != ""}
    return (
        path + "".join(f"/{quote(str(each), safe='')}" for each in segments) + (f"?{urlencode(given)}" if given else "")
    )


def within_portal(address: str) -> str:
    """The address if it can only lead to a page of ours, and otherwise the home page."""
    ours = address.startswith("/") and not address.startswith("//") and "\\" not in address and address.isprintable()
    return address if ours else "/"
