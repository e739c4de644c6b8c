"""Taking in the files of one import: all of them, or none."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain

from engine.evaluation.evaluator import Evaluator
from engine.intake.arrivals import about_arrivals, arrivals, days_of_import
from engine.intake.daily_lists import Closing, about_faults, day_pieces, read_entries
from engine.intake.doubts import changes_of_length, changes_without_tags, late_messages, repeated_amounts
from engine.intake.feed import Feed
from engine.intake.holdings import Holdings
from engine.intake.members import member_check
from engine.intake.pieces import Origin, Piece, Shelf, Table, shelve
from engine.intake.rosters import list_rows
from engine.intake.routing import feed_pieces
from engine.intake.series_rows import table_pieces
from engine.intake.spare_columns import check_spare_columns
from engine.intake.vetting import check_billable, check_references
from engine.local_time import period_of
from engine.metering.senders import check_senders
from engine.problems import Place, Problems, refuse
from engine.tariff.model import Input, Tariff

Content = Table | Feed


@dataclass(frozen=True)
class Batch:
    pieces: list[list[Piece]]  # for each of the contents, in order
    notices: list[str]
    holdings: Holdings  # of the shelf with these pieces on it


def take_in(tariff: Tariff, shelf: Shelf, contents: Sequence[Content], order: int) -> Batch:
    """Check the contents against the tariff, each other and the shelf, and refuse with every problem found."""
    intake = Intake(tariff, shelf, contents, order)
    for content in contents:
        intake.add(content)
    return intake.finish()


class Intake:
    """`take_in`, for contents that come one by one. Those that are lists must be among the `early` ones too.

    `put_away` gives a piece of an input that holds no rows in memory. With it, nothing here keeps any readings.
    Without `checks_lists`, the lists are not held against each other again.
    """

    def __init__(
        self,
        tariff: Tariff,
        shelf: Shelf,
        early: Iterable[Content],
        order: int,
        put_away: Callable[[Piece], Piece] | None = None,
        *,
        checks_lists: bool = True,
    ) -> None:
        self._tariff, self._shelf, self._order, self._put_away = tariff, shelf, order, put_away
        self._lists = {  # by the identity of the table, which is kept so that no other can take it
            id(each): (each, Piece(each.name, None, "", Origin(each.file, order), list_rows(each).clone))
            for each in early
            if isinstance(each, Table) and each.name in tariff.lists and not tariff.lists[each.name].daily
        }
        self._with_lists = Evaluator(Holdings(tariff, shelve((piece for _, piece in self._lists.values()), shelf)))
        self._pieces: list[list[Piece]] = []
        self._unstated: list[Piece] = []  # whose tables do not say how long a reading is
        self._headers: list[tuple[Input, str, list[Piece]]] = []  # of the tables that have no rows
        # What is said of how files were read comes first, then of their columns, and then of their rows.
        self._of_files: list[str] = []
        self._of_columns: list[str] = []
        self._of_rows: list[str] = []
        self._in_columns, self._problems = Problems(), Problems()
        for declared in tariff.lists.values() if checks_lists else ():
            with self._problems.gathering():
                check_references(declared, self._with_lists.holdings)

    def add(self, content: Content) -> list[Piece]:
        """Its pieces, which are complete only after `finish`."""
        its: list[Piece] = []
        self._pieces.append(its)
        self._of_files += content.notices
        if isinstance(content, Table):
            with self._in_columns.gathering():
                self._of_columns += check_spare_columns(content, self._tariff)
            if content.name in self._tariff.inputs and content.rows.is_empty():
                self._headers.append((self._tariff.inputs[content.name], content.file, its))
        with self._problems.gathering():
            self._cut(content, its)
        return its

    def finish(self) -> Batch:
        tariff, shelf, problems, pieces = self._tariff, self._shelf, self._problems, self._pieces
        problems.found[:0] = self._in_columns.found
        notices = [*self._of_files, *self._of_columns, *self._of_rows]
        touched = sorted({(piece.table, piece.day or tariff.first_day) for piece in chain(*pieces) if piece.layout})
        days = days_of_import(touched, tariff)
        for series, file, its in self._headers:
            its.extend(arrivals(series, days, Origin(file, self._order), shelf))
            notices.append(about_arrivals(file, its))
        whole = Evaluator(self._with_lists.holdings.with_more_readings(shelve(chain(*pieces), shelf)))
        for name, day in touched:
            with problems.gathering():
                series = tariff.inputs[name]
                check_billable(series, period_of(series.type.grain, day), whole, of_import=self._order)
            if self._put_away:
                whole.holdings.forget_readings()
        with problems.gathering():
            check_senders(chain(*pieces), whole.holdings)
        problems.raise_any()
        notices += changes_of_length(tariff, self._unstated, shelf)
        of_inputs = [piece for piece in chain(*pieces) if piece.layout]
        notices += [*repeated_amounts(tariff, of_inputs), *late_messages(tariff, of_inputs)]
        notices += changes_without_tags(tariff, of_inputs, shelve(of_inputs, shelf))
        return Batch(pieces, notices, whole.holdings)

    def _cut(self, content: Content, its: list[Piece]) -> None:
        tariff, holdings, kept = self._tariff, self._with_lists.holdings, self._put_away or (lambda piece: piece)
        if isinstance(content, Feed):
            issued = int(content.issued.timestamp()) if content.issued else None
            origin = Origin(content.file, self._order, issued, content.sender, content.message_id)
            its.extend(map(kept, feed_pieces(content, origin, self._with_lists, self._of_rows)))
        elif series := tariff.inputs.get(content.name):
            origin = Origin(content.file, self._order, content.issued)
            its.extend(map(kept, table_pieces(series, content, origin, holdings, self._problems)))
            if "interval_end" not in content.rows:
                self._unstated += its
        elif (declared := tariff.lists[content.name]).daily:
            its.extend(day_pieces(declared, content, Origin(content.file, self._order), tariff.local_time))
            check = partial(member_check, holdings=holdings)
            for piece in its:
                self._of_rows += about_faults(declared, read_entries(declared, [piece], check, Closing()))
        elif id(content) in self._lists:
            its.append(self._lists[id(content)][1])
        else:
            raise refuse("the file changed while it was being imported", Place(content.file), "Import it again.")
