"""Proposing, approving and publishing changes to the rules, and the record of them."""
