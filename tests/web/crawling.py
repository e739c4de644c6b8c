"""Following the portal's links, as one user."""

from collections import Counter, deque
from urllib.parse import parse_qsl, urlsplit

from lxml import html


def crawl(person, each_kind=1):
    """Yields responses. Addresses are of one kind if they have the same route and the same parameters."""
    waiting, seen, kinds = deque(["/"]), {"/"}, Counter()
    while waiting:
        yield (response := person.get(waiting.popleft()))
        if "text/html" not in response.headers["content-type"]:
            continue
        for address in html.fromstring(response.text).xpath("//a[starts-with(@href, '/')]/@href"):
            if address not in seen and kinds[kind := kind_of(person.app, address)] < each_kind:
                seen.add(address)
                kinds[kind] += 1
                waiting.append(address)


def kind_of(app, address):
    parts = urlsplit(address)
    route = next(
        (each.path_format for each in app.routes if "GET" in each.methods and each.path_regex.match(parts.path)),
        address,
    )
    return route, frozenset(name.rpartition("_")[2] for name, _ in parse_qsl(parts.query)) - {"sort", "page"}
