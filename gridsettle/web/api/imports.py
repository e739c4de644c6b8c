"""Files of input, for programs."""

from datetime import datetime
from typing import Any

from fastapi import Response
from pydantic import BaseModel, ConfigDict

from gridsettle.operations.submitting import history, validation
from gridsettle.operations.withdrawing import withdraw
from gridsettle.web.api.jobs import JobStatus, accepted
from gridsettle.web.api.shapes import Day, Exact, Page, Paging
from gridsettle.web.api.unknown_names import refuse_unknown
from gridsettle.web.faults import NotFound
from gridsettle.web.routes import CUSTOMER, SETTLEMENT, Routes
from gridsettle.web.uploading import upload_job, upload_numbered
from gridsettle.web.visit import Visiting

routes = Routes(tag="imports")
_FIELDS = {
    "files": {"type": "array", "items": {"type": "string", "format": "binary"}},
    "customer": {"type": "string", "description": "Take only what this customer may send."},
    "read_as": {"type": "string", "description": "The list or input of every plain table, whatever its name."},
}
_FORM: dict[str, Any] = {"schema": {"type": "object", "required": ["files"], "properties": _FIELDS}}


class ImportedFile(BaseModel):
    model_config = ConfigDict(from_attributes=True)

    name: str
    read_as: str
    sha256: str
    withdrawn_at: datetime | None


class Import(BaseModel):
    """`sent_by` is a user's name, or null if it did not come through the portal."""

    model_config = ConfigDict(from_attributes=True)

    number: int
    received_at: datetime
    sent_by: str | None
    customers: list[str]
    files: list[ImportedFile]


class MeterReading(BaseModel):
    """`reading` is null where none has come. A run uses the `estimate` wherever there is one."""

    id: str
    interval_start: datetime
    reading: Exact | None
    estimate: Exact | None
    findings: list[str]
    detail: str


@routes.post(
    "/imports",
    CUSTOMER | SETTLEMENT,
    uploads=True,
    status_code=202,
    openapi_extra={"requestBody": {"required": True, "content": {"multipart/form-data": _FORM}}},
)
def create_import(visit: Visiting, response: Response, dry_run: bool = False) -> JobStatus:
    """Import files, all or none. The job's result has the import's `number`, a `preview` and meter `findings`."""
    refuse_unknown(visit.form, _FIELDS, "field")
    return accepted(visit, response, *upload_job(visit, dry_run=dry_run))


@routes.get("/imports", CUSTOMER | SETTLEMENT)
def list_imports(visit: Visiting, paging: Paging, customer: str | None = None) -> Page[Import]:
    """The imports that were sent for your customers, newest first. Staff get all."""
    found, total = history.uploads(visit.site, visit.scope(customer), offset=paging.offset, limit=paging.limit)
    return paging.holding(map(Import.model_validate, found), total)


@routes.get("/imports/{number}", CUSTOMER | SETTLEMENT)
def get_import(visit: Visiting, number: int) -> Import:
    """One import, with its files."""
    return Import.model_validate(upload_numbered(visit, number))


@routes.post("/imports/{number}/withdraw", SETTLEMENT)
def withdraw_import(visit: Visiting, number: int) -> Import:
    """Take an import back, on the record. Earlier values stand again, and stored runs keep what they used."""
    withdraw(visit.site, [str(upload_numbered(visit, number).number)])
    return get_import(visit, number)


@routes.get("/meter-data/{meter}", CUSTOMER | SETTLEMENT)
def list_meter_readings(
    visit: Visiting, paging: Paging, meter: str, day: Day, customer: str | None = None
) -> Page[MeterReading]:
    """One customer's readings as they stand on a day, in the input's unit, with what validation finds."""
    if meter not in visit.tariff.meters:
        raise NotFound("meter")
    return paging.of(validation.meter_data(visit.site, visit.customer(customer), day, meter), MeterReading)
