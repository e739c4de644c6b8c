"""Comparing two sets of rules, two runs, or two statements."""
