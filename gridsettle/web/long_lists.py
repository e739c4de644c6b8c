"""Tables of records that grow for years, and the filters that narrow them."""

from collections.abc import Sequence
from datetime import date
from typing import Annotated, Any, TypeVar

import polars as pl
from pydantic import BeforeValidator

from gridsettle.operations.listings import Listing
from gridsettle.web.tables import ROWS, Table, page_asked
from gridsettle.web.visit import Visit

MOST_AT_ONCE = 1000

_Value = TypeVar("_Value")
OrBlank = Annotated[_Value | None, BeforeValidator(lambda value: value or None)]  # as a form sends an empty field
DayOrBlank = OrBlank[date]


def long_table(
    visit: Visit,
    listing: Listing,
    caption: str,
    empty: str,
    *,
    leading: Sequence[str] = (),
    most: int = MOST_AT_ONCE,
    **options: Any,
) -> Table:
    """Newest first. Past `most` rows only a page is read, so it has no sorting, search or totals.

    The `leading` columns come first, for a narrow screen. A CSV has every row, oldest first.
    """
    if visit.request.query_params.get("csv") == "rows":
        return Table(visit, listing.rows(), caption, empty, **options)
    if listing.count <= most:
        rows, total = listing.rows(newest_first=True), None
    else:
        page, total = min(page_asked(visit), -(-listing.count // ROWS)), listing.count
        rows = listing.rows((page - 1) * ROWS, ROWS, newest_first=True)
    return Table(visit, rows.select(*leading, pl.exclude(leading)), caption, empty, total=total, **options)
