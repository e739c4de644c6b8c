"""HTML and SVG elements. Whatever is not an element is text, and is escaped."""

from collections.abc import Iterable

from markupsafe import Markup, escape


def joined(parts: Iterable[object], between: str = "") -> Markup:
    """Parts that are None or empty are left out."""
    return escape(between).join(escape(part) for part in parts if part is not None and part != "")


def tag(name: str, /, *children: object, **attributes: object) -> Markup:
    """`class_` stands for `class`, and `aria_label` for `aria-label`. A blank attribute is left out."""
    written = joined(
        Markup(' {}="{}"').format(key.rstrip("_").replace("_", "-"), value)
        for key, value in attributes.items()
        if value != ""
    )
    return Markup("<{0}{1}>{2}</{0}>").format(name, written, joined(children))


def table(heads: Iterable[object], rows: Iterable[Iterable[object]]) -> Markup:
    """Each cell carries its heading, so that a narrow page can stack them. Nothing, if there are no rows."""
    heads, cells = list(heads), [list(row) for row in rows]
    filled = [place for place in range(len(heads)) if any(row[place] for row in cells)]
    head = tag("tr", *(tag("th", heads[place], scope="col") for place in filled))
    body = (
        tag("tr", *(tag("td", row[place] and tag("div", row[place]), data_head=heads[place]) for place in filled))
        for row in cells
    )
    return tag("div", tag("table", tag("thead", head), tag("tbody", *body)), class_="wide") if cells else Markup()


def facts(pairs: Iterable[tuple[object, object]], kind: str = "") -> Markup:
    items = [tag("dt", name) + tag("dd", value) for name, value in pairs if value]
    return tag("dl", *items, class_=kind) if items else Markup()


def badge(text: str, kind: str = "") -> Markup:
    return tag("span", text, class_=f"badge {kind}".strip())


def folded(summary: object, *children: object) -> Markup:
    return tag("details", tag("summary", summary), *children)
