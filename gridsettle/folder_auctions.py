"""Auctions straight from files, storing nothing."""

from pathlib import Path

from gridsettle.auction import Auction
from gridsettle.operations.arguments import PathLike
from gridsettle.operations.auctions.folder import clear_folder


def auction_reserves(folder: PathLike, *, out: PathLike | None = None, tariff: PathLike | None = None) -> Auction:
    """Clear the reserve offers in a folder. `tariff` is a name or a workspace, and `out` a folder for the results."""
    return clear_folder("reserves", Path(folder), tariff, None if out is None else Path(out))
