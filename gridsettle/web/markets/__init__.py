"""What the markets' pages and their API share."""
