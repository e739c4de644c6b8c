"""Settling a day so that nothing is passed over for want of anyone to bill."""

from collections.abc import Callable, Collection
from functools import partial

from engine.local_time import Days, period_of
from engine.problems import all_of, refuse
from engine.settlement.lines import Lines
from engine.settlement.run import Settlement
from engine.tariff.model import CUSTOMER, Input


def settle_day(
    run: Settlement, only: Collection[str] | None, starting: Callable[[str], None] = lambda _: None
) -> list[Lines]:
    if run.holdings.members(CUSTOMER, Days(run.day, run.day)).is_empty():  # or a day of nothing would pass as settled
        customers = run.tariff.dimensions[CUSTOMER].list_name
        raise refuse(f"there is no customer on {run.day}", hint=f"Import the list {customers}, or check its dates.")
    lines: list[Lines] = all_of(
        lambda: run.settle(only, starting),
        *(partial(_vet, run, series) for series in run.tariff.inputs.values() if only is None),
    )[0]
    return lines


def _vet(run: Settlement, series: Input) -> None:
    """A formula with no members left reads nothing, so values stranded by a change of list are looked for here."""
    if (days := period_of(series.type.grain, run.day)).last == run.day:
        run.readings(series, days)
