"""Pages for people. Each module with `routes` is served."""
