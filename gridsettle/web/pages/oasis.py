"""OASIS postings, which anyone may read."""

from datetime import timedelta

import polars as pl
from fastapi import Response

from adapters.oasis.postings import templates
from engine.problems import Refusal
from engine.wording import heading
from gridsettle.operations.arguments import to_day
from gridsettle.operations.auctions import posted
from gridsettle.web.links import link
from gridsettle.web.markets import finding
from gridsettle.web.markets.finding import Number
from gridsettle.web.markets.postings import as_file
from gridsettle.web.markets.showing import Results, blank_columns, clock, tone
from gridsettle.web.routes import PUBLIC, Menu, Routes
from gridsettle.web.visit import Visit, Visiting

routes = Routes()

_HEADINGS = {"AS_TYPE": "Service", "SELLER_DUNS": "Seller DUNS", "POSTING_REF": "Reference"}


@routes.get("/oasis", PUBLIC, menu=Menu("Markets", "OASIS postings", 90))
def oasis(visit: Visiting, day: str = "", template: str = "") -> Response:
    if not (latest := posted.nearest_days(visit.site)[0]):
        return visit.page("markets/nothing_posted.html", has_markets=_has_markets(visit))
    on = to_day(day) if day else latest
    found = posted.postings_on(visit.site, on)
    rows = [
        (each.title, each.template, each.number, each.posted_at, each.state, each.file_name)
        for each in reversed(found)
        if template in ("", each.template)
    ]
    table = Results(
        visit,
        pl.DataFrame(rows, ["posting", "template", "reference", "posted", "state", "download"], orient="row"),
        f"Postings for {on}",
        "Nothing is posted for this day and template." if template else "Nothing is posted for this day.",
        links={
            "posting": lambda row: link("/oasis/postings", row["reference"], row["template"]),
            "download": lambda row: link("/oasis/postings", row["reference"], row["template"], "file"),
        },
        shown={"reference": str},
        badges=["state"],
    )
    choices = {name: f"{name} · {each.title}" for name, each in templates().items()}
    standing = {each.template: templates()[each.template].title for each in found if each.state != "replaced"}
    earlier, later = posted.nearest_days(visit.site, on)
    chosen = {"day": on, "template_name": template, "earlier": earlier, "later": later}
    return visit.page("markets/oasis.html", table=table, choices=choices, standing=standing, **chosen)


@routes.get("/oasis/postings/{number}/{template}", PUBLIC)
def oasis_posting(visit: Visiting, number: Number, template: str) -> Response:
    posting = finding.posting(visit, number, template)
    rows = posted.rows_of(visit.site, posting)
    layout = templates()[posting.template]
    rows = rows.drop(blank_columns(rows)).with_columns(
        pl.col(name).replace(meanings) for name, meanings in layout.codes.items() if rows[name].count()
    )
    # What all the rows share is said once, above them.
    alike = [its.name for its in rows if its.n_unique() == 1 and (len(rows) == 1 or not its.dtype.is_numeric())]
    shared = {_HEADINGS.get(name) or heading(name): rows[name][0] for name in alike}
    is_hourly = {"START_TIME", "STOP_TIME"} <= {*rows.columns} and (
        rows["STOP_TIME"] - rows["START_TIME"] <= timedelta(hours=1)
    ).all()
    shown = {"STOP_TIME": clock} if is_hourly else {}
    table = Results(visit, rows, "Rows", "This posting has no rows.", headings=_HEADINGS, shown=shown, hide=alike)
    return visit.page("markets/posting.html", posting=posting, layout=layout, shared=shared, table=table, tone=tone)


@routes.get("/oasis/postings/{number}/{template}/file", PUBLIC)
def oasis_file(visit: Visiting, number: Number, template: str) -> Response:
    posting = finding.posting(visit, number, template)
    return as_file(visit, [posting], posting.file_name)


@routes.get("/oasis/days/{day}/{template}", PUBLIC)
def oasis_day_file(visit: Visiting, day: str, template: str) -> Response:
    on = to_day(day)
    standing = [
        its for its in posted.postings_on(visit.site, on) if its.template == template and its.state != "replaced"
    ]
    return as_file(visit, finding.found("posting", standing or None), f"{on}-{template}.csv")


def _has_markets(visit: Visit) -> bool:
    try:
        return bool(visit.tariff.postings or visit.tariff.rights_markets)
    except Refusal:
        return True
