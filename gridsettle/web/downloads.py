"""Files for the browser to save."""

import re

import polars as pl
from fastapi import Response

from adapters.tables import csv_bytes

_MEDIA_TYPES = {
    "csv": "text/csv",
    "ics": "text/calendar",
    "pdf": "application/pdf",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "xml": "application/xml",
}


def download(content: bytes, name: str) -> Response:
    """The name may hold users' text, so only harmless characters reach the header."""
    safe = re.sub(r"[^A-Za-z0-9._-]+", "-", name).strip("-.")
    media_type = _MEDIA_TYPES.get(safe.rpartition(".")[2], "application/octet-stream")
    return Response(content, headers={"Content-Disposition": f'attachment; filename="{safe}"'}, media_type=media_type)


def csv_download(table: pl.DataFrame, stem: str) -> Response:
    return download(csv_bytes(table, guarded=True), f"{stem}.csv")
