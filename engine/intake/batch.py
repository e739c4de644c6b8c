"""Taking in the files of one import: all of them, or none."""

from collections.abc import Sequence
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
from engine.problems import Problems
from engine.tariff.model import Tariff

Content = Table | Feed


@dataclass(frozen=True)
class Batch:
    pieces: list[list[Piece]]  # for each of the contents, in order
    notices: list[str]
    holdings: Holdings  # of the shelf with these pieces on it


def take_in(tariff: Tariff, shelf: Shelf, contents: Sequence[Content], order: int) -> Batch:
    """Check the contents against the tariff, each other and the shelf, and refuse with every problem found."""
    problems, notices = Problems(), [notice for content in contents for notice in content.notices]
    unstated: list[Piece] = []  # whose tables do not say how long a reading is
    for table in (content for content in contents if isinstance(content, Table)):
        with problems.gathering():
            notices += check_spare_columns(table, tariff)
    pieces: list[list[Piece]] = [
        [Piece(content.name, None, "", Origin(content.file, order), list_rows(content).clone)]
        if isinstance(content, Table) and content.name in tariff.lists and not tariff.lists[content.name].daily
        else []
        for content in contents
    ]
    with_lists = Evaluator(Holdings(tariff, shelve(chain(*pieces), shelf)))
    for declared in tariff.lists.values():
        with problems.gathering():
            check_references(declared, with_lists.holdings)
    for content, its in zip(contents, pieces, strict=True):
        with problems.gathering():
            if isinstance(content, Feed):
                issued = int(content.issued.timestamp()) if content.issued else None
                origin = Origin(content.file, order, issued, content.sender, content.message_id)
                its.extend(feed_pieces(content, origin, with_lists, notices))
            elif series := tariff.inputs.get(content.name):
                origin = Origin(content.file, order, content.issued)
                its.extend(table_pieces(series, content, origin, with_lists.holdings, problems))
                if "interval_end" not in content.rows:
                    unstated += its
            elif (declared := tariff.lists[content.name]).daily:
                its.extend(day_pieces(declared, content, Origin(content.file, order), tariff.local_time))
                check = partial(member_check, holdings=with_lists.holdings)
                for piece in its:
                    notices += about_faults(declared, read_entries(declared, [piece], check, Closing()))
    touched = sorted({(piece.table, piece.day or tariff.first_day) for piece in chain(*pieces) if piece.layout})
    days = days_of_import(touched, tariff)
    for content, its in zip(contents, pieces, strict=True):
        if isinstance(content, Table) and content.name in tariff.inputs and content.rows.is_empty():
            its.extend(arrivals(tariff.inputs[content.name], days, Origin(content.file, order), shelf))
            notices.append(about_arrivals(content.file, its))
    whole = Evaluator(with_lists.holdings.with_more_readings(shelve(chain(*pieces), shelf)))
    for name, day in touched:
        with problems.gathering():
            series = tariff.inputs[name]
            check_billable(series, period_of(series.type.grain, day), whole, of_import=order)
    with problems.gathering():
        check_senders(chain(*pieces), whole.holdings)
    problems.raise_any()
    notices += changes_of_length(tariff, unstated, shelf)
    of_inputs = [piece for piece in chain(*pieces) if piece.layout]
    notices += [*repeated_amounts(tariff, of_inputs), *late_messages(tariff, of_inputs)]
    notices += changes_without_tags(tariff, of_inputs, shelve(of_inputs, shelf))
    return Batch(pieces, notices, whole.holdings)
