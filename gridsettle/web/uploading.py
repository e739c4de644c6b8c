"""An upload as a job, for both the pages and the API."""

from collections.abc import Sequence
from datetime import date, datetime
from functools import partial
from pathlib import Path

import polars as pl
from pydantic import BaseModel, Field
from starlette.datastructures import UploadFile

from engine.intake.owners import sent_by_owners
from engine.problems import Refusal, refuse
from engine.wording import counted
from gridsettle.operations.site import Site
from gridsettle.operations.submitting import history, validation
from gridsettle.operations.submitting.sending import Sender, Sent, send_files
from gridsettle.results import Progress
from gridsettle.web.cycle_work import from_json
from gridsettle.web.faults import NotFound, faults_of
from gridsettle.web.jobs import Outcome, Work
from gridsettle.web.links import link
from gridsettle.web.tables import Table
from gridsettle.web.visit import Row, Visit

UPLOAD_VIEW = "upload_result.html"
MOST_FINDINGS = 200
_MOST_IMPORTS = 10**9


class Finding(BaseModel):
    """What meter validation says of some intervals of one meter on one day."""

    operating_day: date
    customer: str | None
    meter: str
    id: str
    finding: str
    detail: str
    intervals: int
    interval_start: datetime = Field(validation_alias="first")  # of the first of them
    interval_end: datetime = Field(validation_alias="until")  # of the last


class Receipt(BaseModel):
    """`number` is null after a dry run, or if nothing was new."""

    number: int | None
    files: list[str]
    unchanged: list[str]
    days: list[date]
    notices: list[str]
    preview: list[str]


def receipt_of(sent: Sent) -> Receipt:
    return Receipt.model_validate(sent.imported, from_attributes=True)


def sender_of(visit: Visit, customer: str | None) -> Sender:
    return Sender(visit.name, visit.scope(customer))


def sendable(visit: Visit, name: str) -> str:
    """Its title."""
    if not (table := sent_by_owners(visit.tariff).get(name)):
        raise NotFound("list or input that customers send")
    return table.title


def upload_numbered(visit: Visit, number: int) -> history.Upload:
    for found in history.uploads(visit.site, visit.scope(), number=number)[0] if 0 < number < _MOST_IMPORTS else ():
        return found
    raise NotFound("import")


def upload_job(visit: Visit, *, dry_run: bool) -> tuple[str, Work]:
    """From the form's `files`, `customer` and `read_as`. The files are read now, since they go with the request."""
    sender = sender_of(visit, visit.posted("customer"))
    given = [each for each in visit.form.getlist("files") if isinstance(each, UploadFile) and each.filename]
    if not given:
        raise refuse("choose at least one file")
    files = [(each.filename or "", each.file.read()) for each in given]
    title = f"{'Check' if dry_run else 'Upload'} of {counted(len(files), 'file')}"
    return title, partial(_upload, visit.site, sender, files, visit.posted("read_as") or None, dry_run)


def _upload(
    site: Site,
    sender: Sender,
    files: Sequence[tuple[str, bytes]],
    read_as: str | None,
    dry_run: bool,
    progress: Progress,
) -> Outcome:
    try:
        sent = send_files(site, sender, files, read_as=read_as, dry_run=dry_run, progress=progress)
    except Refusal as refusal:
        return _refused(refusal, site.root)
    receipt = receipt_of(sent)
    notes = [*receipt.notices, *(f"{name} was received before, and changes nothing" for name in receipt.unchanged)]
    progress("Validating the meter data", 0, 0)
    findings, total = _findings(site, sent, notes)
    data = {**receipt.model_dump(mode="json"), "findings": findings, "findings_total": total}
    links = {"Upload more" if receipt.number else "Back to uploads": "/uploads"}
    if receipt.number:
        summary = f"Stored as import {receipt.number}: {', '.join(receipt.files)}."
        links["See the import"] = link("/uploads", receipt.number)
    else:
        summary = "No errors. Nothing was stored, since this was only a check." if dry_run else "Nothing was new."
    return Outcome(summary=summary, notes=notes, links=links, data=data, view=UPLOAD_VIEW)


def _refused(refusal: Refusal, root: Path) -> Outcome:
    summary = "Nothing was stored. Mend the files, and send them all again."
    problems = faults_of(refusal, root)[1]
    return Outcome(summary=summary, succeeded=False, problems=problems, links={"Back to uploads": "/uploads"})


def _findings(site: Site, sent: Sent, notes: list[str]) -> tuple[list[object] | None, int]:
    """None if there was nothing to validate. The import stands whatever happens here."""
    try:
        if not any(piece.table in site.tariff().meters for piece in sent.pieces):
            return None, 0
        found, skipped = validation.findings_on(site, sent.pieces, stored=sent.imported.number is not None)
    except Refusal:
        notes.append("The meter data could not be validated with the input that stands now.")
        return None, 0
    if skipped:
        notes.append(f"Only the last {validation.MOST_DAYS} days were validated here. Meter data shows any day.")
    return [Finding(**row).model_dump(mode="json") for row in found.head(MOST_FINDINGS).to_dicts()], len(found)


def findings_table(visit: Visit, outcome: Outcome) -> Table | None:
    """Of an upload's job, if it had readings to validate."""
    if outcome.view != UPLOAD_VIEW or (found := outcome.data["findings"]) is None:
        return None

    def readings(row: Row) -> str | None:
        """Only stored ones can be shown."""
        if not (outcome.data["number"] and row["customer"]):
            return None
        return link("/meter-data", day=row["day"], customer=row["customer"], meter=row["meter"], id=row["id"])

    text = pl.String()
    schema = dict.fromkeys(("operating_day", "customer", "meter", "id", "finding"), text) | {"intervals": pl.Int64()}
    rows = from_json(found, schema | dict.fromkeys(("interval_start", "interval_end", "detail"), text))
    start, end = (pl.col(name).str.slice(11, 5) for name in ("interval_start", "interval_end"))
    between = pl.format("{} and {}", start, end.replace("00:00", "24:00")).alias("between")
    return Table(
        visit,
        rows.select(
            pl.col("operating_day").alias("day"), "customer", "meter", "id", "finding", "intervals", between, "detail"
        ),
        "Meter validation",
        "No reading of these meters is missing, late, flagged or estimated.",
        links={"id": readings},
        hide=["customer", "meter"],
        badges=["finding"],
    )


def chosen_customer(visit: Visit, customer: str) -> str:
    """Blank while a user who acts for several has yet to choose."""
    return visit.customer(customer) if customer or len(visit.scope() or ()) == 1 else ""
