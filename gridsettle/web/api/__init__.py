"""JSON for programs. Each module with `routes` is served, and what it serves is a promise."""
