"""Market algorithms. What is traded, and on what terms, comes from the rules."""
