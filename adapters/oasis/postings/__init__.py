"""A transmission provider's own OASIS: postings in the NAESB templates, written and read."""

from adapters.oasis.postings.catalogue import Template, templates
from adapters.oasis.postings.header import Provider, is_posting
from adapters.oasis.postings.reader import Posting, read_posting
from adapters.oasis.postings.writer import write_posting

__all__ = ["Posting", "Provider", "Template", "is_posting", "read_posting", "templates", "write_posting"]
