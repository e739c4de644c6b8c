"""An auction from a folder of files, with no workspace."""

from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cache
from importlib.resources import files
from pathlib import Path

import polars as pl

from adapters.network import read_network
from adapters.tables import csv_name, read_csv
from engine.intake.pieces import Table
from engine.markets.network.records import Network
from engine.markets.network.rows import Row, each_of
from engine.markets.rights import Auction, Result, Settings, propose_x_factors, run_auction
from engine.markets.rights.intake import TABLES, auction_of
from engine.markets.rights.long_tables import history_of
from engine.markets.rights.records import Pricing
from engine.problems import Place, did_you_mean, refuse
from engine.yaml_source import Strict, YamlSource

NETWORK_FILES = ("network.m", "network.raw", "branches.csv")
_TABLE_FILES = {f"{name}.csv": name for name in (*TABLES, "history")}
_KNOWN = (*_TABLE_FILES, *NETWORK_FILES)
_DATA = (".csv", ".tsv", ".m", ".raw", ".xlsx", ".xlsm", ".xls", ".parquet", ".zip")


class Defaults(Strict):
    step_mw: Decimal
    price_places: int
    pricing: Pricing
    confidence: Decimal
    x_factor_places: int


@dataclass(frozen=True, eq=False)
class Outcome:
    result: Result
    rejections: pl.DataFrame  # the engine's, with each one's `file` and `line`
    x_factors: pl.DataFrame | None  # if the folder has past flows
    notices: tuple[str, ...]


@cache
def defaults() -> Defaults:
    text = files("gridsettle.operations.rights").joinpath("folder.yaml").read_text(encoding="utf-8")
    return YamlSource("folder.yaml", text).load(Defaults)


def auction_in_folder(
    folder: Path, settings: Settings, *, reference: str | None = None, confidence: Decimal | None = None
) -> Outcome:
    """`reference` is the bus whose price is zero, if not the network's own."""
    source = _Folder(folder, reference)
    tables = source.tables()
    auction = auction_of(tables, source.network, settings, source.notices)
    source.account_for_files()
    x_factors = None
    if "history" in tables:
        history = history_of(tables["history"], source.notices)
        confidence = defaults().confidence if confidence is None else confidence
        x_factors = propose_x_factors(auction, history, confidence=confidence, places=defaults().x_factor_places)
    result = run_auction(auction)
    source.notices += [
        f"offer {bid} was held back, since whole steps of it do not fit" for bid in sorted(result.held_back)
    ]
    source.notices += [
        f"offer {bid} was left out, since whole steps of it cost more than buyers bid"
        for bid in sorted(result.unfunded)
    ]
    return Outcome(result, _placed(result, auction, tables["bids"].file), x_factors, tuple(source.notices))


class _Folder:
    def __init__(self, path: Path, reference: str | None) -> None:
        if not path.is_dir():
            raise refuse("there is no such folder", Place(str(path)))
        self.path, self.reference = path, reference
        self.notices: list[str] = []
        self.networks: dict[str, Network] = {}
        self.files: dict[str, Path] = {}
        for file in sorted(path.iterdir()):
            is_input = file.is_file() and not file.name.startswith((".", "~$"))
            if is_input and (twin := self.files.setdefault(csv_name(file.name, _KNOWN), file)) != file:
                raise refuse(f"its name differs from {twin.name} only in case or format", Place(file.name))

    def tables(self) -> dict[str, Table]:
        if "bids.csv" not in self.files:
            raise refuse("there is no bids.csv", Place(str(self.path)), "For AFC alone, give one with only a header.")
        found = [(file, _TABLE_FILES[name]) for name, file in self.files.items() if name in _TABLE_FILES]
        tables = each_of(found, lambda pair: read_csv(pair[0].name, pair[1], pair[0].read_bytes()))
        return {table.name: table for table in tables}

    def network(self, row: Row | None) -> Network:
        name = csv_name(row.text("network"), _KNOWN) if row else self._usual_network()
        if row and name not in self.files:
            raise refuse(f"the folder has no file {row.text('network')}", row.place, did_you_mean(name, self.files))
        if name not in self.networks:
            network = read_network(self.files[name].name, self.files[name].read_bytes())
            self.networks[name] = replace(network, reference=self.reference or network.reference)
            self.notices.extend(network.notices)
        return self.networks[name]

    def account_for_files(self) -> None:
        """A misnamed table is refused, since an auction without its rights or outages would sell too much."""
        for name, file in self.files.items():
            if name in _TABLE_FILES or name in self.networks:
                continue
            if name.endswith(_DATA):
                hint = did_you_mean(name, [*_TABLE_FILES, *NETWORK_FILES], list_up_to=20)
                raise refuse("the auction would not read this file", Place(file.name), f"Rename or remove it. {hint}")
            self.notices.append(f"{file.name} is not input, and was passed over")

    def _usual_network(self) -> str:
        found = [name for name in NETWORK_FILES if name in self.files]
        if len(found) != 1:
            cause = f"there is more than one network: {', '.join(found)}" if found else "there is no network"
            raise refuse(cause, Place(str(self.path)), f"Give one of {', '.join(NETWORK_FILES)}.")
        return found[0]


def _placed(result: Result, auction: Auction, bid_file: str) -> pl.DataFrame:
    bids = auction.bids.group_by(id="bid").agg(kind=pl.lit("bid"), file=pl.lit(bid_file), line=pl.min("line"))
    rights = [
        (each.name, "retained right", each.place.file, each.place.line) for each in auction.flexibility if each.place
    ]
    places = pl.concat([bids, pl.DataFrame(rights, schema=bids.schema, orient="row").unique("id", keep="first")])
    return result.market.rejections().join(places, on=["id", "kind"], how="left", maintain_order="left")
