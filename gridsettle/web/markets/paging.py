"""Pages of the API, from tables that are too large to work out whole."""

from collections.abc import Callable

import polars as pl
import polars.selectors as cs
from pydantic import RootModel

from adapters.documents.wording import with_times_as_text
from gridsettle.web.api.shapes import Item, Page, Window


class Cells(RootModel[dict[str, str | bool | None]]):
    """A row whose columns depend on the rules. Numbers are decimal strings, and times are in ISO 8601."""


def page_of(
    paging: Window, rows: pl.LazyFrame, finish: Callable[[pl.DataFrame], pl.DataFrame], model: type[Item]
) -> Page[Item]:
    own = finish(rows.slice(paging.offset, paging.limit).collect())
    return paging.holding(map(model.model_validate, own.to_dicts()), rows.select(pl.len()).collect().item())


def cells_of(paging: Window, rows: pl.DataFrame) -> Page[Cells]:
    def as_text(own: pl.DataFrame) -> pl.DataFrame:
        return with_times_as_text(own).with_columns((~cs.boolean()).cast(pl.String))

    return page_of(paging, rows.lazy(), as_text, Cells)
