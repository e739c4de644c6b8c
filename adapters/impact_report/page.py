"""The report's sections."""

from collections.abc import Iterator, Sequence
from datetime import date
from fractions import Fraction
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, tostring

import polars as pl

from adapters.impact_report import charts
from adapters.impact_report.charts import Swing
from adapters.impact_report.markup import direction, signed, tag
from engine.local_time import Days
from engine.numbers.decimals import show_money
from engine.wording import counted

_POLICY = "default-src 'none'; style-src 'unsafe-inline'"
_CENTS = pl.col("previous", "current", "amount").to_physical()


def render(
    days: Sequence[date], daily: pl.DataFrame, totals: pl.DataFrame, changes: Sequence[str], notices: Sequence[str]
) -> str:
    """`daily` and `totals` have `previous`, `current` and `amount` in dollars, by customer and charge type."""
    title = f"Impact on {Days(days[0], days[-1])}".replace("..", " to ") if days else "Impact"
    style = Element("style")
    style.text = Path(__file__).with_name("report.css").read_text(encoding="utf-8")
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        Element("meta", {"http-equiv": "Content-Security-Policy", "content": _POLICY}),
        tag("title", title),
        style,
    )
    lead = f"{counted(len(days), 'stored day')}, settled again. Nothing here has been billed."
    body = tag(
        "body",
        tag("h1", title),
        tag("p", lead),
        *_listed("What was tried", changes),
        *_listed("Notes", notices),
        *_results(days, daily.with_columns(_CENTS), totals.with_columns(_CENTS)),
    )
    return f"<!DOCTYPE html>\n{tostring(tag('html', head, body, lang='en'), 'unicode', method='html')}\n"


def _listed(heading: str, texts: Sequence[str]) -> list[Element]:
    return [tag("h2", heading), tag("ul", *(tag("li", text) for text in texts))] if texts else []


def _results(days: Sequence[date], daily: pl.DataFrame, totals: pl.DataFrame) -> Iterator[Element]:
    if not (daily["amount"] != 0).any():
        yield tag("p", "No amount changes.", kind="verdict")
        return
    customers = totals.group_by("customer", maintain_order=True).agg(pl.col("previous", "current", "amount").sum())
    net = customers["amount"].to_list()
    more, less = [cents for cents in net if cents > 0], [cents for cents in net if cents < 0]
    yield tag(
        "div",
        _card(
            signed(sum(more)), f"{len(more):,} {'customer pays' if len(more) == 1 else 'customers pay'} more", "more"
        ),
        _card(
            signed(sum(less)), f"{len(less):,} {'customer pays' if len(less) == 1 else 'customers pay'} less", "less"
        ),
        _card(signed(sum(net)), "over all customers", "net"),
        kind="cards",
    )
    labelled = totals.with_columns(label=pl.concat_str("charge_type", "title", separator=" "))
    for heading, noun, swings in (
        ("By customer", "customers", _swings(totals, "customer")),
        ("By charge type", "charge types", _swings(labelled, "label")),
    ):
        if swings:
            yield tag("section", tag("h2", heading), _legend(), charts.bars(swings, noun))
    if len(days) > 1 and (by_day := _swings(daily, "operating_day")):
        yield tag("section", tag("h2", "By day"), charts.columns({day: by_day.get(day, (0, 0)) for day in days}))
    yield tag("h2", "Amounts")
    yield tag("p", "Each customer's whole bill, and the charge types that change. Positive is owed by the customer.")
    yield _table(customers, totals.filter(pl.col("amount") != 0))


def _card(figure: str, words: str, kind: str) -> Element:
    return tag("div", tag("strong", figure), tag("span", words), kind=f"card-{kind}")


def _legend() -> Element:
    keys = (tag("span", tag("i", kind=kind), tag("span", f"pays {kind}")) for kind in ("less", "more"))
    return tag("p", *keys, kind="legend")


def _swings(table: pl.DataFrame, key: str) -> dict[Any, Swing]:
    """Gains and losses are kept apart, since a pool that is shared anew nets to nothing."""
    swings: dict[Any, Swing] = {}
    net = table.group_by(list(dict.fromkeys((key, "customer")))).agg(pl.col("amount").sum())
    for label, cents in net.filter(pl.col("amount") != 0).select(key, "amount").iter_rows():
        less, more = swings.get(label, (0, 0))
        swings[label] = less + min(cents, 0), more + max(cents, 0)
    return swings


def _table(customers: pl.DataFrame, changed: pl.DataFrame) -> Element:
    own = changed.partition_by("customer", as_dict=True)
    groups = []
    for whole in customers.sort("amount", descending=True, maintain_order=True).iter_rows(named=True):
        if (rows := own.get((whole["customer"],))) is not None:
            parts = (_row(tag("td", f"{row['charge_type']} {row['title']}"), row) for row in rows.iter_rows(named=True))
            groups.append(tag("tbody", _row(tag("th", whole["customer"], scope="rowgroup"), whole), *parts))
    headings = (tag("th", text, scope="col") for text in ("Customer and charge type", "Stored", "Tried", "Change", "%"))
    everyone = _row(tag("th", "All customers", scope="row"), customers.drop("customer").sum().row(0, named=True))
    return tag("table", tag("thead", tag("tr", *headings)), *groups, tag("tfoot", everyone))


def _row(label: Element, cents: dict[str, Any]) -> Element:
    previous, amount = cents["previous"], cents["amount"]
    tenths = round(Fraction(abs(amount) * 1000, abs(previous))) if previous else 0
    share = f"{'+' if amount > 0 else '-'}{tenths // 10:,}.{tenths % 10}%" if previous and amount else ""
    change = tag("td", signed(amount), kind=f"is-{direction(amount)}" if amount else "")
    stored, tried = (tag("td", show_money(cents[name])) for name in ("previous", "current"))
    return tag("tr", label, stored, tried, change, tag("td", share))
