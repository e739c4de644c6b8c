"""The Market Information System: pages and an API over the same operations as the command line."""
