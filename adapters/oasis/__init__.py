"""CAISO's OASIS price reports, as CSV, XML or zip. `postings` has the NAESB templates."""

from adapters.oasis.postings import is_posting
from adapters.oasis.reader import read, recognises

__all__ = ["is_posting", "read", "recognises"]
