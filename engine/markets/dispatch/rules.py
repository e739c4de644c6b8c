"""Reading the section `stages`: when each part of a market clears, what goes into it, and where its results go."""

from functools import partial
from typing import Any

from engine.formula.checker import check_formula
from engine.formula.grain_rules import at_grain
from engine.formula.operators import YES, need
from engine.formula.parser import Formula
from engine.formula.types import CUSTOMER, Kind
from engine.grains import DAY, HOUR, Grain
from engine.markets.dispatch.schema import AdmissionRule, BlockRule, StageResultRule, StageRule
from engine.markets.dispatch.terms import (
    ENERGY_PRICES,
    INTERVALS,
    POINTS,
    PRICES,
    Admission,
    Blocks,
    Redispatch,
    Stage,
    StageResult,
    StageTerms,
)
from engine.markets.rules import PRICE, Check, CheckRule, Market, read_step
from engine.problems import Place, all_of, did_you_mean, refuse
from engine.tariff.entry import Entry
from engine.tariff.model import Dated, Input
from engine.tariff.rulebook import Rulebook
from engine.tariff.series import in_unit, within_dimensions
from engine.units import POWER, PURE, Unit
from engine.wording import counted

_OF_THE_NETWORK = {PRICES: (PRICE, 1), ENERGY_PRICES: (PRICE, 0)}  # the unit, and dimensions


def read_stage(entry: Entry[StageRule], book: Rulebook) -> Stage:
    if entry.name in book.files.sections["markets"] and entry.get("auction") != entry.name:
        raise refuse(f"there is a market {entry.name} too, so their postings would be mixed", entry.place())
    return Dated(entry.name, entry.fields.title, entry.place(), entry.versions(partial(_terms, book=book)))


def _terms(entry: Entry[Any], book: Rulebook) -> StageTerms:
    work: Redispatch | Market
    if name := entry.get("auction"):
        if stray := [key for key in ("every", "step", "blocks", "results", "shortage_price") if entry.get(key)]:
            raise refuse(f"a stage that holds an auction takes no {stray[0]}", entry.place(stray[0]))
        work = market = book.rule("markets", name, entry.place("auction"))
        if name != entry.name or any(each.rule.rounds or each.rule.registry for each in market.versions):
            raise refuse("the market must have the stage's name, and no rounds or registry", entry.place("auction"))
        grain = market.versions[0].rule.grain
        fills = tuple({each.series.name: each.series for its in market.versions for each in its.rule.results}.values())
    else:
        if not (grain := book.every(entry)).seconds:
            raise refuse("a stage clears by the hour, or by an even part of one", entry.place("every"))
        work = _redispatch(entry, book, grain)
        fills = tuple(each.series for each in work.results)
    if bool(entry.get("takes")) != bool(entry.get("closes")):
        raise refuse("give both `takes` and `closes`, or neither", entry.place())
    needs, when, takes, closes, clears, *admits = all_of(
        lambda: _tables(entry, "needs", entry.required("needs"), book),
        lambda: _formula(entry, "when", book, grain, Kind.TRUTH) or YES,
        lambda: _tables(entry, "takes", entry.get("takes"), book),
        lambda: _formula(entry, "closes", book, HOUR, Kind.TIME),
        lambda: entry.required("clears") and _formula(entry, "clears", book, grain, Kind.TIME),
        *(partial(_admission, _child(entry, "admits", name), book, grain) for name in entry.get("admits") or ()),
    )
    return StageTerms(grain, needs, when, takes, closes, clears, work, fills, entry.get("notify"), tuple(admits))


def _child(entry: Entry[Any], section: str, name: str) -> Entry[Any]:
    # With no parent, so that a key which it lacks is not taken from the stage.
    holder = entry.giving(section)
    return Entry(name, entry.get(section)[name], holder.file, (*holder.path, section, name))


def _need_shape(series: Input, holds: str, unit: Unit, grain: Grain, count: int, place: Place) -> None:
    if (series.type.unit, series.type.grain, len(series.type.dimensions)) != (unit, grain, count):
        wanted = f"{unit} every {grain}, with {counted(count, 'dimension')}"
        raise refuse(f"to hold {holds}, {series.name} must be {wanted}", place)


def _checks(entry: Entry[Any], book: Rulebook, grain: Grain, *by: str) -> tuple[Check, ...]:
    def check(name: str, its: CheckRule) -> Check:
        return Check(
            its.title, _formula(entry.child(name, its, "checks", name), "holds", book, grain, Kind.TRUTH, *by), ""
        )

    return tuple(all_of(*(partial(check, *item) for item in entry.fields.checks.items())))


def _admission(entry: Entry[AdmissionRule], book: Rulebook, grain: Grain) -> Admission:
    series: Input = book.rule("inputs", entry.name, entry.place())
    if (name := entry.fields.of) in (POINTS, INTERVALS):
        if entry.fields.checks:
            raise refuse(f"{name} take no checks", entry.place("checks"))
        _need_shape(series, name, PURE, DAY if name == POINTS else grain, int(name == POINTS), entry.place())
        return Admission(series, name, ())
    given: Input = book.rule("inputs", name, entry.place("of"))
    by = given.type.dimensions
    if given.type.unit != POWER or given.type.grain not in (grain, HOUR) or CUSTOMER not in by:
        every = " or ".join(dict.fromkeys(map(str, (grain, HOUR))))
        raise refuse(f"to be admitted, {name} must be MW every {every}, by {CUSTOMER}", entry.place("of"))
    if name == series.name or series.type.dimensions != by:
        raise refuse(f"the rows of {name} need another input that is by {', '.join(by)}", entry.place())
    _need_shape(series, name, POWER, grain, len(by), entry.place())
    return Admission(series, given, _checks(entry, book, grain, *by))


def _tables(entry: Entry[Any], key: str, names: tuple[str, ...], book: Rulebook) -> tuple[str, ...]:
    inputs, lists = book.files.sections["inputs"], book.files.sections["lists"]
    for name in names:
        if name not in inputs and name not in lists:
            raise refuse(f"unknown input or list {name}", entry.place(key), did_you_mean(name, [*inputs, *lists]))
        its = book.rule("inputs" if name in inputs else "lists", name, entry.place(key))
        if not (its.type.grain.seconds if name in inputs else its.daily and its.event_time):
            raise refuse(f"{name} must be hourly or finer, or a daily list of events", entry.place(key))
    return names


def _formula(
    entry: Entry[Any], key: str, book: Rulebook, grain: Grain, kind: Kind, *by: str, unit: Unit | None = None
) -> Any:
    """None if the key is left out."""
    if entry.get(key) is None:
        return None
    node = within_dimensions(book.check(entry, key, kind), by, key)
    if book.used_so_far("charge_types"):
        raise refuse("a market clears before settlement, so it cannot use amount(...)", node.place)
    at_grain(node, grain)
    return in_unit(node, unit, key) if unit else node


def _redispatch(entry: Entry[Any], book: Rulebook, grain: Grain) -> Redispatch:
    def price(key: str, *, required: bool = True) -> Any:
        return (required and entry.required(key), _formula(entry, key, book, grain, Kind.NUMBER, unit=PRICE))[1]

    step, shortage, surplus, overload, *blocks = all_of(
        lambda: entry.parsed("step", read_step),
        lambda: price("shortage_price"),
        lambda: price("surplus_price"),
        lambda: price("overload_price", required=False),
        *(partial(_blocks, _child(entry, "blocks", name), book, grain) for name in entry.required("blocks")),
    )
    kinds = {each.name: each for each in blocks}
    results = all_of(
        *(partial(_result, _child(entry, "results", name), book, grain, kinds) for name in entry.required("results"))
    )
    return Redispatch(step, shortage, surplus, overload, tuple(blocks), tuple(results))


def _blocks(entry: Entry[BlockRule], book: Rulebook, grain: Grain) -> Blocks:
    rule = entry.fields
    if rule.by not in book.dimensions:
        raise refuse(f"unknown dimension {rule.by}", entry.place("by"), did_you_mean(rule.by, book.dimensions))
    if entry.name in _OF_THE_NETWORK:
        raise refuse(f"{entry.name} is the name of a result, so blocks cannot have it", entry.place())
    listed = book.dimensions[rule.by].list_name
    if listed and (declared := book.rule("lists", listed, None)).daily and not declared.event_time:
        raise refuse(f"{listed} needs an event_time, which is the start of each row's hour", entry.place("by"))
    for given, needed in (
        (True, ("injects_at", "withdraws_at")),
        (rule.checks or rule.balanced_by or rule.price, ("customer",)),
        (rule.firm or rule.whole or rule.fill_or_kill or rule.last_resort or rule.most or rule.trial, ("price",)),
        (rule.most, ("seller",)),
        (rule.seller, ("most",)),
    ):
        if given and not any(map(entry.get, needed)):
            raise refuse(f"these blocks need {' or '.join(needed)}", entry.place())

    def read(key: str, kind: Kind, unit: Unit | None = None) -> Any:
        return _formula(entry, key, book, grain, kind, rule.by, unit=unit)

    def read_trial(name: str) -> Input:
        series: Input = book.rule("inputs", name, entry.place("trial"))
        _need_shape(series, "a trial", POWER, grain, 1, entry.place("trial"))
        if series.type.dimensions != (rule.by,) or not series.missing_is_zero:
            raise refuse(f"to hold a trial, {name} must be by {rule.by}, with `missing: zero`", entry.place("trial"))
        return series

    *formulas, checks, trial = all_of(
        lambda: read("where", Kind.TRUTH) or YES,
        lambda: read("quantity", Kind.NUMBER, POWER),
        *(partial(read, key, Kind.TEXT) for key in (CUSTOMER, "injects_at", "withdraws_at")),
        lambda: read("price", Kind.NUMBER, PRICE),
        *(partial(read, key, Kind.TRUTH) for key in ("firm", "whole", "fill_or_kill", "last_resort")),
        lambda: read("seller", Kind.TEXT),
        lambda: read("most", Kind.NUMBER, POWER),
        lambda: read("balanced_by", Kind.TEXT),
        lambda: _checks(entry, book, grain, rule.by),
        lambda: read_trial(rule.trial) if rule.trial else None,
    )
    return Blocks(entry.name, rule.by, *formulas, checks=checks, trial=trial)  # type: ignore[misc]


def _result(entry: Entry[StageResultRule], book: Rulebook, grain: Grain, kinds: dict[str, Blocks]) -> StageResult:
    rule = entry.fields
    series: Input = book.rule("inputs", entry.name, entry.place())
    for name in rule.of or ("",):
        if name not in kinds and (name not in _OF_THE_NETWORK or len(rule.of) > 1):
            raise refuse(
                f"there are no {name or 'such'} blocks",
                entry.place("of"),
                did_you_mean(name, [*kinds, *_OF_THE_NETWORK]),
            )
    dimensions = {kinds[name].dimension for name in rule.of if name in kinds}
    if rule.where and not dimensions:
        raise refuse("only blocks can be picked with `where`", entry.place("where"))
    if len(dimensions) > 1 or (rule.by and not dimensions):
        raise refuse("only blocks that are by one dimension can be summed together", entry.place())
    unit, count = _OF_THE_NETWORK.get(rule.of[0], (POWER, len(rule.by)))
    _need_shape(series, rule.of[0], unit, grain, count, entry.place())
    formulas = (Formula(text, lambda start, end: entry.place("by")) for text in rule.by)
    keys = (need(check_formula(formula, book), Kind.TEXT) for formula in formulas)
    where = _formula(entry, "where", book, grain, Kind.TRUTH, *dimensions) or YES
    return StageResult(series, rule.of, where, tuple(within_dimensions(key, tuple(dimensions), "by") for key in keys))
