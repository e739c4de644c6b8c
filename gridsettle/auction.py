"""The results of one auction."""

from collections.abc import Mapping
from datetime import date
from functools import cached_property

import polars as pl
import polars.selectors as cs

from engine.local_time import LocalTime
from engine.markets.reasons import with_reasons
from engine.numbers.decimals import with_fewest_places
from engine.problems import did_you_mean, refuse

_NAMES = {"seller": "resource", "size": "mw", "need": "requirement", "t": "interval_start"}


class Auction:
    """`number` and `day` are None for the folder form, which stores nothing and may hold several days."""

    def __init__(
        self,
        market: str,
        tables: Mapping[str, pl.DataFrame],
        local_time: LocalTime,
        number: int | None = None,
        day: date | None = None,
        notices: tuple[str, ...] = (),
    ) -> None:
        self.market, self.number, self.day, self.notices = market, number, day, notices
        self._tables, self._local_time = tables, local_time

    def __repr__(self) -> str:
        return f"Auction({self.market!r}, number={self.number}, day={self.day})"

    def offers(self, *, customer: str | None = None) -> pl.DataFrame:
        """Every offer that was handed in, or one customer's, with its award, outcome and reason."""
        columns = "offer", "customer", "seller", "region", "product", "t", "size", "price", "award", "clearing_price"
        return self._shown(self._reasoned.select(*columns, "outcome", "reason", "file", "line"), customer)

    def prices(self) -> pl.DataFrame:
        """Each requirement, with what was offered and awarded, its shortfall and its clearing price."""
        columns = "t", "region", "product", "need", "offered", "awarded", "shortfall", "clearing_price"
        return self._shown(self._tables["needs"].select(columns).sort(columns[:3]), None)

    def calls(self, *, customer: str | None = None) -> pl.DataFrame:
        """Where there is a shortfall, the customers whose offers are below their obligation."""
        return self._shown(self._tables["calls"], customer)

    def why(self, offer: str, *, customer: str | None = None) -> str:
        """Why an offer won, lost or was rejected. A customer can ask only about its own."""
        everyone = self.offers(customer=customer)
        if (rows := everyone.filter(pl.col("offer") == offer)).is_empty():
            whose = "there is" if customer is None else f"{customer} has"
            hint = did_you_mean(offer, everyone["offer"].head(2000), list_up_to=0)
            raise refuse(f"{whose} no offer {offer} in this auction", hint=hint)
        return "\n\n".join(map(self._told, rows.rows(named=True)))

    @cached_property
    def _reasoned(self) -> pl.DataFrame:
        return with_reasons(self._tables["offers"], self._tables["needs"])

    def _shown(self, table: pl.DataFrame, customer: str | None) -> pl.DataFrame:
        table = table if customer is None else table.filter(pl.col("customer") == customer)
        table = table.with_columns(
            self._local_time.moments(table["t"]), *map(with_fewest_places, table.select(cs.decimal()))
        )
        return table.rename(_NAMES, strict=False)

    def _told(self, row: dict[str, object]) -> str:
        when = f"{row['interval_start']:%Y-%m-%d %H:%M %Z}" if row["interval_start"] else None
        heading = " · ".join(
            str(each) for each in (row["offer"], row["resource"], row["product"], row["region"], when) if each
        )
        lines = [f"{heading}  ({row['file']}, row {row['line']})"]
        if row["outcome"] != "rejected":
            paid = f" at {row['clearing_price']} USD/MWh" if row["award"] else ""
            lines.append(f"Offered {row['mw']} MW at {row['price']} USD/MWh. Awarded {row['award']} MW{paid}.")
        return "\n".join([*lines, f"{str(row['outcome']).capitalize()}: {str(row['reason']).rstrip('.')}."]).replace(
            "?.", "?"
        )
