"""Settlement of Western US wholesale electricity, with the tariff as YAML.

The names here are the whole public API. Each is imported when first used, so that a command pays only for its own.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from engine.explanation.tree import Explanation
    from engine.problems import Problem, Refusal
    from gridsettle.auction import Auction
    from gridsettle.billing import Issued, Recorded
    from gridsettle.calculation import calc
    from gridsettle.cases import Case, CaseStep, Finding
    from gridsettle.folder_auctions import auction_reserves
    from gridsettle.impact import Impact
    from gridsettle.new_workspaces import init, restore
    from gridsettle.reconciliation import Reconciliation
    from gridsettle.results import AddedNetwork, BackedUp, Checked, Imported, JobDone, Settled, Verified
    from gridsettle.rights_auction import RightsAuction
    from gridsettle.statement import Statement
    from gridsettle.workspace import Workspace

__all__ = [
    "AddedNetwork",
    "Auction",
    "BackedUp",
    "Case",
    "CaseStep",
    "Checked",
    "Explanation",
    "Finding",
    "Impact",
    "Imported",
    "Issued",
    "JobDone",
    "Problem",
    "Reconciliation",
    "Recorded",
    "Refusal",
    "RightsAuction",
    "Settled",
    "Statement",
    "Verified",
    "Workspace",
    "auction_reserves",
    "calc",
    "init",
    "restore",
]

_HOMES = {
    "engine.explanation.tree": ("Explanation",),
    "engine.problems": ("Problem", "Refusal"),
    "gridsettle.auction": ("Auction",),
    "gridsettle.folder_auctions": ("auction_reserves",),
    "gridsettle.billing": ("Issued", "Recorded"),
    "gridsettle.cases": ("Case", "CaseStep", "Finding"),
    "gridsettle.calculation": ("calc",),
    "gridsettle.impact": ("Impact",),
    "gridsettle.reconciliation": ("Reconciliation",),
    "gridsettle.results": ("AddedNetwork", "BackedUp", "Checked", "Imported", "JobDone", "Settled", "Verified"),
    "gridsettle.rights_auction": ("RightsAuction",),
    "gridsettle.statement": ("Statement",),
    "gridsettle.new_workspaces": ("init", "restore"),
    "gridsettle.workspace": ("Workspace",),
}


def __getattr__(name: str) -> object:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(module), name)
    raise AttributeError(f"module 'gridsettle' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
