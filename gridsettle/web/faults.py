"""What went wrong, in words that are fit for whoever asked."""

import logging
import re
from pathlib import Path

from pydantic import BaseModel
from starlette.exceptions import HTTPException

from engine.problems import Problem, Refusal
from gridsettle.operations.accounts.signing_in import TooManyGuesses

LOG = logging.getLogger("gridsettle.web")
_ABOUT_THE_COMMAND_LINE = re.compile(r"\bgridsettle [a-z-]+|(?<![\w-])--[a-z]")


class Fault(BaseModel):
    """One reason for a refusal. `line` and `column` count from 1."""

    cause: str
    hint: str | None = None
    file: str | None = None
    line: int | None = None
    column: int | None = None
    text: str | None = None  # of the line


class NotFound(HTTPException):
    """Also for what is someone else's, so that nobody learns what exists."""

    def __init__(self, what: str = "page") -> None:
        super().__init__(404, f"there is no such {what}")


def faults_of(error: BaseException, root: Path) -> tuple[int, list[Fault]]:
    """With the HTTP status. What is wrong with the server goes to its log alone."""
    if isinstance(error, HTTPException):
        return error.status_code, [Fault(cause=error.detail)]
    if isinstance(error, OSError):
        LOG.error("%s", error)
        return 503, [Fault(cause="the store cannot be used just now", hint="Try again later.")]
    if isinstance(error, Refusal):
        return 429 if isinstance(error, TooManyGuesses) else 422, [fault_of(each, root) for each in error.problems]
    LOG.error("gridsettle failed unexpectedly", exc_info=error)
    return 500, [Fault(cause="gridsettle failed unexpectedly", hint="The server's log has the details.")]


def fault_of(problem: Problem, root: Path) -> Fault:
    def plain(text: str) -> str:
        return text.replace(f"{root}/", "").replace(str(root), "the workspace")

    hint = None if _ABOUT_THE_COMMAND_LINE.search(problem.hint) else plain(problem.hint) or None
    if not (place := problem.place):
        return Fault(cause=plain(problem.cause), hint=hint)
    spot = {"line": place.line or None, "column": place.column or None}
    return Fault(cause=plain(problem.cause), hint=hint, file=plain(place.file), text=place.text or None, **spot)
