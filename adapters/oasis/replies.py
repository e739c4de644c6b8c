"""What OASIS sent with status 200: a report, an error, or a page that says to slow down."""

from contextlib import suppress
from dataclasses import dataclass

from adapters.archive import Archive, is_zip
from adapters.oasis.download import Unanswered
from adapters.oasis.layouts import catalogue
from adapters.oasis.xml_report import error_of, has_report_root, is_throttle_page
from adapters.safe_xml import HEAD_BYTES, is_markup, opening, stream
from engine.problems import Refusal


@dataclass(frozen=True)
class ErrorReply:
    code: str
    description: str

    def __str__(self) -> str:
        return f"OASIS error {self.code or 'with no code'}: {self.description[:200]}"


def error_in(content: bytes) -> ErrorReply | None:
    """The error that a reply holds in place of a report. Raises Unanswered if the query is worth asking again."""
    content = _unzipped(content)
    text = opening(content)
    if is_throttle_page(text):
        raise Unanswered("the server says that it is asked too often", passing=True)
    if is_markup(text) and "<html" in text.lower():
        raise Unanswered("the server sent a web page, not a report", passing=True)
    error = _first_error(content) if has_report_root(text) and len(content) <= HEAD_BYTES else None
    if error and error.code == catalogue().error_codes.ask_again:
        raise Unanswered(str(error), passing=True)
    return error


def suffix_of(content: bytes) -> str:
    return ".zip" if is_zip(content) else ".xml" if is_markup(opening(content)) else ".csv"


def _unzipped(content: bytes) -> bytes:
    """An error is small, and comes alone. Faults in a zip are left for the reader of reports, which words them."""
    if is_zip(content):
        with suppress(Refusal):
            archive = Archive("reply", content)
            if len(archive.members) == 1 and archive.members[0].file_size <= HEAD_BYTES:
                return archive.unpack(archive.members[0])
    return content


def _first_error(content: bytes) -> ErrorReply | None:
    try:
        return next((ErrorReply(*error_of(element)) for element in stream("reply", content, ["ERROR"])), None)
    except Refusal:
        return None
