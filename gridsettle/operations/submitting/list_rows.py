"""The rows of a list that stand for customers, and what they may change of them."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import date
from functools import partial

import polars as pl

from engine.intake.daily_lists import FAULT, Closing, day_pieces, read_entries
from engine.intake.faults import Faults, cause_and_hint
from engine.intake.holdings import Holdings
from engine.intake.members import member_check
from engine.intake.owners import Owners
from engine.intake.pieces import Origin, Shelf, Table
from engine.intake.rosters import attribute_value, list_rows
from engine.local_time import Days
from engine.markets.dispatch.timing import instants
from engine.problems import Refusal
from engine.tariff.model import ListTable
from engine.tariff.values import parse_instant
from gridsettle.operations.auctions.clearing import times_received
from gridsettle.operations.site import Site
from gridsettle.operations.submitting.closing import AUCTION, Close, Closes, next_close

OWNER = "#owner"
MARK = ":"  # between a customer's id and its own name for a row


@dataclass(frozen=True)
class Standing:
    cells: dict[str, str]
    owner: str | None
    close: Close | None


class ListRows:
    def __init__(self, site: Site, holdings: Holdings, shelf: Shelf, customers: Collection[str]) -> None:
        self._site, self._shelf, self._holdings, self._customers = site, shelf, holdings, list(customers)
        self._now, self._local_time = int(site.clock().timestamp()), holdings.tariff.local_time
        self._owners, self._closes = Owners(holdings), Closes(holdings)

    def standing(self, declared: ListTable, day: date) -> dict[str, Standing]:
        """By id."""
        rows = self._on_record(declared, day)
        if not declared.daily:
            start, end = self._local_time.span(Days(day, day))
            rows = rows.filter(instants(rows[declared.event_time]).is_between(start, end, closed="left"))
        rows = rows.filter(self._owners.of_rows(declared.name, rows, day).is_in(self._customers))
        return self._described(declared, day, rows)

    def admit(self, declared: ListTable, table: Table, notices: list[str], owners: set[str]) -> Table:
        """The table with the ids under which its rows are kept. It adds to the `notices` and `owners`.

        Customers share a list's ids, so a new row's is given its owner's id in front. Nobody can then take another's
        id, or learn by a refusal that it is in use.
        """
        faults, rows = Faults(table.file, table.lines), list_rows(table)
        pieces = day_pieces(declared, table, Origin(table.file, 0), self._local_time)
        kept: dict[int, str] = {}
        causes: dict[int, str] = {}
        repeats, said = 0, dict[str, None]()
        for piece in pieces:
            day, check = piece.day or date.min, partial(member_check, holdings=self._holdings)
            entries = read_entries(declared, [piece], check, Closing())
            causes |= {line: cause_and_hint(fault)[0] for line, fault in entries.set_aside["#line", FAULT].rows()}
            sound = entries.standing.with_columns(
                self._owners.of_rows(declared.name, entries.standing, day).alias(OWNER)
            )
            before = self._on_record(declared, day)
            named = pl.concat([sound[declared.id], sound[OWNER] + MARK + sound[declared.id]])
            known = self._described(declared, day, before.filter(pl.col(declared.id).is_in(named.implode())))
            for row in sound.iter_rows(named=True):
                try:
                    id_ = self._id_for(declared, day, row, known)
                    owners.add(row[OWNER])
                    if self._is_open(declared, day, row, known.get(id_), said):
                        kept[row["#line"]] = id_
                    else:
                        repeats += 1
                except Refusal as refusal:
                    causes[row["#line"]] = f"{refusal.problems[0].cause}. {refusal.problems[0].hint}".strip(". ")
                except ValueError as error:
                    causes[row["#line"]] = str(error)
        faults.in_rows(table.lines.is_in(list(causes)), lambda row: causes[table.lines[row]])
        faults.raise_any()
        wanted = table.lines.is_in(list(kept))
        rows = rows.filter(wanted).with_columns(
            pl.col("#line").replace_strict(kept, return_dtype=pl.String).alias(declared.id)
        )
        for given, id_ in zip(list_rows(table).filter(wanted)[declared.id], rows[declared.id], strict=True):
            if given != id_:
                said[f"ids are kept with the customer's own in front, so {given} is {id_}"] = None
                break
        if repeats:
            said[f"rows that have closed, and are as they were, are left alone ({repeats:,})"] = None
        notices += [f"{table.file}: {each}" for each in said]
        return replace(table, rows=rows.drop("#line"), lines=table.lines.filter(wanted))

    def _id_for(self, declared: ListTable, day: date, row: dict[str, str], known: dict[str, Standing]) -> str:
        given, owner = row[declared.id], row[OWNER]
        if owner not in self._customers:
            raise ValueError(f"what this row names does not all belong to one customer of yours on {day}")
        if not given.isprintable():
            raise ValueError(f"{given!r} holds a control character")
        if given in known and known[given].owner == owner:
            return given
        id_ = given if given.startswith(owner + MARK) else owner + MARK + given
        if id_ in known and known[id_].owner != owner:
            raise ValueError(f"give this {declared.id} another id")
        return id_

    def _is_open(
        self, declared: ListTable, day: date, row: dict[str, str], old: Standing | None, said: dict[str, None]
    ) -> bool:
        """False for a closed row that is sent again as it was. Raises ValueError if it is too late."""
        closes, show = self._closes.of(declared.name, day, _slot(declared, row)), self._local_time.show
        if old and old.close and old.close.is_past(self._now):
            if _values(declared, row) == _values(declared, old.cells):
                return False
            raise ValueError(
                f"it is too late to change {declared.id} {row[declared.id]}: it closed at {show(old.close.at)}"
            )
        if closes and closes[-1].is_past(self._now):
            raise ValueError(f"it is too late for {declared.id} {row[declared.id]}: it closed at {show(closes[-1].at)}")
        if old and (moved := [name for name in declared.fixed if row[name] != old.cells[name]]):
            raise ValueError(f"{declared.id} {row[declared.id]} stands for another {moved[0]}, so this needs a new id")
        for each in (each for each in closes if each.is_past(self._now)):
            said[f"{each.what} closed at {show(each.at)}, so new rows can count only in what follows it"] = None
        return True

    def _on_record(self, declared: ListTable, day: date) -> pl.DataFrame:
        """Everyone's rows that share ids with those of the day, as text."""
        if declared.daily:
            return self._holdings.entries(declared.name, day).standing
        columns = dict.fromkeys((declared.id, *declared.attributes), pl.String())
        tables = [pl.DataFrame(schema={**columns, "#order": pl.Int64()})]
        for piece in self._shelf(declared.name, None):
            tables.append(piece.read().with_columns(pl.lit(piece.origin.order, pl.Int64).alias("#order")))
        rows = pl.concat(tables, how="diagonal").select(*columns, "#order").fill_null("")
        return rows.unique(declared.id, keep="last").sort(declared.id)

    def _described(self, declared: ListTable, day: date, rows: pl.DataFrame) -> dict[str, Standing]:
        with self._site.database.reading() as session:
            received = times_received(session, self._shelf(declared.name, day))
        found = {}
        for row, owner in zip(rows.iter_rows(named=True), self._owners.of_rows(declared.name, rows, day), strict=True):
            if not declared.daily and (its := self._local_time.moment(int(_slot(declared, row))).date()) != day:
                alone = {name: pl.Series([text]) for name, text in row.items()}
                owner = self._owners.of_rows(declared.name, alone, its)[0]
            try:
                closes = self._closes.of(declared.name, day, _slot(declared, row)) if declared.daily else []
            except Refusal:  # staff imported it for an auction that is not held
                closes = []
            close = next_close(closes, int(received[row["#order"]].timestamp())) if closes else None
            cells = {name: row[name] for name in (declared.id, *declared.attributes)}
            found[row[declared.id]] = Standing(cells, owner, close)
        return found


def _slot(declared: ListTable, row: dict[str, str]) -> int | str:
    return parse_instant(row[declared.event_time]) if declared.event_time else row.get(AUCTION, "")


def _values(declared: ListTable, row: dict[str, str]) -> list[object]:
    return [attribute_value(name, column, row[name]) for name, column in declared.attributes.items()]
