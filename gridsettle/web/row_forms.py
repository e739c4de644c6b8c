"""A form for typing rows, made from a list's or an input's declaration."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from engine.formula.types import Kind
from engine.grains import HOUR, Grain
from engine.intake.rosters import attribute_value
from engine.local_time import Days, period_of
from engine.markets.reconfiguration.terms import sittings_on
from engine.problems import Place, refuse
from engine.tariff.model import CUSTOMER, Input, ListTable
from engine.tariff.values import parse_instant
from engine.wording import heading
from gridsettle.operations.submitting.closing import AUCTION, is_for_rights
from gridsettle.operations.submitting.standing import Holder

MOST_CHOICES = 300  # with more, the value is typed
START, THROUGH = "interval_start", "#through"
_TIME_HINT = "As 2024-06-03T14:00-07:00"


@dataclass(frozen=True)
class Field:
    name: str
    label: str
    choices: Mapping[str, str] | None = None
    hint: str = ""
    blank: str = ""  # what leaving it blank means; nothing if it is needed
    is_number: bool = False


class RowForm:
    """The customer and the day are the page's, so no row asks for them."""

    def __init__(self, holder: Holder, name: str, customer: str, day: date) -> None:
        self._holder, self._tariff, self._day = holder, holder.tariff, day
        self.implied: dict[str, str] = {}
        self._declared = declared = self._tariff.lists.get(name)
        fields = self._of_list(declared, customer) if declared else self._of_input(self._tariff.inputs[name], customer)
        self.fields = list(fields)

    def rows(self, typed: Sequence[Mapping[str, str]]) -> list[tuple[int, dict[str, str]]]:
        """Each with the number of the typed row that it comes from. One that was left empty gives none."""
        found = []
        for number, given in enumerate(typed, 1):
            cells = {name: text for name, text in given.items() if name != THROUGH} | self.implied
            if given.get(THROUGH):
                found += [(number, cells | {START: start}) for start in self._span(number, given)]
            elif any(text.strip() for text in given.values()):
                found.append((number, cells))
        return found

    def filled(self, cells: Mapping[str, str]) -> dict[str, str]:
        """A standing row, spelt as the choices are, so that sending it back changes only what is edited."""
        found = dict(cells)
        for name, column in self._declared.attributes.items() if self._declared and cells else ():
            if cells[name] and column.type.kind is Kind.TRUTH:
                found[name] = "yes" if attribute_value(name, column, cells[name]) else "no"
            elif cells[name] and column.type.kind is Kind.TIME:
                found[name] = self._tariff.local_time.moment(parse_instant(cells[name])).isoformat()
        return found

    def _span(self, number: int, given: Mapping[str, str]) -> list[str]:
        starts = next(list(each.choices or ()) for each in self.fields if each.name == START)
        first, last = (starts.index(given[name]) if given[name] in starts else -1 for name in (START, THROUGH))
        if not 0 <= first <= last:
            raise refuse("choose a first interval that is not after the last", Place("", number))
        return starts[first : last + 1]

    def _of_list(self, declared: ListTable, customer: str) -> Iterator[Field]:
        yield Field(declared.id, f"{heading(declared.id)} id", hint="Your own name for it")
        for name, column in declared.attributes.items():
            its, choices, hint = column.type, None, column.title
            if name == declared.dated_by or (its.refers_to == CUSTOMER and its.is_owner):
                self.implied[name] = str(self._day) if name == declared.dated_by else customer
                continue
            if name == AUCTION and is_for_rights(self._tariff, declared.name):
                choices, hint = {each.name: each.title for each in sittings_on(self._tariff, self._day)}, ""
            elif name == declared.event_time and declared.daily:
                choices = self._intervals(self._grain_of(declared))
            elif its.refers_to:
                dimension = self._tariff.dimensions[its.refers_to]
                closed = dimension.list_name or dimension.members
                choices = _as_choices(
                    self._holder.members(dimension.name, Days(self._day, self._day)) if closed else ()
                )
            elif its.choices or its.kind is Kind.TRUTH:
                choices = {each: heading(each) for each in its.choices or ("yes", "no")}
            if its.kind is Kind.TIME and not choices:
                hint = f"{hint}. {_TIME_HINT}" if hint else _TIME_HINT
            blank = heading(column.default) if column.default is not None else "Optional" * column.optional
            number = its.kind is Kind.NUMBER
            yield Field(name, with_unit(name, its.unit.symbol if number else ""), choices, hint, blank, number)

    def _of_input(self, series: Input, customer: str) -> Iterator[Field]:
        keys = self._holder.keys(series, self._day)
        for name in series.type.dimensions:
            dimension = self._tariff.dimensions[name]
            if name == CUSTOMER:
                self.implied[name] = customer
            else:
                closed = keys is not None and (dimension.list_name or dimension.members)
                yield Field(name, heading(name), _as_choices(keys[name]) if keys is not None and closed else None)
        if intervals := self._intervals(series.type.grain):
            yield Field(START, "Interval start", intervals)
            yield Field(THROUGH, "Repeat through", intervals, "The start of the last interval", "Just the one")
        else:
            yield Field(START, "Interval start", hint=_TIME_HINT)
        yield Field("value", with_unit("value", series.type.unit.symbol), is_number=True)

    def _grain_of(self, declared: ListTable) -> Grain:
        terms = (version.rule for market in self._tariff.markets.values() if (version := market.version_on(self._day)))
        return next((each.offer_grain for each in terms if each.offers.name == declared.name), HOUR)

    def _intervals(self, grain: Grain) -> dict[str, str] | None:
        local_time = self._tariff.local_time
        starts = local_time.starts(grain, period_of(grain, self._day))
        if len(starts) > MOST_CHOICES:
            return None
        shown = (local_time.show(t, grain).removeprefix(f"{self._day} ") for t in starts)
        return {local_time.moment(t).isoformat(): text for t, text in zip(starts, shown, strict=True)}


def with_unit(name: str, symbol: str) -> str:
    return f"{heading(name)} ({symbol})" if symbol and symbol != heading(name) else heading(name)


def _as_choices(members: Iterable[str]) -> dict[str, str] | None:
    found = sorted(set(members))
    return {each: each for each in found} if 0 < len(found) <= MOST_CHOICES else None
