"""Network files: MATPOWER cases, PSS/E 33 RAW cases and tables of branches."""

from adapters.network.reader import read_network

__all__ = ["read_network"]
