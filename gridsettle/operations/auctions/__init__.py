"""Auctions: clearing them, keeping and posting their results, and holding them on time."""
