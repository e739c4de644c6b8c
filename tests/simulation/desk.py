"""What a clerk's process does. Clerks are forked from one that has imported this, so a new one costs little."""

import gc
import traceback
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory

import gridsettle
from gridsettle.operations.backups import restoring, saving
from gridsettle.operations.billing import audit
from gridsettle.operations.scheduling import passes
from gridsettle.operations.site import Site
from gridsettle.workspace import workspace_on
from tests.simulation.places import make_workspace
from tests.simulation.steps import Watch

__all__ = ["passes", "restoring", "saving", "work"]  # the first three are here to be imported before the fork


def work(pipe):
    """The store stays open from one act to the next, as a server's does, so a fault must not spoil its connections."""
    watch, site = Watch(pipe), None
    while True:
        folder, now, act, fault = pipe.recv()
        if not site or site.root != folder:
            site = Site(folder)
            assert site.database
        dated = site.at(now)
        try:
            with watch.over(dated, fault):
                answer = "done", perform(workspace_on(dated), act)
        except (gridsettle.Refusal, OSError) as error:
            answer = "refused", str(error)
        except BaseException:
            answer = "crashed", traceback.format_exc()
        pipe.send(answer)


def perform(workspace, act):
    match act:
        case "import", folder:
            return workspace.import_files(folder).number
        case "settle", day, kind:
            settled = workspace.settle(day, kind)
            return settled.run, int(settled.amount * 100)
        case ("invoice",):
            issued = workspace.billing.issue().invoices
            return [(row["invoice"], row["customer"], int(row["amount"] * 100)) for row in issued.to_dicts()]
        case "pay", customer, reference, cents:
            return workspace.billing.record_payment(customer, Decimal(cents) / 100, reference=reference).new
        case "reverse", customer, reference:
            return workspace.billing.reverse_payment(customer, reference, reason="It bounced").new
        case ("pay out",):
            made = workspace.billing.pay_out()
            return [(row["customer"], row["reference"], int(row["amount"] * 100)) for row in made.to_dicts()]
        case "dispute", customer, day, run, reasons:
            facts = {"bill": f"{day}/{run}/{customer}", "operating_day": day, "interval": f"{day}T12:00-08:00"}
            facts |= {"charge_type": "ENERGY", "determinant": "energy_taken", "reasons": reasons}
            facts |= {"remedy": "A credit", "supporting_data": "A log"}
            return workspace.cases.open(
                "billing-dispute", facts, role="customer", customer=customer, reference=reasons
            ).id
        case "grant", case, cents:
            ruling = {"credit": Decimal(cents) / 100, "resolution": "Misread"}
            return workspace.cases.advance(case, "grant", ruling, role="operator").state
        case ("pass",):
            return [(done.job, done.outcome) for done in workspace.run_due() if not done.succeeded]
        case "back up", file:
            return workspace.backup(file).notices
        case "restore", file, folder, url:
            return str(gridsettle.restore(file, folder, database=url).path)
        case ("verify",):
            return workspace.verify().runs
    raise ValueError(act)


def _warm_up():
    """Only what starts none of Polars' threads, which a forked process would wait for in vain."""
    with TemporaryDirectory() as scratch:
        site = Site(make_workspace(Path(scratch), ""))
        site.tariff()
        audit.faults(site)
    gc.collect()
    gc.freeze()


_warm_up()
