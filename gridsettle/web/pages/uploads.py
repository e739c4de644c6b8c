"""Uploading files of input, and the imports on record."""

from datetime import date

import polars as pl
from fastapi import Response

from engine.intake.owners import sent_by_owners
from engine.local_time import ONE_DAY
from gridsettle.operations.recognising import table_shapes
from gridsettle.operations.submitting import history
from gridsettle.operations.submitting.standing import Holder
from gridsettle.operations.wall_clock import in_local_time
from gridsettle.operations.withdrawing import withdraw
from gridsettle.web.downloads import csv_download
from gridsettle.web.faults import NotFound
from gridsettle.web.links import link
from gridsettle.web.routes import CUSTOMER, SETTLEMENT, Menu, Routes
from gridsettle.web.tables import ROWS, Table, page_asked
from gridsettle.web.uploading import upload_job, upload_numbered
from gridsettle.web.visit import Visit, Visiting

routes = Routes()
_NAMED = 3  # files or customers of one import, in the list
_MOMENT, _TEXT = pl.Datetime("us", "UTC"), pl.String()


@routes.get("/uploads", CUSTOMER | SETTLEMENT, menu=Menu("Data", "Uploads", 10))
def uploads(visit: Visiting) -> Response:
    offset = (page_asked(visit) - 1) * ROWS
    found, total = history.uploads(visit.site, visit.scope(), offset=offset, limit=ROWS)
    rows = [
        (
            each.number,
            each.received_at,
            _some([file.name for file in each.files]),
            each.sent_by,
            _some(each.customers),
            each.state,
        )
        for each in found
    ]
    schema = {"import": pl.Int64(), "received": _MOMENT, **dict.fromkeys(("files", "sent_by", "for", "state"), _TEXT)}
    table = Table(
        visit,
        in_local_time(visit.site, pl.DataFrame(rows, schema, orient="row")),
        "All imports" if visit.is_staff else "Your uploads",
        "Nothing has been stored yet. Files that were refused, or only checked, are under Jobs.",
        links=dict.fromkeys(("import", "files"), lambda row: link("/uploads", row["import"])),
        shown={"import": str},
        hide=[] if len(visit.scope() or "all") > 1 else ["for"],
        badges=["state"],
        total=total,
    )
    tables = {name: name for name in _tables(visit)}
    kinds = {name: name for name in table_shapes(visit.tariff)} if visit.is_staff else tables
    return visit.page("uploads.html", table=table, tables=tables, kinds=kinds, yesterday=visit.today - ONE_DAY)


@routes.post("/uploads", CUSTOMER | SETTLEMENT, uploads=True)
def upload(visit: Visiting) -> Response:
    with visit.trying():
        return visit.follow(*upload_job(visit, dry_run=visit.posted("action") == "check"))
    return uploads(visit)


@routes.get("/uploads/blank", CUSTOMER | SETTLEMENT)
def blank(visit: Visiting, name: str, day: date, customer: str = "") -> Response:
    if name not in _tables(visit):
        raise NotFound("table")
    return csv_download(Holder(visit.site, visit.scope(customer)).blank(name, day), f"{name}-{day}")


@routes.get("/uploads/{number}", CUSTOMER | SETTLEMENT)
def one_upload(visit: Visiting, number: int) -> Response:
    found = upload_numbered(visit, number)
    rows = [(file.name, file.read_as, file.withdrawn_at, file.sha256[:16]) for file in found.files]
    schema = {"file": _TEXT, "holds": _TEXT, "withdrawn": _MOMENT, "sha256": _TEXT}
    files = in_local_time(visit.site, pl.DataFrame(rows, schema, orient="row"))
    hide = ["withdrawn"] if files["withdrawn"].is_null().all() else []
    table = Table(visit, files, "Files", "It has no files.", headings={"sha256": "SHA-256 starts"}, hide=hide)
    return visit.page("upload.html", upload=found, table=table)


@routes.post("/uploads/{number}/withdraw", SETTLEMENT)
def withdraw_upload(visit: Visiting, number: int) -> Response:
    upload_numbered(visit, number)
    with visit.trying():
        withdraw(visit.site, [str(number)])
        return visit.done(link("/uploads", number), f"Import {number} is withdrawn. Earlier values stand again.")
    return one_upload(visit, number)


def _tables(visit: Visit) -> list[str]:
    return sorted([*visit.tariff.lists, *visit.tariff.inputs] if visit.is_staff else sent_by_owners(visit.tariff))


def _some(names: list[str]) -> str:
    return ", ".join(names[:_NAMED]) + (f" and {len(names) - _NAMED:,} more" if len(names) > _NAMED else "")
