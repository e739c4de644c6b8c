"""Auctions and the networks that they clear on."""
