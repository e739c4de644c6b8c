"""The jobs of billing, which pages and the API both start. Each gives its title and its work."""

import re
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory

from starlette.datastructures import UploadFile

from engine.problems import refuse
from engine.wording import counted
from gridsettle.results import Progress
from gridsettle.web.cycle_work import as_json
from gridsettle.web.figures import dollars
from gridsettle.web.jobs import Outcome, Work
from gridsettle.web.visit import Visit

_LONGEST_NAME = 100


def issuing(visit: Visit) -> tuple[str, Work]:
    def work(progress: Progress) -> Outcome:
        progress("Issuing", 0, 0)
        issued = visit.workspace.billing.issue()
        invoices, net = issued.invoices, dollars(Decimal(issued.invoices["amount"].sum()))
        summary = f"Issued {counted(len(invoices), 'invoice')}, which net to {net}."
        return Outcome(
            summary=summary if len(invoices) else "There was nothing to invoice.",
            notes=list(issued.notices),
            links={"Invoices": "/invoices"},
            data={"invoices": as_json(invoices)},
        )

    return "Issue invoices", work


def importing_payments(visit: Visit, file: UploadFile | str | None) -> tuple[str, Work]:
    if not isinstance(file, UploadFile) or not file.filename:
        raise refuse("choose a file of payments")
    name, content = re.sub(r"[^A-Za-z0-9._ -]+", "-", file.filename)[-_LONGEST_NAME:].strip(". "), file.file.read()

    def work(progress: Progress) -> Outcome:
        progress("Recording", 0, 0)
        with TemporaryDirectory() as folder:
            (path := Path(folder, name or "payments")).write_bytes(content)
            recorded = visit.workspace.billing.import_payments(path)
        new = [each.amount for each in recorded if each.new]
        amount, repeats = sum(new, Decimal("0.00")), len(recorded) - len(new)
        return Outcome(
            summary=f"Recorded {counted(len(new), 'payment')} of {dollars(amount)} in all."
            + f" On record already: {repeats:,}." * bool(repeats),
            notes=list(dict.fromkeys(line for each in recorded for line in each.notices)),
            links={"Payments": "/payments"},
            data={"recorded": len(new), "repeats": repeats, "amount": f"{amount:f}"},
        )

    return f"Record the payments in {name}", work
