"""Transmission rights: their registry, their auctions, and the folder form of one."""
