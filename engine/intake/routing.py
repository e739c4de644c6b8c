"""The readings of a message or report, sent to the inputs that the tariff says they feed."""

from dataclasses import replace
from functools import reduce
from operator import and_, or_
from typing import NamedTuple, cast

import polars as pl

from engine.evaluation.evaluator import Evaluator
from engine.evaluation.frame import Frame
from engine.grains import DAY, TIMELESS
from engine.intake import grid
from engine.intake.faults import Faults
from engine.intake.feed import Feed
from engine.intake.holdings import Holdings
from engine.intake.members import member_check
from engine.intake.pieces import Origin, Piece
from engine.intake.series_rows import checked_numbers, in_base_units, pieces_by_day
from engine.intake.tag_history import APPROVED, REQUEST, request_pieces
from engine.keyed import ids, show_key
from engine.local_time import EARLIEST, LATEST, Days, LocalTime
from engine.numbers.exact import Exact
from engine.problems import Place, Problem, refuse
from engine.tariff.model import Input
from engine.tariff.schema import TAG_FEED, FeedRule


class _Offer(NamedTuple):
    """A feed's rows under one input's dimensions. Each mask is within the one before it."""

    series: Input
    rows: pl.DataFrame
    asked: pl.Series
    known: pl.Series
    taken: pl.Series
    unknown: list[Problem]


def feed_pieces(feed: Feed, origin: Origin, evaluator: Evaluator, notices: list[str]) -> list[Piece]:
    tariff, rows = evaluator.tariff, feed.rows
    routes = [(series, rule) for series in tariff.inputs.values() for rule in series.fed_by if rule.kind == feed.kind]
    if not routes:
        kinds = sorted({rule.kind for series in tariff.inputs.values() for rule in series.fed_by})
        hint = f"It reads {', '.join(kinds) or 'plain tables only'}. An input names what it reads with `fed_by`."
        raise refuse(f"this is {feed.kind}, which feeds no input of {tariff.name}", Place(feed.file), hint)
    routes = [route for route in routes if _has_members(route[0], evaluator.holdings)] or routes
    faults = Faults(feed.file, rows["line"])
    first, last = tariff.local_time.span(Days(EARLIEST, LATEST))
    out_of_range = ~rows["start"].is_between(first, last) | ~(rows["start"] + rows["seconds"]).is_between(first, last)
    faults.in_rows(out_of_range, lambda _: f"the time is not between {EARLIEST.year} and {LATEST.year}")
    faults.raise_any()
    values = checked_numbers(rows["value"], faults)
    if feed.kind == TAG_FEED:
        _check_requests(rows, values, faults)
        feed = _by_tag_code(feed, routes[0][0], evaluator.holdings, notices)
    offers = [_offer(feed, series, rule, evaluator) for series, rule in routes]
    _check_all_taken(feed, offers, faults, tariff.local_time)
    if unwanted := (~reduce(or_, (offer.asked for offer in offers))).sum():
        notices.append(f"{feed.file}: {unwanted:,} rows of {feed.kind} are not ones that the tariff asks for")
    parts = []
    for offer, (_, rule) in zip(offers, routes, strict=True):
        places = offer.taken.arg_true()
        its, own = Faults(feed.file, rows["line"].gather(places)), offer.rows[places]
        amounts = in_base_units(offer.series, values.gather(places), rows["unit"].gather(places), own["seconds"], its)
        amounts = -amounts if rule.sign == "reversed" else amounts
        if feed.kind == TAG_FEED:
            own = own.with_columns(rows["approved"][places].alias(APPROVED), rows["request"][places].alias(REQUEST))
        else:
            grid.check_lengths(offer.series, own, tariff.local_time, its)
        faults.found.extend(its.found)
        parts.append((offer.series, own, amounts))
    faults.raise_any()
    cut = request_pieces if feed.kind == TAG_FEED else pieces_by_day
    return [piece for part in parts for piece in cut(*part, origin, tariff.local_time)]


def _check_requests(rows: pl.DataFrame, levels: Exact, faults: Faults) -> None:
    faults.in_rows(rows["seconds"] <= 0, lambda _: "the block does not end after it starts")
    faults.in_rows(rows["seconds"] > grid.LONGEST, lambda _: "the block lasts over a year", "Give it year by year.")
    faults.in_rows((levels.signs() < 0).fill_null(False), lambda row: f"a tag's level cannot be {rows['value'][row]}")
    faults.raise_any()


def _by_tag_code(feed: Feed, series: Input, holdings: Holdings, notices: list[str]) -> Feed:
    """A list may name a tag by its code alone, so long as no two tags of the file then have one name."""
    name = holdings.tariff.dimensions[series.type.dimensions[0]].list_name
    if "tag_code" not in feed.rows or not name:
        return feed
    known = {*holdings.whole_list(name).rows["id"], *_aliases(series.type.dimensions[0], holdings)}
    pairs = feed.rows.select("tag", "tag_code").unique(maintain_order=True).rows()
    short = {tag: code for tag, code in pairs if tag not in known and code in known}
    short = {tag: code for tag, code in short.items() if list(short.values()).count(code) == 1}
    notices += [f"{feed.file}: {tag} is taken to be {code}, which is its TagCode" for tag, code in short.items()]
    return replace(feed, rows=feed.rows.with_columns(pl.col("tag").replace(short)))


def _has_members(series: Input, holdings: Holdings) -> bool:
    """An input by a list that a workspace does not use can take nothing, and would only clutter messages."""
    lists = (holdings.tariff.dimensions[name].list_name for name in series.type.dimensions)
    return all(len(holdings.whole_list(name).rows) for name in lists if name)


def _offer(feed: Feed, series: Input, rule: FeedRule, evaluator: Evaluator) -> _Offer:
    rows, dimensions, holdings = feed.rows, series.type.dimensions, evaluator.holdings
    keys = rule.keys or tuple(key for key in feed.keys if key not in rule.only)
    if len(keys) != len(dimensions) or not {*keys, *rule.only} <= set(feed.keys):
        cause = f"{feed.kind} is by {', '.join(feed.keys)}, which does not match {series.name}"
        raise refuse(cause, series.place, "Say which is which with `keys` and `only` under fed_by.")
    unknown = Faults(feed.file, rows["line"])
    columns = [_members(rows[key], name, holdings, unknown) for key, name in zip(keys, dimensions, strict=True)]
    keyed = rows.select(*columns, pl.col("line").alias("#line"), t="start", seconds="seconds")
    asked = reduce(and_, (rows[key] == value for key, value in rule.only.items()), rows["line"].is_not_null())
    known = asked & keyed.select(pl.all_horizontal(pl.all().is_not_null())).to_series()
    return _Offer(series, keyed, asked, known, _suited(series, keyed, known, evaluator), unknown.found)


def _check_all_taken(feed: Feed, offers: list[_Offer], faults: Faults, local_time: LocalTime) -> None:
    asked, known, taken = (
        reduce(or_, each) for each in zip(*((o.asked, o.known, o.taken) for o in offers), strict=True)
    )
    if (asked & ~known).any():
        strays = {0, *feed.rows["line"].filter(asked & ~known)}  # an id that another input knows is no fault
        faults.found.extend(
            problem for offer in offers for problem in offer.unknown if problem.place and problem.place.line in strays
        )
    rows, names = feed.rows, " or ".join(offer.series.name for offer in offers)
    first_of_its_key = rows.select(pl.struct(*feed.keys, taken.alias("#")).is_first_distinct()).to_series()
    faults.in_rows(
        known & ~taken & first_of_its_key,
        lambda row: (
            f"{show_key(rows.row(row, named=True), feed.keys)} cannot feed {names}"
            f" on {local_time.show(rows['start'][row], DAY)}"
        ),
        "Check its kind and dates on its list.",
    )


def _members(column: pl.Series, dimension: str, holdings: Holdings, faults: Faults) -> pl.Series:
    check, aliases = member_check(dimension, holdings), _aliases(dimension, holdings)
    members, places = faults.parsed(column, lambda text: check(aliases.get(text, text)))
    return ids(cast(list[str], members), dimension).gather(places)


def _aliases(dimension: str, holdings: Holdings) -> dict[str, str]:
    name = holdings.tariff.dimensions[dimension].list_name
    if not name or not (alias := holdings.tariff.lists[name].alias):
        return {}
    roster = holdings.whole_list(name)
    pairs = zip(cast(pl.Series, roster.attributes[alias]), roster.rows["id"], strict=True)
    return {code: member for code, member in pairs if code}


def _suited(series: Input, rows: pl.DataFrame, known: pl.Series, evaluator: Evaluator) -> pl.Series:
    """Which of the known rows have ids that the input is for, on the row's day."""
    if series.only_for is None:
        return known
    local_time, suited = evaluator.tariff.local_time, known.clone()
    starts = local_time.bounds(DAY, rows["t"])[0]
    keys = rows.select(*series.type.dimensions, starts.alias("t"))
    for start in starts.unique():
        places, day = ((starts == start) & known).arg_true(), local_time.moment(start).date()
        frame = Frame(local_time, Days(day, day), TIMELESS, keys[places])
        suited.scatter(places, evaluator.evaluate(series.only_for, frame).series.fill_null(False))
    return suited
