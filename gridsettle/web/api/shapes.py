"""What the API's bodies share: exact numbers, and pages of a list."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Annotated, Any, Generic, TypeVar

import polars as pl
from fastapi import Depends, Query
from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, PlainSerializer, StrictStr, WithJsonSchema

from engine.problems import Refusal
from gridsettle.operations.arguments import to_day
from gridsettle.web.visit import Visit, Visiting

Item = TypeVar("Item", bound=BaseModel)
_Any = TypeVar("_Any")
_DECIMAL = {"type": "string", "pattern": r"^-?[0-9]+(\.[0-9]+)?$"}


def _storable(text: str) -> str:
    if "\0" in text or text.encode(errors="ignore").decode() != text:
        raise ValueError("it holds a character that is not text")
    return text


def _day(given: object) -> date:
    """Pydantic's own reading would take a number for seconds since 1970."""
    if not isinstance(given, str):
        raise ValueError("give a day as text, like 2024-06-03")
    try:
        return to_day(_storable(given))
    except Refusal as refusal:
        raise ValueError(str(refusal)) from None


Exact = Annotated[Decimal, PlainSerializer(lambda value: f"{value:f}", str), WithJsonSchema(_DECIMAL)]
Text = Annotated[StrictStr, AfterValidator(_storable)]  # in a request, where numbers are text too
Day = Annotated[date, BeforeValidator(_day)]  # in a request
FILE: dict[int | str, Any] = {200: {"description": "The file.", "content": {"application/octet-stream": {}}}}


class Body(BaseModel):
    """Of a request. A misspelt field is refused, not passed over."""

    model_config = ConfigDict(extra="forbid")


class Page(BaseModel, Generic[Item]):
    items: list[Item]
    total: int
    next: str | None  # the address of the following page


@dataclass(frozen=True)
class Window:
    visit: Visit
    limit: int
    offset: int

    def of(self, table: pl.DataFrame, model: type[Item]) -> Page[Item]:
        """Only the model's fields leave the server, whatever else the table holds."""
        return self.holding(map(model.model_validate, table.slice(self.offset, self.limit).to_dicts()), len(table))

    def part(self, whole: Sequence[_Any]) -> Sequence[_Any]:
        return whole[self.offset : self.offset + self.limit]

    def holding(self, items: Iterable[Item], total: int) -> Page[Item]:
        """For items that are this window's already."""
        end = self.offset + self.limit
        return Page(items=list(items), total=total, next=self.visit.here(offset=end) if end < total else None)


async def _window(
    visit: Visiting,
    limit: Annotated[int, Query(ge=1, le=1000)] = 100,
    offset: Annotated[int, Query(ge=0, le=10**9)] = 0,
) -> Window:
    return Window(visit, limit, offset)


Paging = Annotated[Window, Depends(_window)]
