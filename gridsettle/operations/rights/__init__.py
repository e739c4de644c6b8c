"""Auctions of transmission rights."""
