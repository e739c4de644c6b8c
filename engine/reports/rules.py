"""The sections `reports` and `postings`: tables whose columns are formulas."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, cast

from pydantic import Field

from engine.formula.checker import check_formula
from engine.formula.grain_rules import at_grain
from engine.formula.nodes import Node
from engine.formula.operators import YES
from engine.formula.ownership import is_owned
from engine.formula.parser import Formula
from engine.formula.template import Template, read_template
from engine.formula.types import Kind, Type, Visible
from engine.grains import DAY, Grain
from engine.problems import Place, all_of, did_you_mean, refuse
from engine.tariff.declarations import known_dimensions
from engine.tariff.entry import Entry
from engine.tariff.rulebook import Rulebook
from engine.tariff.schema import Described, Names
from engine.tariff.series import within_dimensions


class TableRule(Described):
    source: str
    by: Names = ()
    every: str
    where: str | None = None
    columns: dict[str, str] = Field(min_length=1)
    optional: Names = ()


class ReportRule(TableRule):
    adds_to: str = ""


class PostingRule(TableRule):
    market: str
    template: str


@dataclass(frozen=True)
class Report:
    name: str
    title: str
    dimensions: tuple[str, ...]
    grain: Grain
    where: Node
    columns: Mapping[str, Template]
    optional: tuple[str, ...]  # the columns that are left blank where they have no value
    adds_to: str = ""  # another report, which shows these rows after its own

    @property
    def column_types(self) -> dict[str, Type]:
        return {name: cast(Node, parts[0]).type for name, parts in self.columns.items()}


@dataclass(frozen=True)
class Posting:
    report: Report
    market: str
    template: str
    places: Mapping[str, Place]  # of the template, under "", and of each column


def read_report(entry: Entry[ReportRule], book: Rulebook) -> Report:
    if taken := [name for name in entry.fields.columns if name in (*entry.fields.by, "interval_start")]:
        raise refuse(f"the report has a column {taken[0]} already", entry.place("columns", taken[0]))
    report = replace(_report(entry, book, braces=False), adds_to=entry.fields.adds_to)
    if report.adds_to:
        _check_addition(report, book.rule("reports", report.adds_to, entry.place("adds_to")), entry)
    return report


def _check_addition(report: Report, whole: Report, entry: Entry[ReportRule]) -> None:
    place, own = entry.place("adds_to"), report.column_types
    if whole.adds_to:
        raise refuse(f"{whole.name} itself adds to {whole.adds_to}", place, f"Add to {whole.adds_to}.")
    for each in (report, whole):
        if not each.grain.seconds and each.grain != DAY:
            raise refuse(f"{each.name} must be daily or finer, for one report to add to another", place)
    for name, wanted in whole.column_types.items():
        if name not in own:
            raise refuse(f"{whole.name} has a column {name}, which {report.name} lacks", entry.place("columns"))
        if (own[name].kind, own[name].unit) != (wanted.kind, wanted.unit):
            raise refuse(f"{name} is {wanted} in {whole.name}, but {own[name]} here", entry.place("columns", name))


def read_posting(entry: Entry[PostingRule], book: Rulebook) -> Posting:
    rule, report = entry.fields, _report(entry, book, braces=True)
    if rule.market not in (markets := [*book.files.sections["markets"], *book.files.sections["stages"]]):
        raise refuse(f"unknown market {rule.market}", entry.place("market"), did_you_mean(rule.market, markets))
    if owned := [name for name in report.dimensions if is_owned(name, book)]:
        raise refuse(f"a posting is public, so it cannot be by {owned[0]}", entry.place("by"))
    for node in (report.where, *(part for parts in report.columns.values() for part in parts)):
        if isinstance(node, Node) and node.type.visible is not Visible.PUBLIC:
            hint = "If it gives no customer's figure away, make it a determinant with `visible: public`."
            raise refuse(f"a posting is public, but {node.text} is not", node.place, hint)
    places = {"": entry.place("template"), **{name: entry.place("columns", name) for name in rule.columns}}
    return Posting(report, rule.market, rule.template, places)


def _report(entry: Entry[Any], book: Rulebook, *, braces: bool) -> Report:
    rule = entry.fields
    by, grain = all_of(lambda: known_dimensions(entry, "by", book.dimensions), lambda: book.every(entry))

    def fitted(node: Node) -> Node:
        at_its_grain = at_grain(within_dimensions(node, by, entry.name), grain)
        return at_its_grain if node.type.flows else node

    def column(name: str, text: str) -> Template:
        locate = partial(entry.file.place_within, (*entry.path, "columns", name))
        if braces:
            return read_template(text, locate, lambda formula: fitted(check_formula(formula, book)))
        return (fitted(check_formula(Formula(text, locate), book)),)

    if unknown := [name for name in rule.optional if name not in rule.columns]:
        raise refuse(
            f"there is no column {unknown[0]}", entry.place("optional"), did_you_mean(unknown[0], rule.columns)
        )
    where, *columns = all_of(
        lambda: fitted(book.check(entry, "where", Kind.TRUTH)) if rule.where else YES,
        *(partial(column, *item) for item in rule.columns.items()),
    )
    return Report(
        entry.name, rule.title, by, grain, where, dict(zip(rule.columns, columns, strict=True)), rule.optional
    )
