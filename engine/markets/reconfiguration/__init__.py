"""A standing market in transmission rights: its rules, its calendar, who holds what, and each auction's input."""
