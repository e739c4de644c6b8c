"""A page of records that are read a page at a time."""

from gridsettle.operations.listings import Listing
from gridsettle.web.api.shapes import Item, Page, Window


def page_of(listing: Listing, window: Window, model: type[Item]) -> Page[Item]:
    """Oldest first, so that new records do not shift the pages."""
    rows = listing.rows(window.offset, window.limit)
    return window.holding(map(model.model_validate, rows.to_dicts()), listing.count)
