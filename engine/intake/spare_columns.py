"""The columns of a plain table that no rule uses."""

import re

from engine.intake.pieces import Table
from engine.intake.series_rows import columns_of
from engine.problems import Place, Problem, Refusal
from engine.tariff.model import Tariff
from engine.wording import unused_columns

_ALSO_CALLED = {
    "unit": ("uom", "unit of measure"),
    "interval_end": ("end", "end time", "interval end time", "interval ending"),
    "from": ("from date", "valid from", "effective from", "effective date", "start", "start date"),
    "to": ("to date", "valid to", "effective to", "through", "until", "end", "end date"),
}


def check_spare_columns(table: Table, tariff: Tariff) -> list[str]:
    """A notice of them. One that looks like an optional column is refused: passing over `Units` reads kWh as MWh."""
    if declared := tariff.lists.get(table.name):
        may_lack = [name for name, each in declared.attributes.items() if each.optional or each.default is not None]
        needed, optional = (
            [declared.id, *declared.attributes],
            may_lack if declared.daily else ["from", "to", *may_lack],
        )
    else:
        needed, optional = columns_of(tariff.inputs[table.name])
    spare = [name for name in table.rows.columns if name not in (*needed, *optional)]
    meant = {
        _plain(spelling): name
        for name in optional
        if name not in table.rows
        for spelling in (name, *_ALSO_CALLED.get(name, ()))
    }
    hint = "Rename it if so. If not, remove it or give it another name."
    if problems := [
        Problem(
            f"the column {name} looks meant to be {meant[_plain(name)]}", Place(table.file, table.header_line), hint
        )
        for name in spare
        if _plain(name) in meant
    ]:
        raise Refusal(*problems)
    return unused_columns(table.file, spare)


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower()).removesuffix("s")
