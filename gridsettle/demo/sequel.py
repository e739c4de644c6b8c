"""What happens to a demo's day after its first files arrive, acted out on a moving clock."""

from collections.abc import Iterator
from datetime import datetime
from pathlib import Path

import polars as pl

import gridsettle
from gridsettle.demo.generation import Demo
from gridsettle.demo.recipe import Scene
from gridsettle.demo.table_writer import csv_bytes

CORRECTIONS, NETWORK = "corrections", "network"


def act_out(made: Demo, root: Path) -> Iterator[tuple[Scene, "gridsettle.Workspace"]]:
    """Each scene is yielded once it has happened, with the workspace's clock at its time."""
    case = ""
    for scene in made.sequel:
        workspace = gridsettle.Workspace(root, now=scene.at)
        if scene.network:
            _write(scene.network, root / NETWORK)
            (workspace.rights if scene.network_for == "rights" else workspace.dispatch).add_network(root / NETWORK)
        if scene.samples:
            workspace.import_files([path for path in made.files if path.name in scene.samples])
        for path in _write(scene.files, root / CORRECTIONS):
            workspace.import_files(path)
        if scene.scheduler and (failed := [done for done in workspace.run_due() if not done.succeeded]):
            raise gridsettle.Refusal(*(gridsettle.Problem(f"{done.job}: {done.outcome}") for done in failed))
        if scene.everyone_pays:
            _pay(workspace, scene.at)
        if (event := scene.case) and event.opens:
            case = workspace.cases.open(
                event.opens, event.fields, role=event.role, customer=event.customer or made.customer
            ).id
        elif event:
            workspace.cases.advance(case, event.event, event.fields, role=event.role)
        yield scene, workspace


def _write(tables: dict[str, list[list[str]]], folder: Path) -> list[Path]:
    for name, rows in tables.items():
        folder.mkdir(exist_ok=True)
        (folder / name).write_bytes(csv_bytes(rows))
    return [folder / name for name in tables]


def _pay(workspace: "gridsettle.Workspace", now: datetime) -> None:
    owed = workspace.billing.invoices().filter(pl.col("open") > 0)
    for invoice, customer, amount in owed.select("invoice", "customer", "open").iter_rows():
        workspace.billing.record_payment(customer, amount, reference=f"WIRE-{now:%m%d}", invoice=invoice)
