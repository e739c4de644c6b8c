"""The results of one auction of transmission rights."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING

import polars as pl
import polars.selectors as cs

from engine.numbers.decimals import with_fewest_places
from engine.problems import did_you_mean, refuse

if TYPE_CHECKING:
    from engine.markets.rights import Result, Settings

_MONEY = ("amount", "rounding", "purchases", "sales", "releases", "net_revenue")


class RightsAuction:
    """`number` is None for a dry run. A price is USD per MW for one product, and a positive amount is owed.

    Until it is cleared, an auction has only its `products` and `afc`.
    """

    def __init__(
        self,
        auction: str,
        day: date,
        number: int | None,
        tables: Mapping[str, pl.DataFrame],
        settings: "Settings",
        notices: tuple[str, ...] = (),
    ) -> None:
        self.auction, self.day, self.number, self.notices = auction, day, number, notices
        self.cleared = "awards" in tables
        self._tables, self._settings = tables, settings

    def __repr__(self) -> str:
        return f"RightsAuction({self.auction!r}, day={self.day}, number={self.number})"

    def products(self) -> pl.DataFrame:
        """What it sells, and the base case of each."""
        return self._shown("products")

    def afc(self) -> pl.DataFrame:
        """Before any award or release."""
        return self._shown("afc")

    def awards(self, *, customer: str | None = None) -> pl.DataFrame:
        """A row for each bid and product."""
        return self._shown("awards", customer)

    def rejections(self, *, customer: str | None = None) -> pl.DataFrame:
        return self._shown("rejections", customer).drop("at_clearing")

    def releases(self, *, customer: str | None = None) -> pl.DataFrame:
        """What released flexibility is paid."""
        return self._shown("releases", customer)

    def retained(self, *, customer: str | None = None) -> pl.DataFrame:
        """The ranges that the holders of released flexibility keep."""
        return self._shown("retained", customer)

    def flowgate_prices(self) -> pl.DataFrame:
        return self._shown("flowgate_prices")

    def point_prices(self) -> pl.DataFrame:
        return self._shown("bus_prices")

    def revenue(self) -> pl.DataFrame:
        return self._shown("revenue")

    @property
    def net_revenue(self) -> Decimal:
        return Decimal(self._table("revenue")["net_revenue"].sum())

    def why(self, bid: str, *, customer: str | None = None) -> str:
        """Why a bid won, lost or was rejected. A customer can ask only about its own."""
        from gridsettle.operations.rights.reports import verdict

        faulty = self._table("rejections", customer).filter(id=bid, kind="bid", at_clearing=False)
        lines = [
            f"{bid} in {row['file']}, row {row['line']}, was rejected: {row['reason']}"
            for row in faulty.rows(named=True)
        ]
        if not lines or bid in self._table("awards", customer)["bid"]:
            lines.insert(0, verdict(self._recalled(bid, customer), bid))
        return "\n".join(lines)

    def pricing(self, bid: str, *, customer: str | None = None) -> pl.DataFrame:
        """The flowgates that priced a bid, with the flow of 1 MW on each, and what that costs."""
        return tidied(self._recalled(bid, customer).pricing(bid))

    def _recalled(self, bid: str, customer: str | None) -> "Result":
        from engine.markets.reconfiguration.outcome import recalled

        if bid not in (known := self._table("awards", customer)["bid"]):
            whose = "there is" if customer is None else f"{customer} has"
            raise refuse(
                f"{whose} no bid {bid} in this auction", hint=did_you_mean(bid, known.unique().head(2000), list_up_to=0)
            )
        return recalled(self._tables, self._settings, bid)

    def _table(self, name: str, customer: str | None = None) -> pl.DataFrame:
        if name not in self._tables:
            raise refuse(f"the {self.auction} auction of {self.day} has not been cleared")
        return self._tables[name] if customer is None else self._tables[name].filter(customer=customer)

    def _shown(self, name: str, customer: str | None = None) -> pl.DataFrame:
        return tidied(self._table(name, customer))


def tidied(table: pl.DataFrame) -> pl.DataFrame:
    numbers = table.select(cs.decimal() - cs.by_name(_MONEY, require_all=False))
    return table.with_columns(map(with_fewest_places, numbers)).rename({"period": "product"}, strict=False)
