"""Where someone else's statement differs from our calculation."""

from collections.abc import Callable
from functools import cache

import polars as pl


class Reconciliation:
    """`compared` counts the amounts that were set side by side. `Workspace.reconcile` makes it."""

    def __init__(
        self, compared: int, differences: pl.DataFrame, disputes: Callable[[], pl.DataFrame], notices: tuple[str, ...]
    ) -> None:
        self.compared, self.notices = compared, notices
        self._differences, self._disputes = differences, cache(disputes)

    def __repr__(self) -> str:
        return f"<Reconciliation: {len(self._differences)} of {self.compared} differ>"

    def differences(self) -> pl.DataFrame:
        """Those above the tolerance. `difference` is `theirs` less `ours`; positive is overbilled."""
        return self._differences.clone()

    def disputes(self) -> pl.DataFrame:
        """A draft for each difference, in the same order: its `customer`, and the fields of a billing dispute."""
        return self._disputes().clone()
