"""Statements, their lines, and why each is what it is."""

from datetime import date, datetime, time
from decimal import Decimal
from typing import Any

import polars as pl
from fastapi import Response

from engine.numbers.decimals import to_dollars
from engine.problems import refuse
from gridsettle.operations.arguments import to_instant
from gridsettle.operations.cases.disputes import Disputed, filled_in, names_a_bill
from gridsettle.operations.statements import Wanted, list_statements
from gridsettle.web import charts, figures
from gridsettle.web.cases import party_of
from gridsettle.web.links import link
from gridsettle.web.long_lists import DayOrBlank
from gridsettle.web.pages.cases import opening_form
from gridsettle.web.routes import CUSTOMER, SETTLEMENT, Menu, Routes
from gridsettle.web.statements import ONE, Form, Opened, Opening
from gridsettle.web.tables import Table
from gridsettle.web.visit import Row, Visit, Visiting

routes = Routes()
LATEST_RUNS, LATEST_RUNS_OF_ALL = 62, 7  # listed until days are chosen: for some customers, and for everyone
MOST_DAYS_OF_ALL = 31


@routes.get("/statements", CUSTOMER | SETTLEMENT, menu=Menu("Billing", "Statements", 10))
def statements(visit: Visiting, day: DayOrBlank = None, last: DayOrBlank = None, customer: str = "") -> Response:
    scope, first, last = visit.scope(customer), day or last, last or day
    if scope is None and first and last and (last - first).days >= MOST_DAYS_OF_ALL:
        raise refuse(
            f"everyone's statements can be listed for {MOST_DAYS_OF_ALL} days at most", hint="Choose a customer."
        )
    runs = None if first else LATEST_RUNS_OF_ALL if scope is None else LATEST_RUNS
    found = list_statements(visit.site, Wanted(scope, first, last, runs))
    by_day = found.group_by("operating_day").agg(pl.col("amount").sum()).sort("operating_day").rows()
    points = (
        (f"{when:%b} {when.day}", amount, link("/statements", day=when, customer=customer)) for when, amount in by_day
    )
    empty = "No statement was issued for these days." if first else "No statement has been issued yet."
    table = statement_table(visit, found, f"{empty} A day gets its first when it is settled.")
    chart = charts.in_order(points) if len(by_day) > 1 else None
    return visit.page("statements.html", table=table, chart=chart, day=day, last=last, customer=customer, runs=runs)


def statement_table(visit: Visit, found: pl.DataFrame, empty: str, **options: Any) -> Table:
    def address(row: Row) -> str:
        return link("/statements", row["operating_day"], row["run"], row["customer"])

    return Table(
        visit,
        found,
        **{"caption": "Statements", "totals": ["amount"], **options},
        empty=empty,
        headings={"issued_at": "Issued", "amount": "Amount ($)"},
        links={"operating_day": address, "amount": address, "invoice": lambda row: link("/invoices", row["invoice"])},
        shown={"issued_at": lambda moment: str(moment.date())},
        hide=["statement", *(["customer"] if visit.for_one_customer else [])],
    )


@routes.get(f"{ONE}/lines", CUSTOMER | SETTLEMENT)
def lines(opened: Opening, charge_type: str = "", item: str = "") -> Response:
    found, charges = opened.lines(charge_type, item), opened.charges()
    blank = [name for name in ("part", "item", "method", "price_unit", "marks") if not (found[name] != "").any()]
    unused = [*blank, *([] if found["previous"].ne(0).any() else ["current", "previous"])]
    columns = (
        "interval_start",
        "charge_type",
        "part",
        "item",
        "method",
        "quantity",
        "unit",
        "price",
        "price_unit",
        "marks",
    )
    table = Table(
        opened.visit,
        found.select(*columns, "current", "previous", "amount"),
        "Lines",
        "The statement has no such line. An interval with nothing to bill gets none.",
        headings={"interval_start": "Interval", **_MONEY},
        links=dict.fromkeys(("current", "amount"), lambda row: _explanation_of(opened, row)),
        shown={"interval_start": lambda start: _clock(start, opened.record.day)},
        hide=[*unused, *(["charge_type"] if charge_type else [])],
        totals=list(_MONEY),
    )
    titles = {code: f"{code} {title}" for code, title in charges.select("charge_type", "title").rows()}
    return _page(
        opened, "lines.html", table=table, titles=titles, charge_type=charge_type, item=item, chart=_by_hour(found)
    )


@routes.get(f"{ONE}/explanation", CUSTOMER | SETTLEMENT)
def explanation(
    opened: Opening, charge_type: str, at: str = "", item: str = "", full: bool = False, as_customer: bool = False
) -> Response:
    tree = opened.explain(charge_type, at, item, full=full, as_customer=as_customer)
    title, found = opened.statement.titles()[charge_type], _picked(opened, charge_type, at, item)
    money = {name: found[name].sum() for name in _MONEY}
    chosen = {"charge_type": charge_type, "at": at, "item": item}
    options = {"full": full, "as_customer": as_customer}
    return _page(
        opened, "explanation.html", tree=tree, title=title, count=len(found), money=money, chosen=chosen, **options
    )


@routes.get(f"{ONE}/dispute", CUSTOMER)
def dispute(opened: Opening, charge_type: str = "", at: str = "", item: str = "", protocol: str = "") -> Response:
    visit, disputed = opened.visit, Disputed(opened.record)
    if charge_type and len(found := _picked(opened, charge_type, at, item)):
        disputed = Disputed(
            opened.record, charge_type, found.sort("interval_start")["interval_start"][0], _in_words(found)
        )
    if not (kinds := {name: its for name, its in party_of(visit).procedures().items() if names_a_bill(its)}):
        raise refuse("the tariff has no protocol for disputing a bill")
    protocol = protocol if protocol in kinds else next(iter(kinds))
    others = {visit.tariff.protocols[name].title: visit.here(protocol=name) for name in kinds}
    return opening_form(visit, protocol, opened.record.customer, filled_in(kinds[protocol], disputed), others)


@routes.get(f"{ONE}/document", CUSTOMER | SETTLEMENT)
def document(opened: Opening, format: Form = "pdf") -> Response:
    return opened.document(format)


@routes.get(ONE, CUSTOMER | SETTLEMENT)
def statement(opened: Opening) -> Response:
    record, charges = opened.record, opened.charges()
    of_day = list_statements(opened.visit.site, Wanted([record.customer], record.day, record.day)).reverse()
    resettles = bool(charges["previous"].ne(0).any())

    def why(row: Row) -> str:
        return opened.address("explanation", charge_type=row["charge_type"])

    table = Table(
        opened.visit,
        charges,
        "Charges",
        "This run has no charges.",
        headings=_MONEY,
        links={"charge_type": lambda row: opened.address("lines", charge_type=row["charge_type"])}
        | dict.fromkeys(("current", "amount"), why),
        hide=[] if resettles else ["current", "previous"],
        totals=list(_MONEY),
    )
    return _page(
        opened,
        "statement.html",
        table=table,
        money={name: charges[name].sum() for name in ("current", "previous")} if resettles else None,
        listed=of_day.row(by_predicate=pl.col("run") == record.run, named=True),
        runs={figures.heading(run): link("/statements", record.day, run, record.customer) for run in of_day["run"]},
        by_charge=charts.largest(
            (f"{row['charge_type']} {row['title']}", row["amount"], why(row)) for row in charges.to_dicts()
        ),
        by_hour=_by_hour(opened.lines()),
    )


_MONEY = {"current": "This run ($)", "previous": "Billed before ($)", "amount": "Amount ($)"}


def _page(opened: Opened, template: str, **context: Any) -> Response:
    visit, record = opened.visit, opened.record
    disputable = visit.has("customer") and any(map(names_a_bill, party_of(visit).procedures().values()))
    own = {"opened": opened, "record": record, "billed": to_dollars(record.cents), "disputable": disputable}
    return visit.page(template, **own, **context)


def _explanation_of(opened: Opened, line: Row) -> str:
    start, day = line["interval_start"], opened.record.day
    at = max(start, datetime.combine(day, time(), start.tzinfo)).isoformat(timespec="minutes")  # a month began earlier
    return opened.address("explanation", charge_type=line["charge_type"], at=at, item=line["item"])


def _picked(opened: Opened, charge_type: str, at: str, item: str) -> pl.DataFrame:
    found = opened.lines(charge_type, item)
    if not at:
        return found
    instant = to_instant(at, opened.record.day, opened.visit.tariff.local_time)
    start, end = (pl.col(name).dt.epoch("s") for name in ("interval_start", "interval_end"))
    return found.filter(start <= instant, end > instant)


def _in_words(found: pl.DataFrame) -> str:
    billed = f"billed {figures.dollars(sum(found['current'], Decimal(0)))}"
    if len(found) > 1:
        return f"{figures.counted(len(found), 'line')}, {billed}"
    line = found.row(0, named=True)
    quantity, price = (
        "" if line[name] is None else f"{line[name].normalize():f} {line[unit]}".strip()
        for name, unit in (("quantity", "unit"), ("price", "price_unit"))
    )
    return ", ".join(filter(None, (line["item"], line["part"], quantity, price and f"at {price}", billed)))


def _clock(start: datetime, day: date) -> str:
    return f"{start:%H:%M %Z}" if start.date() == day else figures.moment(start)


def _by_hour(found: pl.DataFrame) -> charts.Chart | None:
    """Of the lines that last an hour or less. An hour with none is shown too, so that time runs evenly."""
    short = found.filter(pl.col("interval_end") - pl.col("interval_start") <= pl.duration(hours=1))
    hours = short.group_by(hour=pl.col("interval_start").dt.truncate("1h")).agg(pl.col("amount").sum()).sort("hour")
    if len(hours) < 2:
        return None
    every = hours.upsample("hour", every="1h").with_columns(pl.col("amount").fill_null(0))
    return charts.in_order((f"{hour:%H:%M}", amount, None) for hour, amount in every.rows())
