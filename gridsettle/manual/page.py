"""The manual as one page. Unless it is served, it fetches nothing."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from markupsafe import Markup

from engine.local_time import EARLIEST, LATEST
from engine.tariff.model import Tariff
from gridsettle.authoring.glossary import section_help
from gridsettle.manual import summaries
from gridsettle.manual.articles import article
from gridsettle.manual.catalogue import Catalogue
from gridsettle.manual.markup import facts, tag
from gridsettle.manual.wording import days

_PAGE = Markup(
    '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
    '<meta name="viewport" content="width=device-width, initial-scale=1">'
    "<title>{title}: tariff manual</title>{style}</head>\n"
    "<body>{contents}\n{main}\n{script}</body></html>\n"
)
_SEARCH = Markup(
    '<input id="search" type="search" placeholder="Search the rules" aria-label="Search the rules" hidden>'
)
_CHANGES = "The days on which a rule starts, gets a new version, or stops applying."
_OPEN = "These stand in for something that the source leaves open. Confirm each before relying on it."


STYLE, SCRIPT = (Path(__file__).with_name(name) for name in ("manual.css", "manual.js"))


@dataclass(frozen=True)
class Served:
    """How a server shows the manual: with no inline style or script, and to a particular reader."""

    style: str  # addresses
    script: str
    back: str
    customers: tuple[str, ...] | None  # whose private values the reader may see; None for all
    caution: str = ""


def manual_page(tariff: Tariff, day: date, served: Served | None = None) -> str:
    """It has every version of every rule, and marks those that are in force on the day."""
    catalogue = Catalogue(tariff, day, served.customers if served else None)
    chapters, entries = zip(*_chapters(catalogue), strict=True)
    menu = tag("details", tag("summary", "Contents"), tag("ul", *entries), id="contents", open="open")
    if served:
        style, script = (
            Markup('<link rel="stylesheet" href="{}">').format(served.style),
            tag("script", src=served.script),
        )
    else:
        style, script = (
            tag(name, Markup(its.read_text("utf-8"))) for name, its in (("style", STYLE), ("script", SCRIPT))
        )
    back = served and tag("a", "← Portal", href=served.back, class_="back")
    caution = served and served.caution and tag("p", served.caution, class_="caution")
    contents = tag("nav", back, tag("a", tariff.name, href="#top", class_="home"), _SEARCH, menu, aria_label="Contents")
    main = tag("main", caution, _front(catalogue), tag("p", id="found", role="status"), *chapters, id="top")
    return str(_PAGE.format(title=tariff.title, style=style, contents=contents, main=main, script=script))


def _front(catalogue: Catalogue) -> Markup:
    tariff, head = catalogue.tariff, catalogue.head
    first = date.min if tariff.first_day == EARLIEST else tariff.first_day
    about = {
        "In force": days(first, date.max if tariff.last_day == LATEST else tariff.last_day),
        "Source": head.get("source"),
        "Time zone": head["time_zone"],
        "Fiscal year": "fiscal_year_starts" in head and f"From month {head['fiscal_year_starts']}",
        "As of": f"{catalogue.day}. Versions are marked as in force, ended or to come on that day.",
    }
    return tag(
        "header",
        tag("p", "Tariff manual", class_="kicker"),
        tag("h1", tariff.title),
        tag("p", head["description"], class_="lead") if "description" in head else "",
        facts(about.items()),
    )


def _chapters(catalogue: Catalogue) -> Iterator[tuple[Markup, Markup]]:
    """Each, with its entry in the contents."""
    for section, rules in catalogue.sections.items():
        about, glance = section_help(section), summaries.at_a_glance(section, catalogue)
        articles = [article(rule, catalogue) for rule in rules]
        if section == "protocols":
            glance = tag("ul", *(tag("li", tag("a", rule.title, href=f"#{rule.anchor}")) for rule in rules))
        yield _chapter(section, about.title, about.about, glance, articles)
    if dated := summaries.changes(catalogue):
        yield _chapter("by-date", "Changes by date", _CHANGES, dated, [])
    if marked := summaries.placeholders(catalogue):
        yield _chapter("open-points", "Placeholders", _OPEN, marked, [])


def _chapter(anchor: str, title: str, about: str, glance: Markup, articles: list[Markup]) -> tuple[Markup, Markup]:
    opening = [tag("h2", title), tag("p", about, class_="lead"), glance and tag("div", glance, class_="glance")]
    entry = tag("li", tag("a", title, tag("span", len(articles) or ""), href=f"#{anchor}"))
    return tag("section", *opening, *articles, id=anchor), entry
