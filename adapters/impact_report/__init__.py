"""The impact of a change, as one HTML file. It is built as a tree, so no text can become markup."""

from adapters.impact_report.page import render

__all__ = ["render"]
