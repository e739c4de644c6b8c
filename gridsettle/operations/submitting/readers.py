"""Reading what was sent through the portal."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import timedelta
from itertools import chain

import polars as pl

from adapters.allowance import unpacking_within
from engine.intake.batch import Batch, Content
from engine.intake.daily_lists import FAULT
from engine.intake.faults import MOST_OF_A_KIND
from engine.intake.feed import Feed
from engine.intake.holdings import Holdings
from engine.intake.owners import Owners, sent_by_owners
from engine.intake.pieces import Origin, Piece, Shelf, Table, shelve
from engine.intake.rosters import list_rows
from engine.problems import Place, Refusal, refuse
from engine.tariff.model import Tariff
from gridsettle.operations.reading import Reader, Source
from gridsettle.operations.site import Site
from gridsettle.operations.submitting.list_rows import ListRows
from gridsettle.operations.submitting.naming import Naming, routes_of
from gridsettle.operations.submitting.readings import check_allowed, check_in_time, own_readings, owners_of

_CLOCK_SLACK = timedelta(hours=1)


class CustomerReader(Reader):
    """Takes only what these customers may send. `typed` has the tables that need no parsing, by file name."""

    skips_known_bytes = False  # or an offer that was withdrawn could never be made again

    def __init__(
        self,
        site: Site,
        tariff: Tariff,
        read_as: str | None,
        user: str,
        customers: Sequence[str],
        typed: Mapping[str, Table],
    ) -> None:
        super().__init__(tariff, site.root, read_as)
        self._site, self._user, self._customers, self._typed = site, user, customers, typed
        self._bytes: dict[str, bytes] = {}
        self.owners: set[str] = set()  # of the rows that were taken in

    def parse(self, name: str, content: bytes) -> Source | None:
        with unpacking_within(self._site.settings.portal.upload_megabytes * 2**20):
            source = Source(name, [self._typed[name]]) if name in self._typed else super().parse(name, content)
        if source:
            with self.problems.gathering():
                for each in source.contents:
                    self._check_feed(each) if isinstance(each, Feed) else self._check_table(each)
                self._bytes[name] = content
                return source
        return None

    def within_sight(self, shelf: Shelf) -> Shelf:
        return own_readings(self.tariff, shelf, self._customers)

    def take_in(self, sources: Sequence[Source], shelf: Shelf, order: int) -> Batch:
        before = Holdings(self.tariff, shelf)
        batch = super().take_in(self._admitted(sources, shelf, before, order), shelf, order)
        for name, day in {(piece.table, piece.day) for piece in chain(*batch.pieces) if not piece.layout}:
            aside = batch.holdings.entries(name, day).set_aside.filter(pl.col("#order") == order) if day else None
            for fault, file, line in (
                [] if aside is None else aside[FAULT, "#file", "#line"].head(MOST_OF_A_KIND).rows()
            ):
                self.problems.add(fault, Place(file, line))  # as when two files disagree
        readings = [piece for piece in chain(*batch.pieces) if piece.layout]
        for piece in readings:
            with self.problems.gathering():
                self.owners |= owners_of(piece, batch.holdings, self._customers, self._user)
        self.problems.raise_any()
        now = int(self._site.clock().timestamp())
        for name, day in sorted({(piece.table, piece.day) for piece in readings if piece.day}):
            with self.problems.gathering():
                check_allowed(self.tariff.inputs[name], day, before, batch.holdings, now)
                check_in_time(self.tariff.inputs[name], day, before, batch.holdings, now)
        self.problems.raise_any()
        return batch

    def _admitted(self, sources: Sequence[Source], shelf: Shelf, before: Holdings, order: int) -> list[Source]:
        """The import's own messages are for staff, so nothing reaches its checks that names what is another's."""
        lists = ListRows(self._site, before, shelf, self._customers)
        admitted: dict[int, Content] = {}  # by the identity of what each was made from
        events: list[Piece] = []
        for content, naming in self._each(sources, before):
            if isinstance(content, Table) and (declared := self.tariff.lists.get(content.name)):
                with self.problems.gathering():
                    table = lists.admit(declared, naming.in_table(content, self.problems), self.notices, self.owners)
                    admitted[id(content)] = table
                    if not declared.daily:
                        events.append(Piece(table.name, None, "", Origin(table.file, order), list_rows(table).clone))
        for content, naming in self._each(sources, Holdings(self.tariff, shelve(events, shelf))):
            with self.problems.gathering():
                if isinstance(content, Feed):
                    naming.in_feed(content)
                    admitted[id(content)] = content
                elif content.name in self.tariff.inputs:
                    admitted[id(content)] = naming.in_table(content, self.problems)
        return [
            Source(its.name, [admitted[id(each)] for each in its.contents if id(each) in admitted]) for its in sources
        ]

    def _each(self, sources: Sequence[Source], holdings: Holdings) -> Iterator[tuple[Content, Naming]]:
        for source in sources:
            naming = Naming(Owners(holdings), self._customers, self._bytes[source.name])
            yield from ((content, naming) for content in source.contents)

    def _check_table(self, table: Table) -> None:
        if table.name not in sent_by_owners(self.tariff):
            raise self._not_theirs(table.name, table.file)
        if table.rows.is_empty():  # which would say that nobody has anything to report
            raise refuse("the table has no rows", Place(table.file))

    def _check_feed(self, feed: Feed) -> None:
        """A message's number is unique for its sender, so nobody may write another's name."""
        if not routes_of(self.tariff, feed.kind):
            raise self._not_theirs(feed.kind, feed.file)
        if feed.message_id and feed.sender not in self._customers and feed.sender.casefold() != self._user.casefold():
            hint = f"Give your user name or customer id: {', '.join([self._user.upper(), *self._customers[:8]])}."
            raise refuse(f"you cannot send a message whose Sender is {feed.sender}", Place(feed.file), hint)
        if feed.issued and feed.issued > self._site.clock() + _CLOCK_SLACK:
            hint = "No correction with an earlier one could replace it."
            raise refuse("the message's TimeStamp is in the future", Place(feed.file), hint)

    def _not_theirs(self, what: str, file: str) -> Refusal:
        hint = f"Customers can send {', '.join(sent_by_owners(self.tariff)) or 'nothing under this tariff'}."
        return refuse(f"only the operator can send {what}", Place(file), hint)
