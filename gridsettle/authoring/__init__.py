"""Help for those who write rules: schemas for editors, scaffolds and blank input tables."""
