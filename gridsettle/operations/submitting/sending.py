"""An import through the portal: all of it or none, with who sent it on record."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from io import BytesIO
from itertools import islice
from math import inf

import polars as pl

from adapters.tables import csv_bytes
from engine.intake.owners import sent_by_owners
from engine.intake.pieces import Piece, Table
from engine.problems import Problem, Refusal, did_you_mean, refuse
from engine.tariff.model import Tariff
from gridsettle.authoring.blanks import about_columns
from gridsettle.operations.importing import import_within
from gridsettle.operations.reading import Reader
from gridsettle.operations.site import Site
from gridsettle.operations.submitting.readers import CustomerReader
from gridsettle.results import Imported, Progress, no_progress
from gridsettle.store.tables import UploadRow

_LONGEST_NAME, _LONGEST_LINE = 150, 300
_IN_THE_WAY = Problem("something in the operator's own data or rules is in the way", hint="Tell the settlement staff.")


@dataclass(frozen=True)
class Sender:
    user: str
    customers: tuple[str, ...] | None  # None for staff who send as the operator


@dataclass(frozen=True)
class Sent:
    imported: Imported
    pieces: list[Piece]


def send_files(
    site: Site,
    sender: Sender,
    files: Sequence[tuple[str, bytes]],
    *,
    read_as: str | None = None,
    dry_run: bool = False,
    progress: Progress = no_progress,
) -> Sent:
    """The files' names are users' text, and never reach the file system."""
    named: dict[str, bytes] = {}
    for given, content in files:
        if (name := _plain_name(given)) in named:
            raise refuse(f"two files have the name {name}", hint="Rename one, so that messages can tell them apart.")
        named[name] = content
    if not named:
        raise refuse("choose at least one file")
    try:
        return _send(site, sender, dict(sorted(named.items())), {}, read_as, dry_run, progress)
    except Refusal as refusal:
        raise Refusal(*(_quoting(each, named) for each in refusal.problems)) from None


def send_rows(
    site: Site, user: str, customer: str, name: str, rows: Sequence[Mapping[str, str]], *, dry_run: bool = False
) -> Sent:
    """They are kept as a CSV file. A problem's line is the number of its row, from 1."""
    tariff = site.tariff()
    check_sendable(tariff, name)
    known = [*about_columns(tariff, name), *["interval_end"] * (name in tariff.inputs)]
    if not rows:
        raise refuse("there are no rows to send")
    for column in sorted({column for row in rows for column in row} - set(known)):
        raise refuse(f"{name} has no column {column}", hint=did_you_mean(column, known, list_up_to=20))
    if any(not text.isprintable() for row in rows for text in row.values()):
        raise refuse("a value holds a line end or another control character")
    used = [column for column in known if column not in ("unit", "interval_end") or any(column in row for row in rows)]
    texts = pl.DataFrame({column: [row.get(column, "").strip() for row in rows] for column in used})
    file = f"{name}-typed.csv"
    table = Table(file, name, texts, pl.Series(range(2, len(rows) + 2), dtype=pl.UInt32))
    try:
        return _send(site, Sender(user, (customer,)), {file: csv_bytes(texts)}, {file: table}, None, dry_run)
    except Refusal as refusal:
        raise Refusal(*map(_by_row, refusal.problems)) from None


def check_sendable(tariff: Tariff, name: str) -> None:
    if name not in (known := sent_by_owners(tariff)):
        raise refuse(f"customers cannot send {name}", hint=did_you_mean(name, known, list_up_to=20))


def _send(
    site: Site,
    sender: Sender,
    files: Mapping[str, bytes],
    typed: Mapping[str, Table],
    read_as: str | None,
    dry_run: bool,
    progress: Progress = no_progress,
) -> Sent:
    tariff, customers = site.tariff(), sender.customers
    if customers is not None and read_as is not None:
        check_sendable(tariff, read_as)
    with site.database.reading() if dry_run else site.database.writing() as session:
        site = site.at(site.clock())  # so that closing times are judged by the time that goes on record
        own = None if customers is None else CustomerReader(site, tariff, read_as, sender.user, customers, typed)
        reader = own or Reader(tariff, site.root, read_as)
        try:
            imported, pieces = import_within(
                session, site, reader, files, progress, dry_run=dry_run, previewed=dry_run or bool(own)
            )
        except Refusal as refusal:
            raise Refusal(
                *sorted((_fit(each, tariff, files, bool(own)) for each in refusal.problems), key=_spot)
            ) from None
        if imported.number:
            for customer in sorted(own.owners or customers or ()) if own else [""]:
                session.add(UploadRow(import_number=imported.number, customer=customer, user_name=sender.user))
    return Sent(imported, pieces)


def _fit(problem: Problem, tariff: Tariff, files: Mapping[str, bytes], for_customer: bool) -> Problem:
    """Fit for the portal. A customer is told nothing of a file that it did not send."""
    if for_customer and problem.place and problem.place.file.partition("/")[0] not in files:
        return _IN_THE_WAY
    if "use --as" not in problem.hint:
        return problem
    names = f": {', '.join(sent_by_owners(tariff))}" if for_customer else ""
    return replace(problem, hint=f"Say what it holds, or start its name with that{names}.")


def _spot(problem: Problem) -> tuple[bool, str, float]:
    """A line that counts the rest of a kind has no number, and comes after them."""
    place = problem.place
    return place is None, place.file if place else "", (place and place.line) or inf


def _plain_name(given: str) -> str:
    name = "".join(each if each.isprintable() else "_" for each in re.split(r"[/\\]", given)[-1]).strip()
    return (name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 21]}…{name[-20:]}") or "unnamed"


def _quoting(problem: Problem, files: Mapping[str, bytes]) -> Problem:
    """With the text of its line, if the file is plain text."""
    place = problem.place
    content = files.get(place.file, b"") if place and place.line and not place.text else b""
    if not place or not content or b"\0" in content[:1000] or content.startswith((b"PK", b"PAR1")):
        return problem
    line = next(islice(BytesIO(content), place.line - 1, None), b"")
    text = line[:_LONGEST_LINE].decode("utf-8-sig", "replace").strip()
    return replace(problem, place=replace(place, text=text if text.replace("\t", " ").isprintable() else ""))


def _by_row(problem: Problem) -> Problem:
    place = problem.place
    return replace(problem, place=replace(place, line=place.line - 1) if place and place.line > 1 else None)
