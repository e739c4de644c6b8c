"""A store that fails. This stands apart so that code which only handles files need not import SQLAlchemy."""


class Unavailable(OSError):
    """The store is at fault, not what was asked of it.

    It is no `Refusal`, since jobs catch those and go on: to set a file aside, say, or leave a condition undecided.
    """
