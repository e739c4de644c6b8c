"""Reading many like elements at once. Their text is cut from their markup, which costs far less than visiting each."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import islice

from lxml import etree

from adapters.safe_xml import Element

LONGEST, SHORTEST = 2000, 8  # elements in a run that is read at once
_MOST_BEFORE = 8  # earlier siblings, since they are written out again with each run


def runs(elements: Iterable[Element], name: str) -> Iterator[list[Element]]:
    """The elements in order: those of this local name with the like siblings that follow them, and others alone."""
    run: list[Element] = []
    tag = ""
    for element in elements:
        if run and element.getprevious() is run[-1] and element.tag == tag and len(run) < LONGEST:
            run.append(element)
            continue
        if run:
            yield run
        run, tag = [element], element.tag
        if tag.rpartition("}")[2] != name:
            yield run
            run = []
    if run:
        yield run


def texts_like(model: Element, last: Element, count: int, varying: Collection[Element]) -> list[list[str]] | None:
    """For each of the model's `varying` leaves, its untrimmed text in the `count` siblings that follow, up to `last`.

    None unless those siblings differ from the model in nothing else, with only white space between them.
    """
    parent, inside = model.getparent(), list(model.iter())
    place = len(list(islice(model.itersiblings(preceding=True), _MOST_BEFORE + 1)))
    if parent is None or count < SHORTEST or place > _MOST_BEFORE:
        return None
    if parent.index(last) != place + count or any(len(leaf) or not leaf.text for leaf in varying):
        return None
    # Neither bracket is ever written in text or in an attribute, so tags and texts now alternate.
    tokens = etree.tostring(parent, encoding="unicode", with_tail=False).replace(">", "<").split("<")
    start = 3
    for _ in range(place):
        start = _extent(tokens, start)[1]
    opening, after = _extent(tokens, start)
    period, end = after - start, after + (after - start) * count
    spots = [opening[inside.index(leaf)] + 1 for leaf in varying]
    if len(tokens) <= end or "".join(tokens[after - 1 : end - 1 : period]).strip():
        return None
    for spot in range(start, after - 1):
        if spot not in spots and tokens[spot + period : end : period].count(tokens[spot]) != count:
            return None
    columns = [tokens[spot + period : end : period] for spot in spots]
    return None if any("&" in "".join(column) for column in columns) else columns


def lines_like(model: Element, leaf: Element, count: int) -> list[int] | None:
    """The line of the leaf in each of those siblings. None if its tag alone does not pick it out."""
    parent = model.getparent()
    if parent is None or sum(1 for _ in model.iter(leaf.tag)) > 1:
        return None
    found = parent.iter(leaf.tag)
    for each in found:
        if each is leaf:
            break
    return [each.sourceline or 0 for each in islice(found, count)]  # type: ignore[misc]


def drop_before(first: Element, last: Element) -> None:
    """Remove the siblings from `first` up to `last`, which stays. It is quickest if nothing else refers to them."""
    if (parent := first.getparent()) is not None:
        del parent[parent.index(first) : parent.index(last)]


def _extent(tokens: Sequence[str], start: int) -> tuple[list[int], int]:
    """Where each element opens within the one that opens at `start`, and where the tag after its end is."""
    opening, depth, spot = [], 0, start
    while depth or spot == start:
        if tokens[spot].startswith("/"):
            depth -= 1
        else:
            opening.append(spot)
            depth += not tokens[spot].endswith("/")
        spot += 2
    return opening, spot
