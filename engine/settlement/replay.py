"""Working out one customer's lines of a stored run again, and no more of anyone else's than they rest on."""

from collections.abc import Callable
from datetime import date

import polars as pl

from engine.columns import flags
from engine.evaluation.column import Column
from engine.grains import Grain
from engine.intake.holdings import Holdings
from engine.keyed import Index, ids
from engine.local_time import period_of
from engine.numbers.exact import Exact
from engine.settlement.condensing import condensed
from engine.settlement.lines import Lines, item_dimensions
from engine.settlement.run import Settlement
from engine.tariff.model import CUSTOMER, DirectPart, Part

Record = Callable[[str, str], pl.DataFrame]  # the stored lines of a charge type's part, with these columns
RECORD_COLUMNS = ("customer", "item", "interval_start", "marks", "cents")


class CustomerReplay(Settlement):
    """Its `lines` are the customer's direct lines, and everyone's shares of pools, since each rests on all weights.

    A formula that names the day's direct lines gets them from the record.
    """

    def __init__(self, holdings: Holdings, day: date, run_kind: str, customer: str, record: Record) -> None:
        super().__init__(holdings, day, run_kind)
        self._customer, self._record_of = customer, record
        self._own: dict[str, list[Lines]] = {}

    def lines(self, code: str, day: date) -> list[Lines]:
        if code not in self._own and day == self.day:
            self._own[code] = self._worked_out(code, day, self._customer)
        return self._own[code] if day == self.day else super().lines(code, day)

    def amounts(self, code: str, day: date, grain: Grain) -> list[tuple[pl.DataFrame, Column]]:
        version = self.tariff.charge_type(code).version_on(day)
        if day == self.day and version and all(isinstance(part, DirectPart) for part in version.rule):
            found = [self._recorded(code, part, grain) for part in version.rule]
            if len({part.name for part in version.rule}) == len(found) and all(found):
                return [each for each in found if each]
        return [lines.per(grain) for lines in super().lines(code, day)]

    def _recorded(self, code: str, part: Part, grain: Grain) -> tuple[pl.DataFrame, Column] | None:
        """None if the record cannot tell the lines' keys."""
        lines, names = self._record_of(code, part.name), item_dimensions(part)
        if not grain.seconds and part.grain != grain:
            lines = lines.with_columns(interval_start=pl.lit(self._start(grain) * 10**6))
        if part.grain != grain:
            lines = condensed(lines, grain.seconds or 1)
        t = lines["interval_start"].to_physical() // 10**6
        rows = pl.DataFrame([ids(lines["customer"], CUSTOMER), ids(lines["item"], "#item"), t.alias("t")])
        keys, cell = _cells(rows, grain.seconds or 1)
        dollars = Column(Exact(lines["cents"], 100), self._bits(lines["marks"]))
        sums = Column(dollars.numbers.sum_by(cell, len(keys)), dollars.marks_by(cell, len(keys)))
        if len(names) <= 1:
            return keys.with_columns(**dict.fromkeys(names, "#item")).drop("#item"), sums
        members = keys["#item"].cast(pl.String).str.split("/")
        if (members.list.len() != len(names)).any():  # an id has a slash of its own
            return None
        named = (ids(members.list.get(place), name) for place, name in enumerate(names))
        return keys.drop("#item").with_columns(named), sums

    def _start(self, grain: Grain) -> int:
        return self.tariff.local_time.start(period_of(grain, self.day).first)

    def _bits(self, texts: pl.Series) -> pl.Series | None:
        if not (marked := texts.filter(texts != "").unique().to_list()):
            return None
        one = flags(True, 1)
        bits = {text: sum({self.marks.on(one, label)[0] for label in text.split("; ")}) for text in marked}
        return texts.replace_strict(bits, default=0, return_dtype=pl.UInt64)


def _cells(rows: pl.DataFrame, step: int) -> tuple[pl.DataFrame, pl.Series]:
    """As `Index.slots`. An item mostly decides its customer, and the keys without the customer are dense."""
    index = Index(rows.drop(CUSTOMER), step)
    keys, cell = index.slots()
    customers = rows[CUSTOMER][index.examples]
    if (customers[cell] == rows[CUSTOMER]).all():
        return keys.with_columns(customers), cell
    return Index(rows, step).slots()
