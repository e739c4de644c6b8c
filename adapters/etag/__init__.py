"""The history of e-Tags, from their XML messages or from a table of approved requests."""

from adapters.etag.history_table import HISTORY, from_table, history_shape
from adapters.etag.messages import read, recognises

__all__ = ["HISTORY", "from_table", "history_shape", "read", "recognises"]
