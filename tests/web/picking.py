"""Comparing some columns of a page's table, or some fields of the API's items."""


def picked(rows, *names):
    return [tuple(row[name] for name in names) for row in rows]
