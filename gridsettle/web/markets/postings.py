"""Postings as files to download."""

from collections.abc import Sequence

from fastapi import Response
from fastapi.responses import StreamingResponse

from gridsettle.operations.auctions import posted
from gridsettle.web.downloads import download
from gridsettle.web.visit import Visit

MEDIA_TYPE = "text/x-oasis-csv"


def as_file(visit: Visit, postings: Sequence[posted.Posted], name: str) -> Response:
    """A single posting is sent byte for byte as it was made."""
    headers = {"Content-Disposition": download(b"", name).headers["Content-Disposition"]}
    return StreamingResponse(posted.joined(visit.site, postings), headers=headers, media_type=MEDIA_TYPE)
