"""A market's results on a page."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date, datetime

import polars as pl

from engine.local_time import LocalTime
from engine.problems import refuse
from gridsettle.operations.audience import hours_of
from gridsettle.web.tables import Cell, Table
from gridsettle.web.visit import Visit

ACTION = "action"  # a column that holds only a link
MOST_ROWS = 100_000  # of a whole day; a page shows more than that an hour at a time
_TONES = {
    **dict.fromkeys(("Won", "Cleared", "Current"), "good"),
    **dict.fromkeys(("Partly won", "Partial", "Provisional"), "warn"),
    "Short": "bad",
    "Closed": "plain",
}


class Results(Table):
    """With the colours that a market's states have. Its download also has the columns that the page has no room for."""

    def download(self) -> pl.DataFrame:
        return self.frame.drop(ACTION, strict=False)

    def rows(self) -> list[list[Cell]]:
        return [
            [replace(cell, tone=tone(cell.text, cell.tone)) if cell.tone else cell for cell in row]
            for row in super().rows()
        ]


@dataclass(frozen=True)
class Narrowed:
    rows: pl.DataFrame
    hour: int | None
    hours: dict[int, str]  # to choose from
    whole_day: bool  # whether that is few enough rows to be offered


def by_hour(visit: Visit, local_time: LocalTime, day: date, rows: Callable[[int | None], pl.LazyFrame]) -> Narrowed:
    """The rows of the hour that the address asks for."""
    hours = {place: clock(local_time.moment(start)) for place, start in hours_of(local_time, day).items()}
    if (asked := visit.request.query_params.get("hour", "")) and asked not in map(str, hours):
        raise refuse(f"{day} has the hours 1 to {len(hours)}")
    whole_day = rows(None).select(pl.len()).collect().item() <= MOST_ROWS
    hour = int(asked) if asked else None if whole_day else 1
    return Narrowed(rows(hour).collect(), hour, hours, whole_day)


def tone(word: str, otherwise: str = "plain") -> str:
    return _TONES.get(word.capitalize(), otherwise)


def clock(moment: datetime) -> str:
    return f"{moment:%H:%M %Z}"


def whose_column(visit: Visit, chosen: str | None) -> list[str]:
    """To hide, where every row is one customer's."""
    return ["customer"] if len(visit.scope(chosen) or ()) == 1 else []


def blank_columns(table: pl.DataFrame) -> list[str]:
    return [column.name for column in table if len(table) and not column.count()]
