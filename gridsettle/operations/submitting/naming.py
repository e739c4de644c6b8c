"""What a customer's files may name. Another's id gets the same answer as one that does not exist."""

from collections.abc import Collection
from dataclasses import replace
from functools import partial

import polars as pl

from engine.intake.faults import Faults
from engine.intake.feed import Feed
from engine.intake.members import MOST_HINTS
from engine.intake.owners import Owners, is_owned, owned_columns, sent_list
from engine.intake.pieces import Table
from engine.problems import Problems, did_you_mean
from engine.tariff.model import Input, Tariff
from engine.tariff.schema import FeedRule
from gridsettle.operations.submitting.list_rows import MARK


def routes_of(tariff: Tariff, kind: str) -> list[tuple[Input, FeedRule]]:
    """The inputs that customers may send as this kind of message or meter file."""
    sent = (series for series in tariff.inputs.values() if series.sent_by_owner)
    return [(series, rule) for series in sent for rule in series.fed_by if rule.kind == kind]


class Naming:
    """Of one file. An id is quoted back only if it is in the `content`, since a profile can put others in its place."""

    def __init__(self, owners: Owners, customers: Collection[str], content: bytes) -> None:
        self._owners, self._tariff, self._customers, self._content = owners, owners.tariff, customers, content
        self._hints = iter(range(MOST_HINTS))

    def in_table(self, table: Table, problems: Problems) -> Table:
        """The rows that name only what is theirs, so that those can be checked in the same pass. Ids are as kept."""
        rows, declared = table.rows, self._tariff.lists.get(table.name)
        faults = Faults(table.file, table.lines, table.header_line)
        for column, dimension in owned_columns(self._tariff, table.name).items():
            its = declared and declared.attributes[column]
            if column not in rows and not (its and its.optional):
                faults.need_columns(rows.columns, [column], table.name)
            if column in rows:
                own = self._owners.ever_named(self._customers, dimension)
                check = partial(self._checked, dimension, own, bool(its and its.optional))
                members, places = faults.parsed(rows[column].alias(column), check)
                rows = rows.with_columns(pl.Series(column, members, pl.String).gather(places))
        problems.found.extend(faults.in_order())
        if not faults.found:
            return replace(table, rows=rows)
        sound = ~table.lines.is_in(faults.faulty_lines.implode())
        return replace(table, rows=rows.filter(sound), lines=table.lines.filter(sound), numbers=None)

    def in_feed(self, feed: Feed) -> None:
        own: dict[str, set[str]] = {}
        for series, rule in routes_of(self._tariff, feed.kind):
            keys = rule.keys or [key for key in feed.keys if key not in rule.only]
            for key, dimension in zip(keys, series.type.dimensions, strict=False):
                if key in feed.keys and is_owned(self._tariff, dimension):
                    own.setdefault(key, set()).update(self._owners.ever_named(self._customers, dimension, aliases=True))
        faults = Faults(feed.file, feed.rows["line"])
        for key, names in own.items():
            faults.parsed(feed.rows[key], partial(self._checked, key, names, False))
        faults.raise_any()

    def _checked(self, what: str, own: set[str], optional: bool, text: str) -> str:
        if text in own or (optional and not text):
            return text
        is_sent = sent_list(self._tariff, what) is not None
        kept_as = [id_ for each in self._customers if is_sent and (id_ := each + MARK + text) in own]
        if len(kept_as) == 1:
            return kept_as[0]
        if kept_as:
            raise ValueError(f"several of your customers have this {what}. Choose from: {', '.join(kept_as)}.")
        near = did_you_mean(text, own) if not is_sent and next(self._hints, None) is not None else ""
        named = f"{what} {text[:60]}" if text.encode() in self._content else f"this {what}"
        raise ValueError(f"{named} is not one of yours. {near}".removesuffix(". "))
