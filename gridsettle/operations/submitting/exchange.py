"""Answering an EIDE call: storing a message, or giving back the readings that stand."""

from collections.abc import Iterator
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from time import time_ns
from typing import cast

import polars as pl

from adapters.documents.wording import printable
from adapters.eide import service, writer
from engine.grains import DAY, HOUR
from engine.intake.holdings import Holdings
from engine.local_time import Days
from engine.metering.rulings import PLACES
from engine.numbers.decimals import to_decimals, with_fewest_places
from engine.problems import refuse
from engine.tariff.model import Input
from engine.tariff.schema import FeedRule
from engine.units import ENERGY, POWER
from gridsettle.operations.site import Site
from gridsettle.operations.submitting.naming import routes_of
from gridsettle.operations.submitting.sending import Sender, send_files
from gridsettle.operations.submitting.standing import Holder

MOST_DAYS, MOST_READINGS = 31, 200_000
_UNITS = {"PutMeter": ENERGY, "PutSchedule": POWER}  # as in the default layout

Reading = tuple[datetime, datetime, Decimal]


def answer(site: Site, sender: Sender, content: bytes) -> tuple[bytes, str]:
    """The reply, and what was done in a few words."""
    call, envelope = service.read_call("request", content), service.envelope_of(content)

    def heading(method: str) -> writer.Heading:
        return writer.Heading(method, time_ns() // 1000, site.clock(), call.receiver or "OPERATOR", call.sender)

    if query := call.query:
        accounts = _accounts(Holder(site, sender.customers), query)
        reply = writer.write(heading(query.method), accounts, _UNITS[query.method].symbol, soap=True, envelope=envelope)
        return reply, f"{call.method} of {len(accounts)} accounts"
    name = f"{call.method}-{call.sender}-{call.message_id}.xml".replace("/", "_").replace("\\", "_")
    imported = send_files(site, sender, [(name, content)]).imported
    status, notes = "Stored" if imported.number else "Repeated", list(map(printable, imported.notices))
    reply = writer.acknowledgement(heading(f"{call.method}Ack"), call.message_id, status, notes, envelope)
    return reply, f"{name}: {f'import {imported.number}' if imported.number else 'a repeat'}"


def _accounts(holder: Holder, query: service.Query) -> dict[str, list[Reading]]:
    """An account that is another's, or does not exist, has no readings."""
    tariff, local_time = holder.tariff, holder.tariff.local_time
    if query.end - query.start > (MOST_DAYS * 24 + 1) * HOUR.seconds:
        raise refuse(f"ask for at most {MOST_DAYS} days at a time")
    first, last = local_time.span(Days(tariff.first_day, tariff.last_day))
    start, end = max(query.start, first), min(query.end, last)
    days = [each.last for each in local_time.periods(DAY, start, end)] if start < end else []
    accounts: dict[str, list[Reading]] = {}
    fed: dict[str, str] = {}
    answered, count = set[str](), 0
    for series, rule in routes_of(tariff, query.method):
        seconds = series.type.grain.seconds
        for rows in _readings(holder.holdings, series, rule, days, query):
            if (count := count + len(rows)) > MOST_READINGS:
                raise refuse(f"that is over {MOST_READINGS:,} readings", hint="Ask for fewer days or accounts.")
            for member, code, t, value in rows.iter_rows():
                if fed.setdefault(code, series.name) != series.name:
                    raise refuse(
                        f"account {code} has both {fed[code]} and {series.name}, which one message cannot hold"
                    )
                answered.update((member, code))
                accounts.setdefault(code, []).append((local_time.moment(t), local_time.moment(t + seconds), value))
    if absent := [each for each in query.accounts if each not in answered]:
        raise refuse(f"there are no readings of yours for {', '.join(absent[:20])} in that period")
    if not accounts:
        raise refuse("there are no readings of yours in that period")
    return accounts


def _readings(
    holdings: Holdings, series: Input, rule: FeedRule, days: list[date], query: service.Query
) -> Iterator[pl.DataFrame]:
    """Each day's ids, account codes, starts and values, with the sign and unit of a message."""
    own, tariff = series.type, holdings.tariff
    if len(own.dimensions) != 1 or not own.grain.seconds or own.unit not in _UNITS.values():
        return
    dimension, hours = own.dimensions[0], Fraction(own.grain.seconds, HOUR.seconds)
    factor = Fraction(1) if own.unit == _UNITS[query.method] else hours if own.unit == POWER else 1 / hours
    declared = tariff.lists[tariff.dimensions[dimension].list_name]
    for day in days:
        found = holdings.series(series, Days(day, day))
        values = to_decimals(found.values.scaled(-factor if rule.sign == "reversed" else factor), PLACES)
        members = codes = found.rows[dimension].cast(pl.String)
        if declared.alias:
            roster = holdings.roster(dimension, Days(day, day))
            aliases = cast(pl.Series, roster.attributes[declared.alias]).gather(roster.find(found.rows[dimension]))
            codes = aliases.cast(pl.String).zip_with((aliases != "").fill_null(False), members)
        rows = pl.DataFrame({"id": members, "code": codes, "t": found.rows["t"], "value": values}).drop_nulls()
        rows = rows.filter(pl.col("t") >= query.start, pl.col("t") + own.grain.seconds <= query.end)
        if query.accounts:
            rows = rows.filter(pl.col("id").is_in(query.accounts) | pl.col("code").is_in(query.accounts))
        if len(rows):
            yield rows.with_columns(with_fewest_places(rows["value"])).sort("code", "t")
