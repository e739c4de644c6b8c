"""Tables of records that grow for years, and the filters that narrow them."""

from datetime import date
from typing import Annotated, Any, TypeVar

from pydantic import BeforeValidator

from gridsettle.operations.listings import Listing
from gridsettle.web.tables import ROWS, Table, page_asked
from gridsettle.web.visit import Visit

MOST_AT_ONCE = 1000

_Value = TypeVar("_Value")
OrBlank = Annotated[_Value | None, BeforeValidator(lambda value: value or None)]  # as a form sends an empty field
DayOrBlank = OrBlank[date]


def long_table(
    visit: Visit, listing: Listing, caption: str, empty: str, *, most: int = MOST_AT_ONCE, **options: Any
) -> Table:
    """Newest first. Past `most` rows only a page is read, so it has no sorting, search or totals. A CSV has all."""
    if listing.count <= most or visit.request.query_params.get("csv"):
        return Table(visit, listing.rows(newest_first=True), caption, empty, **options)
    page = min(page_asked(visit, options.get("name", "rows")), -(-listing.count // ROWS))
    rows = listing.rows((page - 1) * ROWS, ROWS, newest_first=True)
    return Table(visit, rows, caption, empty, total=listing.count, **options)
